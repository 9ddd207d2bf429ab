using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>What must hold of packets under any settings, tried on seeded random ones.</summary>
[Parallelizable(ParallelScope.All)]
public class PacketPropertyTests
{
    private static readonly string[] Choices =
    [
        "packets.traffic=periodic,poisson,poisson,voip,full-buffer", "packets.period_ms=0.2,3,20", "packets.size_bytes=1,40,40,900",
        "power.scheme=dppc,edppc,sddpc,sddpc,centralized,tpc,flashlinq", "power.update=two-way,delay-compensated,predictive",
        "packets.deadline_ms=1,4.5,30", "packets.queue=1,5", "packets.mcs=1,9,15", "packets.transmissions=1,2,9", "packets.harq=blind",
        "packets.bler_target=0.001,0.5", "packets.offset_db=-20,9", "packets.offset_max_db=-10,20", "packets.outer_loop=false",
        "packets.processes=1,3,256", "signaling.mode=ideal", "signaling.start=warm", "signaling.sidelink.loss=0.3",
        "signaling.sidelink.jitter_ms=9", "signaling.sidelink.delay_ms=0,30", "signaling.report_period_ms=1,1,7", "signaling.timeout_ms=12",
        "signaling.report_error_db=3", "channel.estimation_error=0.3", "links.lifetime_ms=60", "mobility.model=waypoint", "cell.sites=7",
        "run.tti_ms=0.5", "run.warmup_ms=70", "run.window_ms=9", "channel.fading=iid", "signaling.sidelink.medium=pool",
    ];

    [Test]
    public void Every_packet_has_one_fate_within_its_limits([Range(0, 11)] int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 15; trial++)
        {
            var options = string.Join(' ', Choices.Where((_, i) => i < 5 || random.Next(3) == 0).Select(choice => choice.Split('='))
                .Select(choice => $"{choice[0]}={random.GetItems(choice[1].Split(','), 1)[0]}"));
            var events = random.Next(3) > 0 ? "" : Event(90, "packets.transmissions", 3) + Event(120, "packets.period_ms", 2)
                + Event(130, "signaling.sidelink.delay_ms", 1) + Event(150, "packets.mcs", 5);
            var scenario = Parse(events, $"run.seed={random.Next()} run.duration_ms=200 cell.radius_m=150 cell.guard_m=60 "
                + $"links.density_per_m2=4e-5 mobility.speed_mps=200 mobility.step_ms=10 {options}");
            Assert.DoesNotThrow(() => Check(scenario), options + events);
        }
    }

    private static void Check(Scenario scenario)
    {
        var audit = new Audit();
        var results = Emulator.Run(scenario, new RunOptions { Threads = 1, Observers = _ => [audit] });
        var plain = Emulator.Run(scenario, new RunOptions { Threads = 1, FastPath = false });
        var (total, queued) = (results.Total, audit.StillQueued());
        Assert.That((plain.Digest, plain.Total.Sums.SequenceEqual(total.Sums)), Is.EqualTo((results.Digest, true)), "the fast path");
        Assert.That(audit.Open.Keys, Is.EquivalentTo(queued.Select(entry => (entry.Link.Id, entry.Packet.Number))));
        Assert.That(total[Counter.PacketsPending],
            Is.EqualTo(queued.Count(entry => entry.Packet.Counted && entry.Packet.ArrivalTti >= new Timing(scenario).WarmupTtis)));
        Assert.That(Enum.GetValues<PacketFate>().Sum(fate => total[Counter.PacketsPending + (int)fate]),
            Is.EqualTo(total[Counter.PacketsOffered]));
        Assert.That(total.Latencies.Packets, Is.EqualTo(total[Counter.PacketsDelivered]));
        Assert.That(total[Counter.DataEnergyNj], Is.EqualTo(1000 * total[Counter.PowerMw] * total.TtiMs).Within(1e-6).Percent);
    }

    private sealed class Audit : RunObserver
    {
        // Blocks whose answer is not yet due, seen from outside: a link's transmissions less its answers.
        private readonly Dictionary<Link, long> transmissions = [];
        private IRunView run = null!;

        public Dictionary<(int Link, long Number), Packet> Open { get; } = [];

        public List<(Link Link, Packet Packet)> StillQueued() =>
            [.. run.Links.ToArray().SelectMany(link => (link.Route!.Packets?.Pending() ?? []).Select(packet => (link, packet)))];

        public override void Started(IRunView replication) => run = replication;

        public override void PacketOffered(Link link, in Packet packet) => Open.Add((link.Id, packet.Number), packet);

        public override void PacketEnded(Link link, in Packet packet, PacketFate fate)
        {
            var latencyMs = run.Timing.MsAt(packet.LatencyTtis(run.Now));
            Require(Open.Remove((link.Id, packet.Number)), "a packet has two fates");
            Require(fate != PacketFate.Delivered || latencyMs <= run.Scenario.Get(PacketKeys.DeadlineMs), "a packet is delivered late");
            Require(fate != PacketFate.LostDeadline || latencyMs + run.Timing.TtiMs > run.Scenario.Get(PacketKeys.DeadlineMs),
                "a packet is given up early");
        }

        public override void TtiMeasured()
        {
            foreach (var link in run.Links)
            {
                var (tx, processes) = (link.Route!.Sidelink.Tx, run.Scenario.Get(PacketKeys.Processes));
                var sent = run.World.Channel.Pairs.PowerMw[link.Slot] > 0;
                transmissions[link] = transmissions.GetValueOrDefault(link) + (sent ? 1 : 0);
                Require(tx.BlocksOut <= processes && (tx.Settings.IsBlind || transmissions[link] - tx.Acks - tx.Nacks <= processes),
                    "more blocks are out than there are processes");
                Require(!(link.Route.Packets?.WaitingPackets > run.Scenario.Get(PacketKeys.Queue)), "a queue is too long");
                Require(!sent || link.State is LinkState.Active or LinkState.Maintaining, "a link sends against its scheme");
            }
        }

        private void Require(bool holds, string fault)
        {
            if (!holds)
            {
                throw new InvalidOperationException($"In TTI {run.Now}, {fault}.");
            }
        }
    }
}
