using System.Runtime.InteropServices;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Running;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Tallies a replication's blocks and packets, period by period.</summary>
internal sealed class PacketStatistics : RunObserver
{
    private readonly Dictionary<Link, Account> accounts = [];
    private readonly Dictionary<int, LinkPackets> wholeRunById = [];
    private readonly Dictionary<int, long> latencies = [];
    private List<(int Id, LinkPackets Sums)> linksOfPeriod = [];
    private Tally open = new();
    private IRunView run = null!;
    private int warmupTtis, startTti;
    private long pending;
    private long[] bookedCueBits = [];
    private bool hasQueues;

    public override void Started(IRunView replication)
    {
        run = replication;
        warmupTtis = run.Timing.WarmupTtis;
        bookedCueBits = new long[run.CueFlows.Count];
        hasQueues = run.Scenario.HasQueues();
    }

    public override void LinkFormed(Link link)
    {
        if (link.Route is not null)
        {
            accounts[link] = new Account { InCell = link.Pair.Where.InCell };
        }
    }

    public override void LinkReleased(Link link)
    {
        if (accounts.Remove(link, out var account))
        {
            CloseAccount(link, account);
        }
    }

    public override void LinkCrossed(Link link)
    {
        if (accounts.TryGetValue(link, out var account))
        {
            BookBlocks(link, account);
            account.InCell = link.Pair.Where.InCell;
        }
    }

    public override void PacketOffered(Link link, in Packet packet)
    {
        if (packet.Counted)
        {
            open[Counter.PacketsOffered]++;
            open[Counter.OfferedBits] += packet.Bits;
            pending++;
        }
    }

    public override void PacketEnded(Link link, in Packet packet, PacketFate fate)
    {
        var isDelivered = fate == PacketFate.Delivered;
        var bits = isDelivered ? packet.Bits : 0;
        var latencyMs = isDelivered ? run.Timing.MsAt(packet.LatencyTtis(run.Now)) : 0;
        var account = accounts[link];

        // Bits count when and where they are delivered, like the air time and the energy that they took.
        account.Sums.Bits += run.Now >= warmupTtis ? bits : 0;
        open[Counter.GoodputBits] += account.InCell ? bits : 0;
        if (packet.ArrivalTti >= warmupTtis)
        {
            ref var sums = ref account.Sums;
            sums.Delivered += isDelivered ? 1 : 0;
            sums.Lost += isDelivered ? 0 : 1;
            sums.LatencySumMs += latencyMs;
        }

        // As with messages, a packet that outlasts the warm-up has no counted fate, so that the summary's counts add up.
        if (packet.Counted && (packet.ArrivalTti >= warmupTtis || run.Now < warmupTtis))
        {
            pending--;
            open[Counter.PacketsPending + (int)fate]++;
            open[Counter.LatencySumMs] += latencyMs;
            if (isDelivered)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(latencies, LatencyHistogram.BinOf(packet.LatencyTtis(run.Now)), out _)++;
            }
        }
    }

    /// <summary>Ends the period between two steps, and adds its packets.</summary>
    public Period AddTo(Period period)
    {
        foreach (var (link, account) in accounts)
        {
            CloseAccount(link, account);
            if (account.InCell && link.Route!.Packets is { } queue && queue.IsGrowing(link.FormedTti, run.Now))
            {
                open[Counter.GrowingQueues]++;
                open[Counter.GrowingQueuePackets] += queue.WaitingPackets;
            }
        }

        BookCues(period.Cells, run.Timing.MsAt(period.Ttis));
        var tally = period.Tally;
        open[Counter.BlockCellMs] = tally[Counter.CellTtis] * run.Timing.TtiMs;
        open[Counter.QueueCellMs] = hasQueues ? open[Counter.BlockCellMs] : 0;
        open[Counter.PacketsPending] = pending;
        open.Latencies = LatencyHistogram.Of(latencies.Select(bin => (bin.Key, bin.Value)));
        tally.Add(open);
        open = new Tally();
        latencies.Clear();
        startTti = run.Now;
        pending = run.Now == warmupTtis ? 0 : pending;
        period = period with { LinkPackets = linksOfPeriod };
        linksOfPeriod = [];
        return period;
    }

    /// <summary>Adds each link's packets to rows that are in the order of forming.</summary>
    public List<LinkRow> AddTo(IEnumerable<LinkRow> rows) =>
        [.. rows.Select((row, id) => row with { Packets = wholeRunById.TryGetValue(id, out var sums) ? sums : null })];

    private void BookCues(IReadOnlyList<Tally> cells, double timeMs)
    {
        foreach (var (i, cue) in run.World.Cues.Index())
        {
            var bits = run.CueFlows[i].DeliveredBits - bookedCueBits[i];
            bookedCueBits[i] += bits;
            open[Counter.CueGoodputBits] += bits;
            if (cells.Count > 0)
            {
                cells[cue.Site][Counter.CueGoodputBits] += bits;
                cells[cue.Site][Counter.BlockCellMs] = timeMs;
            }
        }
    }

    private void CloseAccount(Link link, Account account)
    {
        BookBlocks(link, account);
        linksOfPeriod.Add((link.Id, account.Sums));
        if (link.Id < Limits.LinkRows)
        {
            wholeRunById[link.Id] = wholeRunById.GetValueOrDefault(link.Id) + account.Sums;
        }

        account.Sums = default;
    }

    private void BookBlocks(Link link, Account account)
    {
        var route = link.Route!;
        var totals = route.Sidelink.TakeTotals() + (route.Uplink?.TakeTotals() ?? default);
        var relayedBits = route.Flow.RelayedBits - account.BookedRelayedBits;
        account.BookedRelayedBits += relayedBits;
        var fullBufferBits = route.Packets is null ? route.Flow.DeliveredBits - account.BookedFullBufferBits : 0;
        account.BookedFullBufferBits += fullBufferBits;
        account.Sums.Bits += startTti >= warmupTtis ? fullBufferBits : 0;
        var expiredBits = (route.Packets?.ExpiredBits ?? 0) - account.BookedExpiredBits;
        account.BookedExpiredBits += expiredBits;
        if (account.InCell)
        {
            open[Counter.BlockTransmissions] += totals.Transmissions;
            open[Counter.StalledTtis] += totals.StalledTtis;
            open[Counter.ExpiredBits] += expiredBits;
            open[Counter.RelayedBits] += relayedBits;
            open[Counter.FirstTransmissions] += totals.FirstTransmissions;
            open[Counter.FirstFailures] += totals.FirstFailures;
            open[Counter.GoodputBits] += fullBufferBits;
            open[Counter.DataEnergyNj] += 1000 * totals.PowerMw * run.Timing.TtiMs;
        }
    }

    private sealed class Account
    {
        /// <summary>In the open period.</summary>
        public LinkPackets Sums;
        public long BookedExpiredBits, BookedFullBufferBits, BookedRelayedBits;
        public bool InCell;
    }
}
