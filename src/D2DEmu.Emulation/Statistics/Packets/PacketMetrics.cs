using D2DEmu.Emulation.Scenarios;
using static D2DEmu.Emulation.Statistics.Counter;

namespace D2DEmu.Emulation.Statistics;

/// <summary>The metrics of a run that has packets. Each is undefined in a run without packets.</summary>
internal static class PacketMetrics
{
    public static readonly Metric Goodput = new("goodput_bps", "Goodput (bit/s)", tally => 1000 * tally[GoodputBits] / tally[BlockCellMs])
    { Scope = MetricScope.Cell };

    public static readonly Metric CellularGoodput = new("cellular_goodput_bps", "CUEs' goodput (bit/s)",
        tally => Metrics.HasUplink(tally) ? 1000 * tally[CueGoodputBits] / tally[BlockCellMs] : double.NaN)
    { Scope = MetricScope.Cell };

    public static readonly Metric RelayedShare =
        new("relayed_share", "Bits through the eNB", tally => tally[RelayedBits] / tally[GoodputBits], IsShare: true);

    public static readonly Metric Offered = new("offered_bps", "Offered load (bit/s)",
        tally => 1000 * tally[OfferedBits] / tally[QueueCellMs])
    { Scope = MetricScope.Cell };

    public static readonly Metric Delivery = Metric.OfLinkTrials("packet_delivery", "Packet delivery", PacketsDelivered,
        tally => tally[PacketsDelivered] + tally[PacketsLostRadio] + tally[PacketsLostDeadline] + tally[PacketsLostQueue]
            + tally[PacketsLostRelease]);

    public static readonly Metric Latency = new("latency_ms", "Mean latency (ms)", tally => tally[LatencySumMs] / tally[PacketsDelivered])
    { HasLongTail = true };

    public static readonly Metric LatencyP50 = Percentile(50), LatencyP95 = Percentile(95), LatencyP99 = Percentile(99);

    public static readonly Metric BlockErrorRate =
        new("block_error_rate", "Block error rate", tally => tally[FirstFailures] / tally[FirstTransmissions], IsShare: true)
        { Trials = tally => tally[FirstTransmissions] };

    public static readonly Metric EnergyPerBit =
        new("energy_per_bit_nj", "Energy per bit (nJ)", tally => tally[DataEnergyNj] / tally[GoodputBits]) { HasLongTail = true };

    public static readonly Metric HarqStall = Metric.OfLinkTrials("harq_stall_fraction", "Waiting for a HARQ process", StalledTtis,
        tally => tally[StalledTtis] + tally[BlockTransmissions]);

    public static readonly Metric GoodputFairness = new("goodput_fairness", "Goodput fairness (Jain's index)",
        tally => tally[GoodputJainIndices] / tally[GoodputJainCells], IsShare: true)
    { IsOfWholeRun = true };

    /// <summary>The first is the sum of the rest.</summary>
    public static IReadOnlyList<Metric> Counts { get; } =
    [
        Count("offered", "offered", PacketsOffered),
        Count("delivered", "delivered", PacketsDelivered),
        Count("lost_radio", "lost on the radio", PacketsLostRadio),
        Count("lost_deadline", "lost to the deadline", PacketsLostDeadline),
        Count("lost_queue", "lost to a full queue", PacketsLostQueue),
        Count("lost_release", "lost with their link", PacketsLostRelease),
        Count("pending", "pending at the end", PacketsPending),
    ];

    /// <summary>What a summary leads with.</summary>
    public static IReadOnlyList<Metric> Headline { get; } =
        [Goodput, Delivery, Latency, LatencyP50, LatencyP95, LatencyP99, Offered, CellularGoodput, RelayedShare, BlockErrorRate,
            EnergyPerBit, HarqStall, GoodputFairness];

    public static IReadOnlyList<Metric> All { get; } = [.. Headline, .. Counts];

    /// <summary>Goodput and whatever says most beside it: delivery and latency, or the block errors where no traffic has packets.</summary>
    public static IReadOnlyList<Metric> Leading(params IEnumerable<Scenario> scenarios) =>
        scenarios.Any(PacketKeys.HasQueues) ? [Goodput, Delivery, Latency]
        : scenarios.Any(PacketKeys.HasPackets) ? [Goodput, BlockErrorRate, EnergyPerBit]
        : [];

    private static Metric Percentile(int percent) => new($"latency_p{percent}_ms", $"Latency, {percent}th percentile (ms)",
        tally => tally.Latencies.Quantile(percent / 100.0) * tally.TtiMs)
    { LatencyShare = percent / 100.0 };

    private static Metric Count(string name, string words, Counter counter) =>
        new($"packets_{name}", $"Packets {words}", tally => tally[QueueCellMs] > 0 ? tally[counter] / tally[Runs] : double.NaN)
        { Scope = MetricScope.Network, HasLongTail = counter is not (PacketsOffered or PacketsDelivered) };
}
