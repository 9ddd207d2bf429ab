namespace D2DEmu.Emulation.Statistics;

/// <summary>
/// Woodruff's interval for a percentile of the latency. A percentile moves in whole TTIs, so leaving out one unit mostly changes
/// nothing. The share of packets below the percentile is a plain ratio, and the distribution turns that share's interval into latencies.
/// </summary>
internal sealed class PercentileSample
{
    private readonly double[] sharesLeftOut;
    private readonly double shareBelow, msPerShare;

    /// <param name="share">Which percentile, from 0 to 1.</param>
    /// <param name="units">The independent parts.</param>
    /// <param name="halfWidthOf">Half the width of a ratio's interval, from its values with each unit left out.</param>
    public PercentileSample(double share, IReadOnlyList<Tally> units, Tally total, Func<double[], double> halfWidthOf)
    {
        var (all, ttiMs) = (total.Latencies, total.TtiMs);
        var ttis = all.Quantile(share);
        double below = all.PacketsUpTo(ttis);
        shareBelow = below / all.Packets;
        sharesLeftOut = [.. units.Select(unit => (below - unit.Latencies.PacketsUpTo(ttis)) / (all.Packets - unit.Latencies.Packets))];
        var halfWidth = units.Count > 1 ? halfWidthOf(sharesLeftOut) : double.NaN;
        double MsAt(double covered) => all.Quantile(covered) * ttiMs;

        // Leaving out a unit of slow packets raises the share below the percentile.
        Estimate = double.IsFinite(halfWidth)
            ? new Estimate(ttis * ttiMs, MsAt(share - halfWidth), MsAt(share + (halfWidth * LongTail.Stretch(sharesLeftOut))))
            : new Estimate(all.Packets > 0 ? ttis * ttiMs : null, null, null);
        msPerShare = halfWidth == 0 ? 0 : (MsAt(share + halfWidth) - MsAt(share - halfWidth)) / (2 * halfWidth);
    }

    public Estimate Estimate { get; }

    /// <summary>The percentile with each unit left out, as if the distribution were a straight line across the interval.</summary>
    public double[] LeavingOneOut() =>
        Array.ConvertAll(sharesLeftOut, share => Estimate.Mean - (msPerShare * (share - shareBelow)) ?? double.NaN);
}
