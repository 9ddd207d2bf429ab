namespace D2DEmu.Emulation.Statistics;

/// <summary>The tally of some consecutive TTIs of one replication. A period never crosses the end of a window or of the warm-up.</summary>
/// <param name="Tally">Over the whole network.</param>
/// <param name="Histogram">The SINRs of the whole network.</param>
/// <param name="Cells">What <see cref="Metrics.Radio"/> needs, by site; empty for a single cell.</param>
internal sealed record Period(int StartTti, int Ttis, Tally Tally, SinrHistogram Histogram, IReadOnlyList<Tally> Cells)
{
    public int EndTti => StartTti + Ttis;

    /// <summary>The digest of the replication from its start to the end of this period.</summary>
    public string Digest { get; init; } = "";

    /// <summary>The packet sums of each link that had packets, by <see cref="Running.Link.Id"/>. Empty in a period from a trace.</summary>
    public IReadOnlyList<(int Id, LinkPackets Sums)> LinkPackets { get; init; } = [];

    /// <summary>Paths whose gain was computed.</summary>
    public double Paths { get; init; }
}
