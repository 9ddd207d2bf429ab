using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Statistics;
using static System.FormattableString;
using static D2DEmu.Emulation.Statistics.Counter;

namespace D2DEmu.Emulation.Rules;

/// <summary>Packet figures that are true but would mislead, judged from the sums of all replications.</summary>
internal static class PacketWarnings
{
    private const string Stalled = "harq-waits", Expired = "expired-half-sent", Growing = "growing-queues", Pending = "packets-pending";
    private const double MostStalledShare = 0.02, MostExpiredShare = 0.1, MostGrowingShare = 0.25, MostPendingShare = 0.1;
    private const int FewPackets = 100;

    /// <summary>Whether a warning comes from this class. Such a warning needs all replications, not a part of them.</summary>
    public static bool Includes(Warning warning) => warning.Code is Stalled or Expired or Growing or Pending;

    public static IEnumerable<Warning> Of(Scenario scenario, Tally total) =>
        new[] { AboutStalls(scenario, total), AboutExpiry(total), AboutGrowth(total) ?? AboutPending(total) }.OfType<Warning>();

    private static Warning? AboutStalls(Scenario scenario, Tally total) =>
        PacketMetrics.HarqStall.Of(total) is { } share and > MostStalledShare && !PacketRules.ForetellsStalls(scenario)
            ? new(Stalled, Invariant($"In {100 * share:0}% of the TTIs in which a link had bits to send, all its HARQ processes were ")
                + "waiting for answers. Goodput, delivery and latency include that wait. Raise packets.processes, unless it is what you "
                + "study.", PacketKeys.Processes)
            : null;

    private static Warning? AboutExpiry(Tally total) =>
        total[ExpiredBits] / (total[ExpiredBits] + total[GoodputBits]) is > MostExpiredShare and var share
            ? new(Expired,
                Invariant($"Packets met packets.deadline_ms when they were half sent, which wasted {100 * share:0}% of the bits. ")
                + "So goodput is below what the links can carry. Lower packets.queue, so that packets are dropped before they grow old, or "
                + "offer less.", PacketKeys.DeadlineMs, PacketKeys.Queue)
            : null;

    private static Warning? AboutGrowth(Tally total)
    {
        // A queue that grew steadily was half its last length on average. By Little's law, that mean times the span is the total wait.
        var (links, runs) = (total[GrowingQueues], total[Runs]);
        var waitMs = total[GrowingQueuePackets] / 2 * total[TimeMs] / runs;
        return waitMs > MostGrowingShare * total[LatencySumMs]
            ? new(Growing, (links == 1 ? "The queue of 1 link was" : Invariant($"The queues of {links:N0} links were"))
                + Invariant($" still growing at the end, with {total[GrowingQueuePackets]:N0} packets pending")
                + (runs > 1 ? Invariant($", over all {runs:N0} replications") : "") + ". So the latencies depend on the length of the run, "
                + "and packet_delivery leaves those packets out. Lower packets.queue, or offer less.", PacketKeys.Queue)
            : null;
    }

    private static Warning? AboutPending(Tally total) =>
        total[PacketsPending] > Math.Max(MostPendingShare * total[PacketsOffered], FewPackets)
            ? new(Pending, "Over a tenth of the packets were still pending at the end. packet_delivery and the latencies leave these out, "
                + "and so look better than the links are. Raise run.duration_ms, lower packets.queue or offer less.",
                RunKeys.DurationMs, PacketKeys.Queue)
            : null;
}
