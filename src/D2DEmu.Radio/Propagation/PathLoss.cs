namespace D2DEmu.Radio;

/// <summary>The mean gain d^−α of a path, with d in metres.</summary>
internal readonly record struct PathLoss(double Exponent)
{
    /// <summary>Real files put devices on top of each other, so shorter paths count as this long.</summary>
    public const double ShortestM = 0.1;

    /// <summary>δ = 2/α.</summary>
    public double Delta => 2 / Exponent;

    /// <summary>d^α.</summary>
    public double Over(double distanceM)
    {
        var d = Math.Max(distanceM, ShortestM);
        return Exponent == 4 ? d * d * (d * d) : PortableMath.Pow(d, Exponent);
    }

    public double GainAt(double distanceM) => 1 / Over(distanceM);

    /// <summary>The distance at which the mean gain is the one given.</summary>
    public double DistanceOf(double gain) => Exponent == 4 ? Math.Sqrt(Math.Sqrt(1 / gain)) : PortableMath.Pow(gain, -1 / Exponent);
}
