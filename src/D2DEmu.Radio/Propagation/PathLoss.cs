namespace D2DEmu.Radio;

/// <summary>
/// The loss L(d) that a device assumes for a path, as a ratio, with d in metres: d^α unless there is a <see cref="Curve"/>.
/// </summary>
/// <param name="Exponent">α, which the gates use under any curve.</param>
internal readonly record struct PathLoss(double Exponent)
{
    /// <summary>Real files put devices on top of each other, so under the power law shorter paths count as this long.</summary>
    public const double ShortestM = 0.1;

    public LossCurve? Curve { get; init; }

    /// <summary>δ = 2/α.</summary>
    public double Delta => 2 / Exponent;

    /// <summary>L(d).</summary>
    public double Over(double distanceM)
    {
        if (Curve is not null)
        {
            return Decibels.ToRatio(Curve.DbAt(distanceM));
        }

        var d = Math.Max(distanceM, ShortestM);
        return Exponent == 4 ? d * d * (d * d) : PortableMath.Pow(d, Exponent);
    }

    public double GainAt(double distanceM) => 1 / Over(distanceM);

    /// <summary>The distance at which 1/L is the gain given.</summary>
    public double DistanceOf(double gain) => Curve is not null ? Curve.DistanceOf(-Decibels.FromRatio(gain))
        : Exponent == 4 ? Math.Sqrt(Math.Sqrt(1 / gain))
        : PortableMath.Pow(gain, -1 / Exponent);
}
