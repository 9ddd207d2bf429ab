namespace D2DEmu.Radio;

/// <summary>
/// A transmission at an SINR of γ dB is lost with the chance ½·erfc((γ − μ)/(σ√2)). That is the chance of γ falling short of a
/// Gaussian threshold, and drawing the threshold also tells whether another SINR would have been enough.
/// </summary>
/// <param name="meanDb">μ, at which half are lost.</param>
/// <param name="deviationDb">σ.</param>
internal sealed class DecodingCurve(double meanDb, double deviationDb)
{
    /// <summary>One copy of a report. Both curves are fits to the curves that NIST published for its sidelink model in ns-3.</summary>
    public static readonly DecodingCurve Pscch = new(-3.2, 1.17);

    public static readonly DecodingCurve Psbch = new(-9.0, 1.21);

    // No draw lies further out than this many deviations, so most transmissions need none.
    private readonly double certainSinr = Decibels.ToRatio(meanDb + (9 * deviationDb));

    /// <param name="sinr">As a ratio.</param>
    /// <param name="draws">The transmission's own.</param>
    public bool Decodes(double sinr, Draws draws) =>
        sinr >= certainSinr || sinr >= Decibels.ToRatio(meanDb + (deviationDb * draws.Gaussians().X));
}
