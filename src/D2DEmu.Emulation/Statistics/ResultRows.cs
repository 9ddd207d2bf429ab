using D2DEmu.Emulation.Nodes;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Statistics;

/// <summary>One row of the time series, pooled over replications.</summary>
internal sealed record WindowRow(double TimeMs, Tally Tally);

/// <summary>One cell's <see cref="Metrics.OfCells"/>, in the order of that list.</summary>
internal sealed record CellRow(int Site, Point At, IReadOnlyList<Estimate> Metrics);

/// <summary>One link of one replication or drop. The sums cover the time after warm-up, including time in the guard ring.</summary>
internal sealed record LinkRow
{
    public required int Replication { get; init; }

    public required string Name { get; init; }

    public required double FormedMs { get; init; }

    /// <summary>Null if the link lasted to the end.</summary>
    public required double? ReleasedMs { get; init; }

    /// <summary>The transmitter's last position. The resource, site and state are also the last.</summary>
    public required Point Tx { get; init; }

    public required Point Rx { get; init; }

    /// <summary>Null if the link never had a resource.</summary>
    public required int? Resource { get; init; }

    public required int Site { get; init; }

    public required LinkState State { get; init; }

    public required long Ttis { get; init; }

    public required long InCellTtis { get; init; }

    public required long Transmissions { get; init; }

    public required long Covered { get; init; }

    /// <summary>Σ log2(1 + SINR) over the link's transmissions.</summary>
    public required double RateBpsHz { get; init; }

    /// <summary>Σ power over the link's transmissions.</summary>
    public required double PowerMw { get; init; }

    /// <summary>Σ SINR in dB over the link's transmissions; NaN from a trace that is older than this sum.</summary>
    public double SinrDb { get; init; }

    /// <summary>Null unless the link has traffic.</summary>
    public LinkPackets? Packets { get; init; }

    public double? GoodputBps(double ttiMs) => Ttis > 0 ? 1000 * Packets?.Bits / (Ttis * ttiMs) : null;
}
