using System.Globalization;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class AllocationTests
{
    private static readonly bool Full = Environment.GetEnvironmentVariable("D2DEMU_FULL") == "1";
    private static readonly RunOptions OneThread = new() { Threads = 1 };

    private static IEnumerable<string[]> Rows => File.ReadLines(Repository.PathOf("tests/D2DEmu.Tests/Reference/allocation.csv"))
        .Select(line => line.Split(',')).Where(row => row[2].StartsWith("cell.allocation", StringComparison.Ordinal));

    private static IEnumerable<string[]> Cases => Rows.DistinctBy(row => row[2]).Select(row => row[1..3]);

    [TestCaseSource(nameof(Cases))]
    public void Drops_match_an_independent_implementation(string file, string settings)
    {
        var scenario = ScenarioFile.Load(Repository.PathOf($"tests/D2DEmu.Tests/Reference/{file}")).Set(settings);
        var results = Emulator.Drops(Full ? scenario : scenario.Set("run.drops=1000"), OneThread);

        Assert.Multiple(() =>
        {
            foreach (var row in Rows.Where(row => row[2] == settings))
            {
                var value = double.Parse(row[4], CultureInfo.InvariantCulture);
                var error = double.Parse(row[5], CultureInfo.InvariantCulture);
                var combined = double.Hypot(error, results.StandardError(row[3]));
                TestContext.Out.WriteLine($"{row[3]}: {results.Mean(row[3]):G5} against {value}");
                Assert.That(results.Mean(row[3]), Is.EqualTo(value).Within((4 * combined) + (0.015 * value)), row[3]);
            }
        });
    }

    [TestCase("greedy", "")]
    [TestCase("sensing", "")]
    [TestCase("sensing", "channel.fading_per_resource=true")]
    [TestCase("sensing", "signaling.mode=ideal run.warmup_ms=150 run.duration_ms=151 cell.sensing_period_ms=25")]
    public void A_settled_run_agrees_with_drops(string allocation, string options)
    {
        var scenario = Dense($"cell.allocation={allocation} cell.cues=4 cell.radius_m=250 cell.guard_m=50 links.density_per_m2=8e-5 "
            + "power.scheme=max-power channel.fading=static signaling.distance=exact cell.sensing_period_ms=80 run.warmup_ms=700 "
            + $"run.duration_ms=710 run.replications=100 run.drops=100 {options}");
        var (run, drops, random) = (Emulator.Run(scenario, OneThread), Emulator.Drops(scenario, OneThread),
            Emulator.Drops(scenario.Set("cell.allocation=random"), OneThread));

        foreach (var metric in (string[])["sum_rate_bps_hz", "d2d_success", "cellular_coverage"])
        {
            Assert.That(run.Mean(metric), Is.InRange(drops.Metrics[metric].Low!.Value, drops.Metrics[metric].High!.Value), metric);
        }

        Assert.That(random.Metrics["sum_rate_bps_hz"].High, Is.LessThan(run.Mean("sum_rate_bps_hz")));
    }

    [Test]
    public void Greedy_gives_the_longest_link_its_choice_and_keeps_the_next_away()
    {
        // Both links would rather have the far CUE, and are too near each other to share it.
        var scenario = Parse("cue = [{ at = [0, 100] }, { at = [0, -100] }]\nchannel.fading = 'none'\ncell.allocation = 'greedy'\n"
            + "link = [{ tx = [5, 400], rx = [15, 400] }, { tx = [-30, 400], rx = [0, 400] }]\nrun = { drops = 1, duration_ms = 400 }");

        Assert.That(Emulator.Drops(scenario).Links.Select(link => link.Resource), Is.EqualTo(new[] { 0, 1 }));
        Assert.That(Emulator.Run(scenario).Links.Select(link => link.Resource), Is.EqualTo(new[] { 0, 1 }));
    }

    [Test]
    public void A_sensor_smooths_in_milliwatts_with_a_weight_of_a_quarter()
    {
        // Resource 0 goes 1, 2.75, 4.06, 5.05 toward 8, and passes the other's 5 with the third new measurement.
        var sensor = new ResourceSensor();

        Assert.That(((double[])[1, 8, 8, 8]).Select(heardMw => sensor.OnMeasurement([heardMw, 5])), Is.EqualTo(new[] { 0, 0, 0, 1 }));
    }

    [Test]
    public void Links_reselect_at_intervals_of_half_a_period_to_one_and_a_half()
    {
        var timer = new Reselection(0.3, 200, 0);
        var ttis = Enumerable.Range(0, 400_000).Where(timer.IsDue).ToList();
        var intervals = ttis.Zip(ttis.Prepend(0), (now, before) => now - before).ToList();

        Assert.That(new[] { intervals.Min(), intervals.Average(), intervals.Max() }, Is.EqualTo(new[] { 100, 200, 300 }).Within(4));
    }

    [TestCase("")]
    [TestCase("signaling.mode=ideal")]
    [TestCase("signaling.sidelink.medium=pool signaling.pool.power_dbm=23")]
    [TestCase("signaling.downlink.loss=1 signaling.timeout_ms=100")]
    public void A_sensing_link_flees_a_cue_that_comes_near_and_grants_do_not_bring_it_back(string options)
    {
        var scenario = Parse("cue = [{ at = [-400, 0] }, { at = [0, 0] }]\nlink = [{ tx = [300, 0], rx = [310, 0] }]\n"
            + "event = [{ at_ms = 600, move = { device = 'cue0', to = [300, 80] } }]\n",
            $"channel.fading=none cell.allocation=sensing run.warmup_ms=600 run.duration_ms=1500 run.replications=6 {options}");
        var results = Emulator.Run(scenario, OneThread);

        Assert.That(results.Links.Select(link => link.Resource), Is.All.EqualTo(1));
        Assert.That(results.Mean("resource_changes"), Is.EqualTo(1));
    }

    [Test]
    public void No_report_is_skipped_and_each_has_eight_more_bits()
    {
        var scenario = Dense("power.scheme=sddpc channel.fading=static cell.radius_m=200 cell.allocation=sensing run.duration_ms=1000");
        var (sensing, plain) = (Emulator.Run(scenario), Emulator.Run(scenario.Set("cell.allocation=random power.scheme=max-power")));

        Assert.That(sensing.Mean("report_sent"), Is.EqualTo(plain.Mean("report_sent")).And.Positive);
        Assert.That(sensing.Mean("control_bits_per_s") - plain.Mean("control_bits_per_s"), Is.EqualTo(8 * plain.Mean("report_sent")));
    }

    [Test]
    public void Moves_are_counted_under_the_papers_allocation_too() => Assert.That(
        Emulator.Run(Parse("cue = [{ at = [-400, 0] }, { at = [0, 0] }]\nlink = [{ tx = [300, 0], rx = [310, 0] }]\n"
            + "event = [{ at_ms = 600, move = { device = 'cue0', to = [300, 80] } }]\nrun.duration_ms = 1500")).Mean("resource_changes"),
        Is.EqualTo(1));

    [TestCase("cell.allocation=sensing power.scheme=wmmse", "links move without telling it")]
    [TestCase("cell.allocation=sensing cell.sites=217", "paths for receivers to sense")]
    [TestCase("cell.allocation=greedy cell.radius_m=4000", "links per cell under greedy")]
    public void What_cannot_work_is_refused(string options, string cause) => Assert.That(
        () => ScenarioRules.Check(Dense(options), timed: false), Throws.TypeOf<BadInputException>().With.Message.Contains(cause));
}
