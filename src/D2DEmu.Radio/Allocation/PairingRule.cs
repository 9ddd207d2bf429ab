namespace D2DEmu.Radio;

/// <summary>The four gains between a CUE and a link that would share its resource.</summary>
/// <param name="Cue">g_c: from the CUE to the eNB.</param>
/// <param name="Link">g_d: the link's own.</param>
/// <param name="LinkToEnb">h_b: from the link's transmitter to the eNB.</param>
/// <param name="CueToLink">h_c: from the CUE to the link's receiver.</param>
internal readonly record struct PairingGains(double Cue, double Link, double LinkToEnb, double CueToLink);

/// <summary>The powers at which a CUE and a link would share, and the rate that the scheme counts for them, in bit/s/Hz.</summary>
/// <remarks>The rate is NaN where the two may not share.</remarks>
internal record struct PairingPowers(double CueMw, double LinkMw, double RateBpsHz);

/// <summary>What a matching scheme makes of one CUE and one link.</summary>
internal abstract class PairingRule
{
    /// <summary>The most pairings that are worked out in one call.</summary>
    protected const int Batch = 32;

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

    /// <summary>The best matching: each link's CUE and their powers, or null.</summary>
    /// <param name="links">How many links there are.</param>
    /// <param name="cues">Each CUE's most power and own gain. One that has no power or no gain gets no link.</param>
    /// <param name="writeGains">Given a link, writes its gains with each CUE.</param>
    public (int Cue, PairingPowers Powers)?[] Match(int links, (double MaxMw, double Gain)[] cues, Action<int, PairingGains[]> writeGains)
    {
        var alone = Array.ConvertAll(cues, cue => cue is ( > 0, > 0) ? RateAlone(cue.MaxMw, cue.Gain) : 0);

        // No matching costs the CUEs more than all of their rate.
        var worthOfLink = PutsLinksFirst ? 1 + alone.Sum() : 0;
        var (cueMaxMw, gains) = (Array.ConvertAll(cues, cue => cue.MaxMw), new PairingGains[cues.Length]);
        var (powers, worths) = (new PairingPowers[cues.Length], new double[links * cues.Length]);
        for (var link = 0; link < links; link++)
        {
            writeGains(link, gains);
            PairAll(cueMaxMw, gains, powers);
            for (var cue = 0; cue < cues.Length; cue++)
            {
                if (cues[cue] is ( > 0, > 0)
                    && worthOfLink + powers[cue].RateBpsHz - alone[cue] is > 0 and < double.PositiveInfinity and var worth)
                {
                    worths[(link * cues.Length) + cue] = worth;
                }
            }
        }

        // To keep the powers of all pairings would take three times the memory of their worths.
        var cueOf = BestMatching.Solve(links, cues.Length, worths);
        var chosen = new PairingGains[cues.Length];
        for (var link = 0; link < links; link++)
        {
            if (cueOf[link] is var cue and not BestMatching.None)
            {
                writeGains(link, gains);
                chosen[cue] = gains[cue];
            }
        }

        PairAll(cueMaxMw, chosen, powers);
        return Array.ConvertAll(cueOf, cue => cue == BestMatching.None ? ((int, PairingPowers)?)null : (cue, powers[cue]));
    }

    /// <summary>Writes the powers of each of up to <see cref="Batch"/> pairings, given each one's P_c and gains.</summary>
    public abstract void Pair(ReadOnlySpan<double> cueMaxMw, ReadOnlySpan<PairingGains> gains, Span<PairingPowers> powers);

    private void PairAll(double[] cueMaxMw, PairingGains[] gains, PairingPowers[] powers)
    {
        for (var first = 0; first < gains.Length; first += Batch)
        {
            Pair(cueMaxMw.AsSpan(first), gains.AsSpan(first, Math.Min(Batch, gains.Length - first)), powers.AsSpan(first));
        }
    }
}
