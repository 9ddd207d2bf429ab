using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>What must hold through any sequence of switches and handovers, on seeded random networks that have many of both.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class RelayPropertyTests
{
    private const string Restless = "cell.radius_m=80 links.density_per_m2=2e-4 links.mode_selection=loss links.mode_hysteresis_db=0 "
        + "mobility.model=walk mobility.speed_mps=300 mobility.step_ms=5 cell.hysteresis_m=0 signaling.location_period_ms=10 "
        + "signaling.report_period_ms=2 signaling.sync_period_ms=4 run.duration_ms=200 links.max_power_mw=1";

    private static readonly (int OneIn, string Choice)[] Choices =
    [
        (1, "packets.traffic=periodic,poisson,voip"), (1, "packets.size_bytes=20,150,900"), (1, "packets.period_ms=2,15"),
        (2, "packets.deadline_ms=8,40"), (3, "packets.queue=2"), (2, "packets.transmissions=1,2"), (5, "packets.harq=blind"),
        (2, "cell.sites=7"), (2, "cell.relay_delay_ms=0,20"), (2, "links.lifetime_ms=100"), (4, "signaling.mode=ideal"),
        (2, "signaling.start=warm"), (3, "signaling.uplink.loss=0.4"), (3, "signaling.downlink.loss=0.4"), (3, "signaling.sidelink.loss=0.5"),
        (3, "signaling.downlink.jitter_ms=15"), (3, "signaling.sidelink.jitter_ms=15"), (3, "signaling.timeout_ms=12"),
        (1, "power.scheme=dppc,sddpc,max-power,wmmse"), (4, "channel.doppler_hz=auto"), (5, "channel.interference=approximate"),
        (4, "channel.fading_per_resource=true"), (4, "cell.cue_control=fractional"), (5, "signaling.sidelink.medium=pool"),
        (4, "signaling.uplink.rate_bps=40000"),
    ];

    private static readonly string[] Changes =
        ["links.mode_selection=cellular,direct,range,loss", "links.mode_bias_db=-40,20", "cell.relay_delay_ms=2", "signaling.downlink.delay_ms=0,9"];

    [Test]
    public void Packets_add_up_and_a_resource_has_one_uplink_sender([Range(0, 3)] int seed)
    {
        var (random, total) = (new Random(seed), new Tally());
        for (var trial = 0; trial < 8; trial++)
        {
            var (events, options) = (PinnedScenarios.Events(Changes, random), string.Join(' ', PinnedScenarios.Options(Choices, random)));
            var (scenario, audit) = (Parse(events, $"{Restless} run.seed={random.Next()} {options}"), new Audit());
            var results = Emulator.Run(scenario, new RunOptions { Threads = 1, Observers = _ => [audit] });

            Assert.That(audit.Faults, Is.Empty, events + options);
            Assert.That(audit.Open, Is.EquivalentTo(audit.Pending()), events + options);
            Assert.That(PacketMetrics.Counts.Skip(1).Sum(count => results.Mean(count.Name)), Is.EqualTo(results.Mean("packets_offered")));
            Assert.That(Emulator.Run(scenario, new RunOptions { Threads = 1, FastPath = false }).Digest, Is.EqualTo(results.Digest), events + options);
            total.Add(results.Total);
        }

        Assert.That(new[] { total[Counter.ModeSwitches], total[Counter.Handovers], total[Counter.RelayedBits] }, Is.All.GreaterThan(20));
    }

    [Test]
    public void On_a_clean_channel_switches_lose_nothing_and_send_no_bit_twice([Values(7, 13, 20)] int everyMs)
    {
        var events = Enumerable.Range(1, 20).Select(i => Event(100 + (i * (everyMs + 12)), "links.mode_bias_db", i % 2 == 1 ? -30 : 0));
        var scenario = Parse(LoneLink + string.Concat(events), "links.mode_selection=loss signaling.start=warm power.scheme=max-power "
            + "links.max_power_mw=10 cell.cue_power_mw=1 signaling.report_period_ms=1 packets.transmissions=64 packets.traffic=periodic "
            + "packets.size_bytes=300 packets.period_ms=11 run.duration_ms=1500");
        var results = Emulator.Run(scenario);

        Assert.That(results.Mean("mode_switches"), Is.EqualTo(20));
        Assert.That(results.Mean("relayed_share"), Is.InRange(0.01, 0.9));
        Assert.That(results.Mean("packets_delivered"), Is.EqualTo(results.Mean("packets_offered")).Within(1));
        Assert.That(results.Mean("goodput_bps") * 1.5, Is.EqualTo(results.Mean("packets_delivered") * 2400).Within(1e-6));
    }

    private sealed class Audit : RunObserver
    {
        private IRunView run = null!;

        public List<string> Faults { get; } = [];

        public HashSet<(int Link, long Packet)> Open { get; } = [];

        public IEnumerable<(int, long)> Pending() =>
            run.Links.ToArray().SelectMany(link => link.Route!.Packets!.Pending().Select(packet => (link.Id, packet.Number)));

        public override void Started(IRunView view) => run = view;

        public override void PacketOffered(Link link, in Packet packet) => Open.Add((link.Id, packet.Number));

        public override void PacketEnded(Link link, in Packet packet, PacketFate fate)
        {
            Require(Open.Remove((link.Id, packet.Number)), "a packet ends twice");
            Require(fate != PacketFate.Delivered || packet.LatencyTtis(run.Now) <= run.Scenario.Get(PacketKeys.DeadlineMs), "a packet is late");
        }

        public override void TtiMeasured()
        {
            var (powersMw, links) = (run.World.Channel.Pairs.PowerMw, run.Links.ToArray());
            var senders = run.World.Cues.Where(cue => powersMw[cue.Slot] > 0)
                .Concat(links.Select(link => link.Pair.Uplink).Where(path => path is not null && powersMw[path.Slot] > 0).Select(path => path!.Cue));
            Require(senders.Count() == run.World.Cues.Count && senders.Distinct().Count() == senders.Count(), "a resource has not one sender");
            Require(links.All(link => link.State != LinkState.Cellular || powersMw[link.Slot] == 0), "a cellular pair is on the sidelink");
            Require(links.All(link => link.IsRelayed == link.Pair.Uplink is not null), "a pair's path is not what it believes");
            Require(run.RelayedSenders.All(link => link.Pair.Where.InCell && run.World.Channel.Pairs.Sinr[link.Pair.Uplink!.Slot] > 0),
                "a turn is in the guard ring, or has no gain");
        }

        private void Require(bool holds, string fault) => Faults.AddRange(holds ? [] : [$"In TTI {run.Now}, {fault}."]);
    }
}
