using System.Globalization;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
public class ControlRateTests
{
    private const string Full = "control-channel-full";

    private static readonly string[] Choices =
    [
        "power.scheme=flashlinq,centralized,sddpc,edppc", "cell.sites=1,7", "cell.wrap_around=true,false", "links.lifetime_ms=inf,60",
        "signaling.sidelink.medium=delay,pool", "signaling.pool.selection=random,scheduled", "signaling.start=cold,warm",
        "signaling.uplink.loss=0,0.3", "signaling.downlink.jitter_ms=0,9", "signaling.location_period_ms=10,200", "run.tti_ms=1,0.5",
        "signaling.broadcast_period_ms=3,80", "run.warmup_ms=0,40",
    ];

    [Test]
    public void A_full_uplink_matches_the_reference()
    {
        var rows = File.ReadLines(Repository.PathOf("tests/D2DEmu.Tests/Reference/control-rate.csv"))
            .Skip(1).Select(line => line.Split(','));
        foreach (var same in rows.GroupBy(row => (File: row[1], Settings: row[2])))
        {
            var scenario = ScenarioFile.Load(Repository.PathOf($"tests/D2DEmu.Tests/Reference/{same.Key.File}"));
            var results = Emulator.Run(scenario.Set(same.Key.Settings));

            // The reference also counts the 21 gains that were sent in the warm-up and arrive after it.
            Assert.That(same.Select(row => results.Mean(row[3])),
                Is.EqualTo(same.Select(row => double.Parse(row[4], CultureInfo.InvariantCulture))).Within(0.15).Percent);
            Assert.That(results.WarningDetails.Single(warning => warning.Code == Full).Text,
                Does.Contain("uplink").And.Contain("of gains"));
        }
    }

    // Three locations of 96 bits are offered in TTI 0, and each takes 1 + 8 TTIs after that of its last bit.
    [TestCase(288_000, new[] { 9, 9, 9 })]
    [TestCase(287_999, new[] { 9, 9, 10 })]
    [TestCase(96_000, new[] { 9, 10, 11 })]
    [TestCase(40_000, new[] { 11, 13, 16 })]
    [TestCase(9_600, new[] { 18, 28, 38 })]
    public void A_message_leaves_in_the_tti_of_its_last_bit(int rateBps, int[] arrivals)
    {
        var seen = new Witness(Parse(LoneLink, $"run.duration_ms=50 signaling.location_period_ms=1e9 signaling.uplink.rate_bps={rateBps}"));

        Assert.That(seen.Of(MessageKind.Location).Select(message => message.EndTti), Is.EqualTo(arrivals));
        Assert.That(seen.Results.Mean("uplink_wait_ms"), Is.EqualTo(arrivals.Average() - 9).Within(1e-9));
        Assert.That(seen.Results.Mean("uplink_bits_per_s"), Is.EqualTo(3 * 96 / 0.05).Within(1e-9));
        Assert.That(seen.Results.Codes(), Does.Not.Contain(Full));
    }

    // A broadcast is offered in each TTI, and takes four. That of TTI 4 has the place which that of TTI 1 took, and leaves in TTI 7.
    [Test]
    public void A_broadcast_takes_its_bits_once_and_the_place_of_one_that_has_not_begun()
    {
        var seen = new Witness(Parse(LoneLink,
            "run.duration_ms=40 signaling.broadcast_period_ms=1 signaling.uplink.loss=1 signaling.downlink.rate_bps=12000"));
        var heard = seen.Of(MessageKind.Broadcast).Where(message => message.Address.Role == Role.Transmitter).ToList();

        Assert.That(heard.Where(message => message.Fate == MessageFate.Delivered).Select(message => (message.SentTti, message.EndTti)),
            Is.EqualTo(Enumerable.Range(0, 8).Select(i => (4 * i, (int?)((4 * i) + 8)))));
        Assert.That(heard[1..4].Select(message => (message.Cause, message.EndTti - message.SentTti)),
            Is.All.EqualTo((LossCause.Replaced, 1)));
        Assert.That(seen.Results.Mean("downlink_wait_ms"), Is.EqualTo((3 + (9 * 6)) / 10.0));
        Assert.That(seen.Results.Mean("downlink_bits_per_s"), Is.EqualTo(12_000));
        Assert.That(seen.Results.WarningDetails.Single(warning => warning.Code == Full).Keys,
            Is.EqualTo(["signaling.downlink.rate_bps", "signaling.broadcast_period_ms"]));
    }

    // Gains take 9 TTIs and a command 5. With a report in every TTI, none is used for longer than one.
    [TestCase("power.scheme=flashlinq", 14)]
    [TestCase("power.scheme=flashlinq signaling.uplink.delay_ms=20 signaling.downlink.delay_ms=0", 22)]
    [TestCase("power.scheme=flashlinq signaling.mode=ideal", 0)]
    [TestCase("power.scheme=sddpc", double.NaN)]
    public void Gains_are_as_old_as_the_way_up_and_down(string options, double ageMs) => Assert.That(
        Emulator.Run(Parse(LoneLink, $"run.duration_ms=200 run.warmup_ms=100 signaling.report_period_ms=1 {options}")).Mean("gains_age_ms"),
        Is.EqualTo(ageMs));

    // Gains of 104 bits take 13 TTIs, so they leave 12 TTIs late, and each is followed for 13: 14 + 12 + 6.
    [Test]
    public void A_full_uplink_makes_gains_rare_and_so_old() => Assert.That(Emulator.Run(Parse(LoneLink,
        "run.duration_ms=230 run.warmup_ms=100 signaling.report_period_ms=1 power.scheme=flashlinq signaling.location_period_ms=1e9 "
        + "signaling.start=warm signaling.uplink.rate_bps=8000")).Mean("gains_age_ms"), Is.EqualTo(32));

    [Test]
    public void An_event_imposes_a_limit_and_another_lifts_it()
    {
        const string Key = "signaling.uplink.rate_bps";
        var results = Emulator.Run(Parse(LoneLink + Event(1000, Key, 5000) + Event(2000, Key, "inf") + Event(2500, Key, 1e6),
            "run.duration_ms=3000 run.window_ms=500 power.scheme=flashlinq signaling.timeout_ms=inf"));
        var (bits, waits) = (results.Series("uplink_bits_per_s"), results.Series("uplink_wait_ms"));

        Assert.That(bits[3], Is.EqualTo(5000));
        Assert.That(new[] { bits[1], bits[5] }, Is.All.EqualTo((200 * 104.0) + (15 * 96)).Within(96));
        Assert.That(waits.Select(wait => wait > 0), Is.EqualTo([false, false, true, true, true, false]));
        Assert.That(results.Codes(), Does.Contain(Full));
    }

    [Test]
    public void No_channel_carries_more_than_its_rate_and_the_counts_add_up([Range(0, 15)] int seed)
    {
        var random = new Random(seed);
        var (upBps, downBps) = (random.GetItems([700, 20_000, 333_333], 1)[0], random.GetItems([900, 15_000, 77_777], 1)[0]);
        var scenario = Invent(random).Set($"signaling.uplink.rate_bps={upBps} signaling.downlink.rate_bps={downBps}");
        Dictionary<ControlQueue, double> bitsBefore = [];
        var seen = new Witness(scenario, run =>
        {
            foreach (var (direction, rateBps) in new[] { (Direction.Uplink, upBps), (Direction.Downlink, downBps) })
            {
                foreach (var queue in run.Queues(direction))
                {
                    var bits = MessageKinds.All.Sum(queue.SentBits);
                    Assert.That(bits - bitsBefore.GetValueOrDefault(queue), Is.AtMost((rateBps * run.Timing.TtiMs / 1000) + 1e-6));
                    bitsBefore[queue] = bits;
                }
            }
        });
        var (timing, sites) = (seen.Run.Timing, scenario.Get(CellKeys.Sites));
        var counted = seen.Messages.Where(message => message.Counted && message.SentTti >= timing.WarmupTtis).ToList();

        // From the messages themselves, and not from the queues' own sums.
        var arrived = seen.Messages.Where(message => message is { Counted: true, Fate: MessageFate.Delivered }).ToList();
        var upBits = arrived.Where(message => message.Kind.Row().Direction == Direction.Uplink)
            .Sum(message => message.Kind.Row().Bits + (message.Body is GainReport gains ? GainReport.BitsPerGain * gains.Gains.Length : 0));
        var downBits = arrived.Where(message => message.Kind.Row().Direction == Direction.Downlink && message.Kind != MessageKind.Broadcast)
            .Sum(message => message.Kind.Row().Bits);

        Assert.Multiple(() =>
        {
            Assert.That(upBits, Is.AtMost(sites * upBps * timing.MsAt(timing.Ttis) / 1000));
            Assert.That(downBits, Is.AtMost(sites * downBps * timing.MsAt(timing.Ttis) / 1000));
            Assert.That(seen.Results.Mean("uplink_bits_per_s"), Is.AtMost(upBps + 1e-6));
            Assert.That(seen.Results.Mean("downlink_bits_per_s"), Is.AtMost(downBps + 1e-6));
            Assert.That("sent delivered lost in_flight".Split(' ').Select(fate => seen.Results.Mean($"messages_{fate}")),
                Is.EqualTo(Enum.GetValues<MessageFate>().Select(fate => counted.Count(message => message.Fate == fate))
                    .Prepend(counted.Count)));
            Assert.That(seen.Messages.Where(message => !message.Counted).Select(message => message.Cause),
                Has.None.EqualTo(LossCause.Replaced));
        });
    }

    [Test]
    public void A_rate_at_which_nothing_waits_changes_nothing([Range(0, 7)] int seed)
    {
        var scenario = Invent(new Random(seed));
        var free = Emulator.Run(scenario);
        var limited = Emulator.Run(scenario.Set("signaling.uplink.rate_bps=1e8 signaling.downlink.rate_bps=1e8"));

        Assert.That(limited.Digest, Is.EqualTo(free.Digest));
        Assert.That(limited.Total.Sums.ToArray(), Is.EqualTo(free.Total.Sums.ToArray()));
        Assert.That(limited.Warnings, Is.EqualTo(free.Warnings));
        Assert.That(scenario.Get(CellKeys.Sites) * "sidelink uplink downlink".Split(' ').Sum(name => free.Mean($"{name}_bits_per_s")),
            Is.EqualTo(free.Mean("control_bits_per_s")).Within(1e-9).Percent);
    }

    [Test]
    public void Each_cell_has_the_whole_rate_and_the_guard_ring_does_not_wait()
    {
        var seen = new Witness(Dense("cell.sites=7 cell.wrap_around=false links.count=4 run.duration_ms=100 "
            + "signaling.location_period_ms=10 signaling.uplink.rate_bps=5000"));

        Assert.That(seen.Results.Mean("uplink_bits_per_s"), Is.EqualTo(5000));
        Assert.That(seen.Of(MessageKind.Location).Where(message => message is { Counted: false, Fate: MessageFate.Delivered })
            .Select(message => message.EndTti - message.SentTti).Distinct(), Is.EqualTo(new[] { 9 }));
    }

    [Test]
    public void Links_that_come_and_go_leave_nothing_in_the_queues()
    {
        var seen = new Witness(Dense("links.count=10 links.lifetime_ms=20 run.duration_ms=2000 cell.cues=1 cell.guard_m=0 "
            + "signaling.uplink.rate_bps=2000 signaling.downlink.rate_bps=100"), run =>
            Assert.That(run.Queues(Direction.Uplink)[0].Count + run.Queues(Direction.Downlink)[0].Count,
                Is.AtMost((3 * run.Links.Length) + 40)));

        Assert.That(seen.Results.Mean("links_released"), Is.GreaterThan(300));
    }

    private static Scenario Invent(Random random) => Dense(
        $"run.seed={random.Next()} run.duration_ms=160 cell.radius_m=120 links.count=5 mobility.model=walk mobility.speed_mps=200 "
        + string.Join(' ', Choices.Select(choice => choice.Split('='))
            .Select(parts => $"{parts[0]}={random.GetItems(parts[1].Split(','), 1)[0]}")));
}
