namespace D2DEmu.Radio;

/// <summary>The four gains between a CUE and a link that would share its resource.</summary>
/// <param name="Cue">g_c: from the CUE to the eNB.</param>
/// <param name="Link">g_d: the link's own.</param>
/// <param name="LinkToEnb">h_b: from the link's transmitter to the eNB.</param>
/// <param name="CueToLink">h_c: from the CUE to the link's receiver.</param>
internal readonly record struct PairingGains(double Cue, double Link, double LinkToEnb, double CueToLink);

/// <summary>The powers at which a CUE and a link would share, and the rate that the scheme counts for them, in bit/s/Hz.</summary>
internal readonly record struct PairingPowers(double CueMw, double LinkMw, double RateBpsHz);

/// <summary>What a matching scheme makes of one CUE and one link.</summary>
internal abstract class PairingRule
{
    /// <summary>P_max.</summary>
    public required double MaxPowerMw { get; init; }

    /// <summary>N, at a device.</summary>
    public required double NoiseMw { get; init; }

    /// <summary>N_0.</summary>
    public required double EnbNoiseMw { get; init; }

    /// <summary>The SINR that a link must reach.</summary>
    public required double Target { get; init; }

    /// <summary>Whether one more link outweighs any rate.</summary>
    public abstract bool PutsLinksFirst { get; }

    /// <summary>The rate of a CUE without a link, at its most power P_c.</summary>
    public abstract double RateAlone(double cueMaxMw, double cueGain);

    /// <summary>Null if the two may not share.</summary>
    public abstract PairingPowers? Pair(double cueMaxMw, in PairingGains gains);

    /// <summary>The best matching: each link's CUE, or <see cref="BestMatching.None"/>.</summary>
    /// <param name="links">How many links there are.</param>
    /// <param name="cues">Each CUE's most power and own gain. One that has no power or no gain gets no link.</param>
    /// <param name="gainsOf">Given a link and a CUE, their gains.</param>
    public int[] Match(int links, (double MaxMw, double Gain)[] cues, Func<int, int, PairingGains> gainsOf)
    {
        var alone = Array.ConvertAll(cues, cue => cue is ( > 0, > 0) ? RateAlone(cue.MaxMw, cue.Gain) : 0);

        // No matching costs the CUEs more than all of their rate.
        var worthOfLink = PutsLinksFirst ? 1 + alone.Sum() : 0;
        var worths = new double[links * cues.Length];
        for (var link = 0; link < links; link++)
        {
            for (var cue = 0; cue < cues.Length; cue++)
            {
                if (cues[cue] is ( > 0, > 0) && Pair(cues[cue].MaxMw, gainsOf(link, cue)) is { } powers
                    && worthOfLink + powers.RateBpsHz - alone[cue] is > 0 and < double.PositiveInfinity and var worth)
                {
                    worths[(link * cues.Length) + cue] = worth;
                }
            }
        }

        return BestMatching.Solve(links, cues.Length, worths);
    }
}
