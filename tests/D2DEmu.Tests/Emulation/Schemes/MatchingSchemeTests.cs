using System.Globalization;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary><c>matching</c> and <c>reliable-matching</c> in drops and runs. D2DEMU_FULL=1 takes the reference's samples.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class MatchingSchemeTests
{
    private const string NoDelay = "signaling.uplink.delay_ms=0 signaling.downlink.delay_ms=0";

    private static readonly bool Full = Environment.GetEnvironmentVariable("D2DEMU_FULL") == "1";
    private static readonly RunOptions OneThread = new() { Threads = 1 };

    private static IEnumerable<string[]> Rows =>
        File.ReadLines(Repository.PathOf("tests/D2DEmu.Tests/Reference/allocation.csv")).Select(line => line.Split(','))
            .Where(row => row[2].Contains("matching", StringComparison.Ordinal));

    private static IEnumerable<object[]> Cases => Rows.DistinctBy(row => (row[0], row[1], row[2])).Select(row => row[..3]);

    public static Scenario Sharing(string options) => Load("sharing.toml").Set($"power.scheme=matching {options}");

    [TestCaseSource(nameof(Cases))]
    public void An_independent_implementation_agrees(string command, string file, string settings)
    {
        var scenario = Load(file).Set(Full ? settings : $"{settings} run.drops=2000 run.replications=150");
        var results = command == "run" ? Emulator.Run(scenario, OneThread) : Emulator.Drops(scenario, OneThread);

        Assert.Multiple(() =>
        {
            foreach (var row in Rows.Where(row => (row[0], row[1], row[2]) == (command, file, settings)))
            {
                var (value, error) =
                    (double.Parse(row[4], CultureInfo.InvariantCulture), double.Parse(row[5], CultureInfo.InvariantCulture));
                var combined = double.Hypot(error, results.StandardError(row[3]));
                TestContext.Out.WriteLine(
                    $"{row[3]}: {results.Mean(row[3]):G5} against {value}, {(results.Mean(row[3]) - value) / combined:0.0} errors");
                Assert.That(results.Mean(row[3]), Is.EqualTo(value).Within((4 * combined) + (0.015 * value)), row[3]);
            }
        });
    }

    [Test]
    public void A_settled_run_on_a_still_channel_is_the_drop_of_its_number([Values("matching", "reliable-matching")] string scheme,
        [Values("", "signaling.mode=ideal", "signaling.start=cold channel.fading_per_resource=true cell.cue_control=fractional",
            "cell.sites=7 links.count=3 cell.cues=4", "cell.guard_m=200 signaling.report_period_ms=5")] string options)
    {
        var scenario = Sharing($"power.scheme={scheme} channel.fading=static run.drops=12 run.replications=12 {options}");
        var (drops, run) = (Emulator.Drops(scenario, OneThread), Emulator.Run(scenario, OneThread));

        string[] metrics = ["cellular_coverage", "d2d_success", "transmit_fraction", "sum_rate_bps_hz", "mean_power_mw"];
        Assert.That(metrics.Select(metric => run.Mean(metric)),
            Is.EqualTo(metrics.Select(metric => drops.Mean(metric))).Within(0.01).Percent);
        Assert.That(drops.Mean("transmit_fraction"), Is.GreaterThan(0.3));
    }

    [TestCase("power.tolerance_db=0")]
    [TestCase("channel.fading_per_resource=true cell.cue_control=fractional cell.cue_p0_dbm=-70 cell.guard_m=200")]
    public void Matching_covers_every_link_that_it_admits_and_costs_no_cue_its_coverage(string options)
    {
        var scenario = Sharing($"run.drops=300 {options}");
        var results = Emulator.Drops(scenario);

        Assert.That(results.Mean("d2d_coverage"), Is.EqualTo(1));
        Assert.That(results.Mean("cellular_coverage"), Is.EqualTo(Emulator.Drops(scenario.Set("links.count=0")).Mean("cellular_coverage")));
        Assert.That(results.Links.Select(link => link.Resource).OfType<int>(), Is.Unique.And.Not.Empty);
        Assert.That(results.Links.Where(link => link.InCellTtis == 0).Select(link => link.Transmissions), Is.All.Zero);
    }

    [Test]
    public void No_link_is_matched_where_no_cue_could_keep_the_least_rate() => Assert.That(
        Emulator.Drops(Sharing("power.scheme=reliable-matching run.drops=20 cell.min_rate_bps_hz=50")).Mean("transmit_fraction"), Is.Zero);

    [TestCase("", 10 + 1)]
    [TestCase("channel.fading_per_resource=true", 10 + 10)]
    [TestCase("channel.fading_per_resource=true power.scheme=reliable-matching", 10 + 1)]
    public void Gains_and_commands_have_their_sizes_and_their_age(string options, int gains)
    {
        var results = Emulator.Run(Sharing("run.replications=1 signaling.uplink.delay_ms=2.5 signaling.downlink.delay_ms=4 "
            + $"signaling.location_period_ms=1e9 signaling.broadcast_period_ms=1e9 signaling.timeout_ms=inf {options}"));

        Assert.That(results.Mean("uplink_bits_per_s"), Is.EqualTo(1000 * 10 * (56 + (24 * gains))));
        Assert.That(results.Mean("downlink_bits_per_s"), Is.EqualTo(1000 * (10 + 10) * 48));
        Assert.That(results.Mean("gains_age_ms"), Is.EqualTo(2 + 3 + 4));
    }

    [TestCase("signaling.downlink.loss", 1, 49)]
    [TestCase("power.scheme", "\"max-power\"", 29)]
    [TestCase("power.scheme", "\"centralized\"", 29)]
    public void A_cue_returns_to_its_usual_power_when_commands_stop(string key, object value, int lastCommandedTti)
    {
        // The last command that is not lost arrives in TTI 30.
        var scenario = Parse(LoneLink + Event(30, key, value),
            $"power.scheme=reliable-matching run.duration_ms=70 signaling.start=warm signaling.report_period_ms=1 "
                + $"signaling.link_timeout_ms=20 {NoDelay}");
        List<int> lowered = [];
        _ = new Witness(scenario, run => lowered.AddRange(run.World.Cues.Any(cue => run.World.PowerShareOf(cue) < 1) ? [run.Now] : []));

        Assert.That(lowered.Max(), Is.EqualTo(lastCommandedTti));
    }

    [Test]
    public void A_pair_that_goes_through_the_enb_leaves_its_cue_to_another()
    {
        // The first link has the one CUE until the selection relays it. The second is too far from the eNB to be relayed.
        var scenario = Parse("""
            run = { duration_ms = 80, warmup_ms = 50 }
            cell.relay = true
            channel = { fading = "none", noise_dbm = -100 }
            power.scheme = "matching"
            signaling = { start = "warm", distance = "exact" }
            cue = [{ at = [0, 300] }]
            link = [{ tx = [150, 0], rx = [160, 0] }, { tx = [0, 490], rx = [20, 490] }]

            """ + Event(20, "links.mode_selection", "\"loss\""), "links.mode_bias_db=-52");

        Assert.That(Emulator.Run(scenario.Set("run.duration_ms=20 run.warmup_ms=0")).Links.Select(link => link.Transmissions > 10),
            Is.EqualTo([true, false]));
        Assert.That(Emulator.Run(scenario).Links.Select(link => (link.State, link.Transmissions)),
            Is.EqualTo([(LinkState.Cellular, 0), (LinkState.Active, 30)]));
    }

    [TestCase("power.tolerance_db=3", "")]
    [TestCase("", "matching-without-margin")]
    [TestCase("channel.fading=static", "")]
    [TestCase("signaling.mode=ideal", "")]
    [TestCase("power.scheme=reliable-matching mobility.model=walk mobility.speed_mps=20 channel.doppler_hz=auto", "shadowing-outrun")]
    [TestCase("power.scheme=reliable-matching mobility.model=walk channel.d2d.shadowing_distance_m=25 channel.enb.shadowing_distance_m=25",
        "")]
    [TestCase("power.tolerance_db=3 signaling.downlink.loss=0.1", "commands-out-of-step")]
    [TestCase("power.scheme=reliable-matching signaling.downlink.jitter_ms=3", "commands-out-of-step")]
    [TestCase("power.tolerance_db=3 cell.allocation=random", "idle-key")]
    public void Each_trap_has_its_warning(string options, string code) => Assert.That(
        string.Join(' ', ScenarioRules.Check(Sharing(options), timed: true).Select(warning => warning.Code)
            .Where(found => found != "idle-key" || options.Contains("allocation", StringComparison.Ordinal))), Is.EqualTo(code));

    [TestCase("channel.noise_dbm=-inf", "cannot be -inf")]
    [TestCase("cell.cue_power_mw=0", "there are none")]
    [TestCase("cell.cue_power_dbm=-inf power.scheme=reliable-matching", "there are none")]
    [TestCase("links.count=2001", "links per cell under matching")]
    [TestCase("links.count=2000 cell.cues=1000 signaling.uplink.delay_ms=90", "gains at the eNBs")]
    public void What_cannot_be_matched_is_refused_before_the_run(string options, string message) =>
        Assert.That(() => Emulator.Run(Sharing(options)), Throws.TypeOf<BadInputException>().With.Message.Contains(message));

    private static Scenario Load(string file) => ScenarioFile.Load(Repository.PathOf($"tests/D2DEmu.Tests/Reference/{file}"));
}
