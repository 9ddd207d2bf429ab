using System.Globalization;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class LinkBudgetTests
{
    private const string Lte = "links.max_power_dbm=10 cell.cue_power_dbm=23 channel.noise_figure_db=9";

    // Without fading, so that every SINR can be worked out by hand. The link's loss is 148 + 40·log 0.03 = 87.085 dB, and the CUE's
    // is 128.1 + 37.6·log 0.3 = 108.440 dB. The CUE is 133.339 dB from the receiver, and the transmitter 90.5 dB from the eNB.
    private const string ByHand = LoneLink + """
        [links]
        max_power_dbm = -10
        [cell]
        cue_power_dbm = 23
        [channel.d2d]
        model = "log-distance"
        loss_db = 148
        reference_m = 1000
        [channel.enb]
        model = "log-distance"
        loss_db = 128.1
        reference_m = 1000
        exponent = 3.76

        """;

    private static readonly bool Full = Environment.GetEnvironmentVariable("D2DEMU_FULL") == "1";
    private static readonly RunOptions OneThread = new() { Threads = 1 };

    private static IEnumerable<string[]> Reference =>
        File.ReadLines(Repository.PathOf("tests/D2DEmu.Tests/Reference/link-budget.csv")).Skip(1).Select(line => line.Split(','));

    private static IEnumerable<TestCaseData> ReferenceCases =>
        Reference.Select(row => row[2]).Distinct().Select((settings, i) => new TestCaseData(settings).SetArgDisplayNames($"{i}"));

    private static IEnumerable<string> Models => PathKeys.D2D.Model.Words.Skip(1);

    [TestCaseSource(nameof(ReferenceCases))]
    public void Drops_match_an_independent_implementation(string settings)
    {
        var results = Emulator.Drops(Dense(settings).With("run.drops", Full ? 10000 : 1500), OneThread);

        Assert.Multiple(() =>
        {
            foreach (var row in Reference.Where(row => row[2] == settings))
            {
                var (value, error) = (double.Parse(row[4], CultureInfo.InvariantCulture), double.Parse(row[5], CultureInfo.InvariantCulture));
                Assert.That(results.Mean(row[3]),
                    Is.EqualTo(value).Within((4 * double.Hypot(error, results.StandardError(row[3]))) + (0.015 * value)), row[3]);
            }
        });
    }

    [Test]
    public void An_ideal_run_agrees_with_drops([ValueSource(nameof(Models))] string model)
    {
        var scenario = Dense($"{Lte} channel.d2d.model={model} channel.enb.model={model} power.scheme=edppc power.mu=0.05 links.count=8 "
            + "cell.cue_control=fractional cell.cue_p0_dbm=-50 channel.enb_noise_figure_db=5 cell.target_db=-3");
        var drops = Emulator.Drops(scenario.With("run.drops", Full ? 20000 : 1000), OneThread);
        var run = Emulator.Run(scenario.Set("run.seed=2 signaling.mode=ideal channel.fading=iid run.duration_ms=4")
            .With("run.replications", Full ? 10000 : 300), OneThread);

        Assert.Multiple(() =>
        {
            foreach (var metric in (string[])["cellular_coverage", "d2d_success", "transmit_fraction", "sum_rate_bps_hz", "mean_power_mw"])
            {
                Assert.That(run.Mean(metric),
                    Is.EqualTo(drops.Mean(metric)).Within(4 * double.Hypot(run.StandardError(metric), drops.StandardError(metric))), metric);
            }
        });
    }

    [Test]
    public void Summing_a_city_by_area_moves_no_coverage_by_five_thousandths([ValueSource(nameof(Models))] string model)
    {
        var city = ScenarioFile.Load(Repository.PathOf("tools/bench/city.toml"))
            .Set($"{Lte} channel.d2d.model={model} channel.enb.model={model} channel.fading=iid power.target_db=-5")
            .Set(Full ? "run.duration_ms=200" : "run.duration_ms=30 mobility.model=still");
        var (exact, summed) = (Emulator.Run(city.Set("channel.interference=exact")), Emulator.Run(city));

        Assert.That(summed.PairsPerTti, Is.LessThan(exact.PairsPerTti / 2));
        Assert.That(summed.Mean("d2d_coverage"), Is.EqualTo(exact.Mean("d2d_coverage")).Within(0.005));
        Assert.That(summed.Mean("cellular_coverage"), Is.EqualTo(exact.Mean("cellular_coverage")).Within(0.005));
    }

    [TestCase("power.scheme=max-power", -10, 23)]
    [TestCase("power.scheme=dppc", -17.113, 23)]                                                // −10 + 1.761 + 40·log(30/50)
    [TestCase("power.scheme=edppc", -46.708, 23)]                                               // −10 + 1.761 − 95.959 − 33.010 + 90.5
    [TestCase("power.scheme=edppc channel.enb.gain_db=10", -56.708, 23)]
    [TestCase("power.scheme=open-loop power.p0_dbm=-90", -20.332, 23)]                          // −90 + 0.8·87.085
    [TestCase("power.scheme=open-loop power.p0_dbm=-90 power.open_loop_loss=enb", -17.6, 23)]   // −90 + 0.8·90.5
    [TestCase("power.scheme=max-power cell.cue_control=fractional", -10, 6.752)]                // −80 + 0.8·108.440
    [TestCase("power.scheme=max-power cell.cue_control=fractional channel.enb.gain_db=10", -10, -1.248)]
    [TestCase("power.scheme=max-power cell.cue_control=fractional cell.cue_compensation=1", -10, 23)]
    public void Powers_follow_the_assumed_losses(string options, double linkDbm, double cueDbm)
    {
        var world = Drop(options);
        var powersMw = world.Channel.Pairs.PowerMw;

        Assert.That(new[] { Db(powersMw[world.Pairs[0].Slot]), Db(powersMw[world.Cues[0].Slot]) },
            Is.EqualTo(new[] { linkDbm, cueDbm }).Within(0.002));
    }

    // The noise is −174 + 52.553 dBm and the figure. Each receiver adds it to its one interferer, at −110.339 and −100.5 dBm.
    [TestCase("channel.noise_figure_db=9", 11.172, 14.791)]
    [TestCase("channel.noise_figure_db=9 channel.enb_noise_figure_db=20", 11.172, 12.498)]
    [TestCase("channel.noise_figure_db=9 links.bandwidth_hz=1.8e6", 4.709, 12.916)]
    public void Each_receiver_has_its_own_paths_and_noise(string options, double linkDb, double cueDb)
    {
        var world = Drop($"power.scheme=max-power {options}");
        var sinrs = world.Channel.Pairs.Sinr;

        Assert.That(new[] { Db(sinrs[world.Pairs[0].Slot]), Db(sinrs[world.Cues[0].Slot]) }, Is.EqualTo(new[] { linkDb, cueDb }).Within(0.003));
    }

    [TestCase("cell.target_db=14", 1, 1)]
    [TestCase("cell.target_db=16", 0, 1)]
    [TestCase("power.target_db=12", 1, 0)]
    [TestCase("power.target_db=16 cell.target_db=0", 1, 0)]
    public void Cues_have_their_own_target(string options, double cellular, double d2d)
    {
        var results = Emulator.Run(Parse(ByHand, $"power.scheme=max-power signaling.start=warm run.duration_ms=20 {options}"));

        Assert.That((results.Mean("cellular_coverage"), results.Mean("d2d_coverage")), Is.EqualTo((cellular, d2d)));
    }

    [Test]
    public void Centralized_control_knows_the_cues_power_target_and_noise([Values("ideal", "protocol")] string mode)
    {
        var scenario = Dense($"{Lte} channel.d2d.model=3gpp-d2d channel.enb.model=3gpp-uma channel.enb_noise_figure_db=14 cell.target_db=8 "
            + "cell.cue_control=fractional cell.cue_p0_dbm=-70 cell.guard_m=0 links.count=10 channel.fading=static power.scheme=centralized "
            + $"signaling.mode={mode} signaling.start=warm run.warmup_ms=40 run.duration_ms=50 run.replications=40");
        var (results, alone) = (Emulator.Run(scenario, OneThread), Emulator.Run(scenario.Set("links.count=0"), OneThread));

        Assert.That(results.Mean("transmit_fraction"), Is.GreaterThan(0.2));
        Assert.That(results.Mean("d2d_coverage"), Is.EqualTo(1));
        Assert.That(results.Mean("cellular_coverage"), Is.EqualTo(alone.Mean("cellular_coverage")).And.InRange(0.3, 0.99));
    }

    [Test]
    public void A_receiver_inverts_the_assumed_loss_to_find_its_distance()
    {
        var scenario = Parse(ByHand, "signaling.distance=averaged channel.d2d.gain_db=5 run.warmup_ms=300 run.duration_ms=320");

        Assert.That(Db(Emulator.Run(scenario).Mean("mean_power_mw")), Is.EqualTo(-17.113).Within(0.002));
    }

    [Test]
    public void An_event_changes_the_budget_in_either_unit()
    {
        var events = Event(10, "links.max_power_mw", 1) + Event(20, "links.max_power_dbm", -20) + Event(30, "channel.d2d.loss_db", 160);
        var results = Emulator.Run(Parse(ByHand + events, "power.scheme=max-power signaling.mode=ideal run.duration_ms=40 run.window_ms=10"));

        Assert.That(results.Series("mean_power_mw"), Is.EqualTo(new[] { 0.1, 1, 0.01, 0.01 }).Within(1e-6));
        Assert.That(results.Series("d2d_coverage"), Is.EqualTo(new[] { 1, 1, 1, 0 }));
    }

    [TestCase("", "", 1)]
    [TestCase("", "cell.sites=7", 7)]
    [TestCase("", "cell.sites=7 cell.wrap_around=false mobility.model=waypoint", 7)]
    [TestCase("enb = [{ at = [0, 0] }, { at = [300, 0] }]", "", 2)]
    public void Each_cell_has_exactly_the_count(string toml, string options, int sites)
    {
        var plan = new WorldPlan(Parse(toml, $"links.count=13 {options}"));
        var worlds = Enumerable.Range(0, 40).Select(seed => new Network(plan, new Draws(0).For(seed))).ToList();
        worlds.ForEach(world => world.Populate(0));

        Assert.That(worlds.Select(world => world.Pairs.Where(pair => pair.Where.InCell).CountBy(pair => pair.Where.Site)
            .Select(cell => cell.Value)), Is.All.EqualTo(Enumerable.Repeat(13, sites)));
        Assert.That(worlds.Average(world => world.Pairs.Count), Is.EqualTo(plan.ExpectedLinks).Within(8).Percent);
    }

    [Test]
    public void Counted_links_are_uniform_and_the_ring_has_their_density()
    {
        var world = new Network(new WorldPlan(Dense("links.count=4000")), new Draws(1));
        world.Populate(0);

        Assert.That(world.Pairs.Count(pair => pair.TxAt.Length < 250), Is.EqualTo(1000).Within(110));
        Assert.That(world.Pairs.Count(pair => pair.TxAt.Length > 500), Is.EqualTo(5000).Within(280));
    }

    private static double Db(double ratio) => 10 * Math.Log10(ratio);

    private static Network Drop(string options)
    {
        var plan = new WorldPlan(Emulation.Running.Drop.Frozen(Parse(ByHand, options)));
        return new Drop(plan, new DeviceRules(plan.Scenario.NewScheme(), plan.Scenario), 0).World;
    }
}
