using System.Globalization;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class PoolTests
{
    public const string Pool = "signaling.sidelink.medium=pool signaling.start=warm signaling.distance=exact ";

    private const string Lone = Pool + "power.scheme=max-power run.duration_ms=400 run.warmup_ms=0 ";

    private static readonly bool Full = Environment.GetEnvironmentVariable("D2DEMU_FULL") == "1";

    private static IEnumerable<string[]> Rows => File.ReadLines(Reference("pscch.csv")).Skip(1).Select(line => line.Split(','));

    private static IEnumerable<TestCaseData> Cases => Rows.Select(row => (File: row[1], Settings: row[2])).Distinct()
        .Select((row, i) => new TestCaseData(row.File, row.Settings).SetArgDisplayNames($"{i}"));

    public static Scenario Crowd(string options) => ScenarioFile.Load(Reference("crowd.toml")).Set(options);

    public static string Sized(int periodMs, int subframes, int blocks) =>
        $"signaling.pool.period_ms={periodMs} signaling.pool.subframes={subframes} signaling.pool.resource_blocks={blocks} ";

    [TestCaseSource(nameof(Cases))]
    public void Runs_match_exact_values_and_an_independent_implementation(string file, string settings)
    {
        var scenario = ScenarioFile.Load(Reference(file)).Set(settings);
        var results = Emulator.Run(Full ? scenario : scenario.Set(file == "network.toml" ? "run.replications=100" : "run.duration_ms=100000"));

        Assert.Multiple(() =>
        {
            foreach (var row in Rows.Where(row => (row[1], row[2]) == (file, settings)))
            {
                var (value, error) = (double.Parse(row[4], CultureInfo.InvariantCulture), double.Parse(row[5], CultureInfo.InvariantCulture));
                Assert.That(results.Mean(row[3]),
                    Is.EqualTo(value).Within((4 * double.Hypot(error, results.StandardError(row[3]))) + (0.015 * value)), row[3]);
            }
        });
    }

    [Test]
    public void A_report_is_measured_before_its_period_and_sent_in_the_pool_and_then_meets_the_delay()
    {
        var reports = new Witness(Parse(LoneLink, Lone + "signaling.sidelink.delay_ms=3")).Of(MessageKind.Report);

        Assert.Multiple(() =>
        {
            Assert.That(reports.Select(report => ((Report)report.Body!).Tti), Is.EqualTo(Enumerable.Range(1, 9).Select(i => (40 * i) - 1)));
            Assert.That(reports.Select((report, i) => report.SentTti - (40 * (i + 1))), Is.All.InRange(0, 6).And.Some.GreaterThan(0));
            Assert.That(reports.Select(report => report.EndTti - report.SentTti), Is.All.EqualTo(4));
        });
    }

    [TestCase(5, 40, 99)]
    [TestCase(100, 40, 40)]
    [TestCase(25, 10, 160)]
    public void A_period_carries_one_report_if_any_has_fallen_due(int reportMs, int periodMs, int expected) => Assert.That(
        Emulator.Run(Parse(LoneLink, Lone + Sized(periodMs, 2, 2) + $"signaling.report_period_ms={reportMs} run.duration_ms=4000"))
            .Mean("report_sent"), Is.EqualTo(expected).Within(1));

    [Test]
    public void Links_are_silent_in_the_pool_and_cues_go_on()
    {
        var witness = new Witness(Parse(LoneLink, Lone + Sized(10, 3, 4)));

        Assert.Multiple(() =>
        {
            Assert.That(witness.PowersMw.Select(powerMw => powerMw > 0), Is.EqualTo(Enumerable.Range(0, 400).Select(tti => tti % 10 >= 3)));
            Assert.That("pool_overhead transmit_fraction d2d_success d2d_coverage".Split(' ').Select(witness.Results.Mean),
                Is.EqualTo(new[] { 0.3, 0.7, 0.7, 1 }).Within(1e-12));
            Assert.That((witness.Results.Total[Counter.CueTtis], witness.Results.Total[Counter.Outages]), Is.EqualTo((400, 0)));
        });
    }

    // The outage begins in the first data TTI from 81 on, which is 88, and ends in the first from 200 on, which is 208.
    [Test]
    public void An_outage_lasts_through_a_pool_but_neither_begins_nor_ends_in_one() => Assert.That(
        Emulator.Run(Parse(LoneLink + Event(81, "power.target_db", 60) + Event(200, "power.target_db", 0), Lone)).Mean("outage_ms"),
        Is.EqualTo(120));

    [Test]
    public void An_event_changes_the_pool_from_the_next_period_on()
    {
        var events = Event(50, "signaling.pool.subframes", 2) + Event(50, "signaling.pool.period_ms", 25);
        var witness = new Witness(Parse(LoneLink + events, Lone + "run.duration_ms=140"));

        Assert.That(Enumerable.Range(0, 140).Where(tti => witness.PowersMw[tti] == 0),
            Is.EqualTo(Enumerable.Range(0, 8).Concat(Enumerable.Range(40, 8)).Concat([80, 81, 105, 106, 130, 131])));
    }

    [Test]
    public void Twelve_senders_on_eight_resources_share_as_often_as_chance_has_it() => Assert.That(
        Emulator.Run(Crowd(Sized(5, 4, 4) + "run.duration_ms=20000")).Mean("report_collisions"),
        Is.EqualTo(1 - Math.Pow(7.0 / 8, 11)).Within(0.01));

    [TestCase("", "Collision")]
    [TestCase("signaling.pool.power_dbm=-80", "Noise")]
    [TestCase("signaling.pool.selection=scheduled signaling.pool.resource_blocks=12 signaling.sidelink.loss=0.5", "Channel")]
    public void A_lost_report_has_its_cause(string options, string cause) => Assert.That(
        new Witness(Crowd(Sized(5, 2, 2) + $"run.duration_ms=200 {options}")).Of(MessageKind.Report)
            .Where(report => report.Fate == MessageFate.Lost).Select(report => $"{report.Cause}").Distinct(), Is.EqualTo(new[] { cause }));

    // The link's loss is 40·log 30 = 59.085 dB, and the noise in 180 kHz under a figure of 9 dB is −112.447 dBm. At μ half of the
    // copies are lost, and so a quarter of the reports.
    [TestCase("report", -3.2, 0.75)]
    [TestCase("sync", -9.0, 0.5)]
    public void Under_a_noise_figure_the_noise_is_that_of_one_block(string kind, double snrDb, double delivered)
    {
        var results = Emulator.Run(Parse(LoneLink, Lone + Sized(3, 2, 2) + "channel.noise_figure_db=9 signaling.sync_period_ms=3 "
            + "signaling.report_period_ms=1 run.duration_ms=30000").With("signaling.pool.power_dbm", snrDb + 59.085 - 112.447));

        Assert.That(results.Mean($"{kind}_delivered") / results.Mean($"{kind}_sent"), Is.EqualTo(delivered).Within(0.02));
    }

    // E[Φ((10·log h)/1.21)] for an exponential h, by numerical integration.
    [Test]
    public void Sync_meets_one_fresh_fade_even_on_a_static_channel()
    {
        var results = Emulator.Run(Parse(LoneLink, Lone + "channel.fading=static signaling.sync_period_ms=1 run.duration_ms=20000")
            .With("signaling.pool.power_dbm", -9 + 59.085 - 112.4));

        Assert.That(results.Mean("sync_delivered") / results.Mean("sync_sent"), Is.EqualTo(0.3681).Within(0.014));
    }

    [TestCase("signaling.pool.selection=random run.warmup_ms=41")]
    [TestCase("signaling.pool.selection=scheduled run.warmup_ms=40 cell.sites=7 cell.radius_m=150 power.scheme=centralized")]
    public void Every_message_sent_is_delivered_or_lost_or_in_flight_and_threads_change_nothing(string options)
    {
        var scenario = Dense(Pool + Sized(20, 4, 4) + "run.duration_ms=203 links.lifetime_ms=150 signaling.sidelink.jitter_ms=30 "
            + $"signaling.sidelink.loss=0.1 mobility.model=walk mobility.speed_mps=300 mobility.step_ms=3 {options}");
        var witness = new Witness(scenario);
        var counted = witness.Messages.Where(message => message.Counted && message.SentTti >= witness.Run.Timing.WarmupTtis).ToList();
        string DigestOn(int threads) => Emulator.Run(scenario.Set("run.replications=3"), new RunOptions { Threads = threads }).Digest;

        Assert.Multiple(() =>
        {
            Assert.That("sent delivered lost in_flight".Split(' ').Select(fate => witness.Results.Mean($"messages_{fate}")), Is.EqualTo(
                Enum.GetValues<MessageFate>().Select(fate => counted.Count(message => message.Fate == fate)).Prepend(counted.Count)));
            Assert.That(DigestOn(3), Is.EqualTo(DigestOn(1)));
        });
    }

    [Test]
    public void Ideal_mode_and_drops_have_no_pool()
    {
        var scenario = Dense("signaling.mode=ideal run.duration_ms=50 run.drops=5");
        var pooled = scenario.Set("signaling.sidelink.medium=pool");

        Assert.That((Emulator.Run(pooled).Digest, Emulator.Drops(pooled.Set("signaling.mode=protocol")).Digest),
            Is.EqualTo((Emulator.Run(scenario).Digest, Emulator.Drops(scenario).Digest)));
    }

    [Test]
    public void An_own_control_sees_the_true_age_of_each_report()
    {
        var ages = new List<double>();
        Emulator.Run(Parse(LoneLink, Lone + Sized(20, 2, 2)), new RunOptions { PowerControl = () => new AgeNoter(ages) });

        // Measured in TTI 19, sent in 20, and there after one TTI and 4 ms.
        Assert.That(ages.Skip(25).Take(21), Is.EqualTo(Enumerable.Range(6, 20).Append(6)));
    }

    [Test]
    public void An_own_control_that_builds_on_its_last_power_keeps_it_through_the_pool()
    {
        var results = Emulator.Run(Parse(LoneLink, Lone), new RunOptions { PowerControl = () => new PowerKeeper() });

        Assert.That(new[] { results.Mean("transmit_fraction"), results.Mean("mean_power_mw") }, Is.EqualTo(new[] { 0.8, 0.0625 }).Within(1e-9));
    }

    // Reports come every 10 ms and are 6 ms old on arrival either way, so only the pool's silence could tell the two apart.
    [Test]
    public void The_predictive_loop_does_as_well_as_on_equally_old_reports_without_a_pool()
    {
        var scenario = Parse(LoneLink, Lone + "power.scheme=sddpc power.update=predictive channel.fading=clarke run.duration_ms=40000 "
            + "run.warmup_ms=1000 signaling.report_period_ms=10");
        double Coverage(string options) => Emulator.Run(scenario.Set(options)).Mean("d2d_coverage");

        Assert.That(Coverage(Sized(10, 2, 2)),
            Is.EqualTo(Coverage("signaling.sidelink.medium=delay signaling.sidelink.delay_ms=6")).Within(0.03));
    }

    [Test]
    public void Every_scheme_runs_through_the_pool_under_every_path_loss([Values("random", "scheduled")] string selection)
    {
        List<string> models = ["power-law", "log-distance", "3gpp-d2d", "3gpp-v2v-urban", "3gpp-v2v-highway", "3gpp-uma", "3gpp-umi"];
        foreach (var (i, scheme) in PowerSchemes.All.Index())
        {
            var scenario = Dense(Pool + Sized(10, 2, 20) + $"signaling.pool.selection={selection} power.scheme={scheme} cell.sites=7 "
                + $"cell.radius_m=150 run.duration_ms=100 run.warmup_ms=50 signaling.pool.power_dbm=23 links.max_power_dbm=0 "
                + $"channel.d2d.model={models[i % models.Count]}");
            var results = Emulator.Run(scenario);

            Assert.That(results.Mean("report_delivery"), Is.GreaterThan(0.8), $"{scheme}");
            Assert.That(results.Mean("transmit_fraction"), Is.GreaterThan(0).And.AtMost(0.8), $"{scheme}");
        }
    }

    // Under a delay of 4 ms, a report that waits one more TTI for its subframe is still under way when the next is measured 5 ms later.
    [TestCase("signaling.pool.period_ms=5 signaling.pool.subframes=2", "a sidelink delay of 5 ms (the wait in the pool included)")]
    [TestCase("signaling.pool.period_ms=5 signaling.pool.subframes=2", "signaling.pool.period_ms to 6 or more")]
    [TestCase("signaling.pool.period_ms=6 signaling.pool.subframes=2", null)]
    [TestCase("signaling.sidelink.delay_ms=30", null)]
    [TestCase("signaling.link_timeout_ms=45", "reports can be 47 ms apart")]
    [TestCase("signaling.link_timeout_ms=47", null)]
    [TestCase("signaling.report_period_ms=20", "signaling.pool.period_ms (40) sets the pace")]
    [TestCase("signaling.report_period_ms=50", null)]
    public void Warnings_count_the_period(string options, string? words) => Assert.That(
        ScenarioRules.Check(Dense(Pool + $"power.scheme=sddpc power.update=two-way power.beta_max_db=6 power.beta_min_db=6 {options}"), timed: true).Texts(),
        words is null ? Is.Empty : Has.One.Contains(words));

    [TestCase(47, 40)]
    [TestCase(100, 40)]
    [TestCase(100, 15)]
    public void A_link_that_skips_reports_does_not_time_out(int timeoutMs, int periodMs) => Assert.That(
        new Witness(Parse(LoneLink, Lone + "power.scheme=sddpc run.duration_ms=5000 signaling.sync_period_ms=1000 signaling.sidelink.delay_ms=0 "
            + $"signaling.link_timeout_ms={timeoutMs} signaling.pool.period_ms={periodMs}")).States.Select(change => change.State),
        Is.EqualTo(new[] { LinkState.Maintaining }));

    [TestCase("signaling.pool.period_ms=8", "subframes (8) leaves no TTI of signaling.pool.period_ms (8) for data")]
    [TestCase("signaling.pool.period_ms=10.5", "must be a whole number of TTIs of 1 ms")]
    [TestCase("signaling.pool.subframes=1", "from 2 to 40")]
    [TestCase("signaling.pool.resource_blocks=101", "from 2 to 100")]
    public void A_pool_that_cannot_exist_is_refused(string options, string cause) =>
        Assert.That(() => Emulator.Run(Dense(Pool + options)), Throws.TypeOf<BadInputException>().With.Message.Contains(cause));

    [Test]
    public void An_event_that_makes_an_impossible_pool_is_refused_before_the_run() =>
        Assert.That(() => ScenarioRules.Check(Parse(Event(70, "signaling.pool.period_ms", 5), Pool), timed: true),
            Throws.TypeOf<BadInputException>().With.Message.Contains("at 70 ms, signaling.pool.subframes (8) leaves no TTI"));

    private static string Reference(string file) => Repository.PathOf($"tests/D2DEmu.Tests/Reference/{file}");

    private sealed class PowerKeeper : IPowerControl
    {
        public double PowerMw(in Observation link) => link.IsFirst ? 0.0625 : link.LastPowerMw;
    }

    private sealed class AgeNoter(List<double> ages) : IPowerControl
    {
        public double PowerMw(in Observation link)
        {
            ages.Add(link.ReportAgeMs);
            return 0.1;
        }
    }
}
