using System.Text.RegularExpressions;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>What must hold of every valid scenario, tried on seeded random ones that lean toward the extremes.</summary>
[Parallelizable(ParallelScope.All)]
public class AnyScenarioTests
{
    private static readonly string[] Choices =
    [
        "power.scheme=dppc,edppc,sddpc,sddpc,on-off,max-power,open-loop,centralized,wmmse,fplinq,flashlinq,itlinq,tpc,"
            + "matching,reliable-matching",
        "power.update=raise-only,two-way,delay-compensated,predictive",
        "power.start=min,dppc,edppc", "power.target_db=-60,18,60", "power.margin=0,100", "power.mu=1e-12,1e6", "power.g_min_db=-inf,100",
        "power.tolerance_db=0,30", "power.compensation=0,1", "power.p0_dbm=-200,60", "cell.allocation=random,balanced,one-to-one",
            "cell.cues=1,9",
        "cell.sites=7", "cell.wrap_around=false", "cell.radius_m=1,60", "cell.guard_m=0", "cell.cue_power_mw=1e-12,1e6",
            "cell.hysteresis_m=0",
        "links.density_per_m2=0,1e-7", "links.distance=fixed", "links.lifetime_ms=1,40", "links.max_power_mw=0.0002,1e6",
            "links.min_power_mw=1e-15",
        "links.max_range_m=5.001,10000", "channel.path_loss_exponent=2.000001,3,8", "channel.noise_dbm=-inf,60",
            "channel.fading=iid,static,none",
        "channel.doppler_hz=0,auto,100000", "channel.estimation_error=0.5,1", "channel.shadowing_db=20", "channel.interference=approximate",
        "signaling.mode=ideal", "signaling.start=warm,warm", "signaling.distance=exact", "signaling.density=configured",
            "signaling.timeout_ms=1,7,inf", "signaling.link_timeout_ms=3,inf", "signaling.grant_timeout_ms=3", "signaling.census_timeout_ms=3",
        "signaling.report_period_ms=1,1.5,1e9", "signaling.sync_period_ms=1,1e9", "signaling.location_period_ms=1,1e9",
            "signaling.broadcast_period_ms=1,1e9",
        "signaling.location_error_m=100000", "signaling.report_error_db=30", "signaling.sidelink.loss=0.5,1",
            "signaling.downlink.loss=0.5,1",
        "signaling.uplink.loss=0.5,1", "signaling.sidelink.burst_length=1e6", "signaling.sidelink.delay_ms=0,1e9",
            "signaling.uplink.delay_ms=0,1e9",
        "signaling.downlink.jitter_ms=9,1e9", "signaling.uplink.jitter_ms=20", "signaling.sidelink.jitter_ms=9",
            "mobility.model=walk,waypoint",
        "mobility.speed_mps=0,1000", "mobility.drift_mps=1000", "mobility.step_ms=1,1e9", "run.tti_ms=0.5", "run.warmup_ms=33",
            "run.window_ms=1,7",
        "run.replications=2", "power.cue_weight=0,1e6", "power.tpc_margin_db=-30,30",
        "signaling.sidelink.medium=pool", "signaling.pool.period_ms=9,13,1e9", "signaling.pool.subframes=2,5",
        "signaling.pool.resource_blocks=2,3,100", "signaling.pool.selection=scheduled", "signaling.pool.power_dbm=-150,60",
        "channel.d2d.model=log-distance,3gpp-d2d,3gpp-v2v-urban,3gpp-umi", "channel.enb.model=log-distance,3gpp-uma,3gpp-v2v-highway",
        "channel.d2d.los=always,never", "channel.d2d.gain_db=-100,60", "channel.enb.gain_db=-100,60", "channel.carrier_ghz=0.001,1000",
        "channel.d2d.shadowing_distance_m=0.1,100000", "channel.enb.shadowing_db=0,20", "channel.enb_noise_figure_db=0,60",
        "links.count=0", "cell.cue_control=fractional", "cell.cue_p0_dbm=-200,60", "cell.target_db=-60,60", "power.open_loop_loss=enb",
        "channel.fading_per_resource=true", "cell.allocation=greedy,sensing,sensing", "cell.sensing_period_ms=1,9,1e9",
        "links.mode_selection=loss,cellular,direct", "links.mode_bias_db=-300,-20,300", "links.mode_hysteresis_db=0,100", "cell.relay=true",
        "channel.fading_per_resource=true",
        "power.outage=1e-8,0.99", "cell.min_rate_bps_hz=0,50",
        "signaling.uplink.rate_bps=1e-9,50000,1e15,inf", "signaling.downlink.rate_bps=1e-9,20000,1e15,inf",
    ];

    private const string OnTopOfEachOther =
        "link = [{ tx = [0, 0], rx = [0, 0] }, { tx = [0, 0], rx = [0, 0] }, { tx = [1e8, 0], rx = [-1e8, 0] }]\n";

    private static IEnumerable<int> Seeds =>
        Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("D2DEMU_SCENARIOS"), out var count) ? count / 25 : 12);

    [TestCaseSource(nameof(Seeds))]
    public void Results_are_finite_and_powers_stay_within_their_bounds(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 25; trial++)
        {
            var (toml, options) = Invent(random);
            options = Regex.IsMatch(toml + options, "itlinq|matching") ? options.Replace("noise_dbm=-inf", "noise_dbm=-200") : options;
            options = toml.Contains("cell.allocation", StringComparison.Ordinal) ? options.Replace("one-to-one", "balanced") : options;
            if (PowerSchemes.All.Any(scheme => scheme.Make(Scenario.Default) is CentralScheme && (toml + options).Contains(scheme.Name)))
            {
                (toml, options) = (toml.Replace("\"sensing\"", "\"greedy\""), options.Replace("=sensing", "=greedy"));
            }

            Assert.DoesNotThrow(() => Check(Parse(toml, options)), $"{toml}\n{options}");
        }
    }

    [TestCase("links.placement=freeway links.count=9 mobility.speed_mps=9")]
    [TestCase("links.layouts=examples/layouts.csv")]
    public void The_same_holds_on_a_freeway_and_on_layouts(string placement)
    {
        var (random, valid) = (new Random(7), 0);
        for (var trial = 0; trial < 40; trial++)
        {
            var (toml, options) = Invent(random);
            try
            {
                Check(Parse(toml, $"{options} {placement}"));
                valid++;
            }
            catch (BadInputException)
            {
                // Many choices cannot go with these, and a refusal is the right answer.
            }
        }

        Assert.That(valid, Is.GreaterThan(5));
    }

    [Test]
    public void An_empty_cell_has_no_d2d_figures()
    {
        var results = Emulator.Run(Dense("links.density_per_m2=0 cell.cues=1 channel.noise_dbm=-inf run.duration_ms=50"));

        Assert.Multiple(() =>
        {
            Assert.That(results.Metrics["d2d_coverage"], Is.EqualTo(new Estimate(null, null, null)));
            Assert.That(new[] { results.Mean("cellular_coverage"), results.Mean("sum_rate_bps_hz"), results.Mean("links") },
                Is.EqualTo(new[] { 1, 0, 0 }));
        });
    }

    [TestCase("")]
    [TestCase("cell.cues=1 power.target_db=9 power.tolerance_db=0")]
    public void Every_link_that_centralized_control_admits_is_covered(string options)
    {
        var scenario = Dense($"power.scheme=centralized run.drops=200 signaling.mode=ideal run.duration_ms=40 {options}");
        var alone = scenario.Set("links.density_per_m2=0");

        Assert.Multiple(() =>
        {
            Assert.That(new[] { Emulator.Drops(scenario).Mean("d2d_coverage"), Emulator.Run(scenario).Mean("d2d_coverage") },
                Is.All.EqualTo(1));
            Assert.That(Emulator.Drops(scenario).Mean("cellular_coverage"), Is.EqualTo(Emulator.Drops(alone).Mean("cellular_coverage")));
        });
    }

    private static (string Toml, string Options) Invent(Random random)
    {
        string Pick(string choice) => choice.Split('=') is [var key, var values] ? $"{key}={random.GetItems(values.Split(','), 1)[0]}" : "";
        var options = Choices.Where((_, i) => i < 2 || random.Next(5) == 0).Select(Pick);
        var live = Choices.Where(
            choice => Settings.Find(choice.Split('=')[0], default).Live && !choice.Contains("one-to-one", StringComparison.Ordinal));
        var events = random.GetItems(live.ToArray(), random.Next(4)).Select(choice => Pick(choice).Split('='))
            .Select(change =>
                Event(random.Next(60), change[0], Overrides.ParseValue(change[1], default) is string ? $"\"{change[1]}\"" : change[1]));
        return ((random.Next(4) == 0 ? OnTopOfEachOther : "") + string.Concat(events),
            $"run.seed={random.Next()} run.duration_ms=60 run.drops=3 links.density_per_m2=1e-5 {string.Join(' ', options)}");
    }

    private static void Check(Scenario scenario)
    {
        var timed = Emulator.Run(scenario, new RunOptions { Threads = 1, Observers = _ => [new Bounds()] });
        var plain = Emulator.Run(scenario, new RunOptions { Threads = 1, FastPath = false });
        Assert.That((plain.Digest, plain.Total.Sums.SequenceEqual(timed.Total.Sums)), Is.EqualTo((timed.Digest, true)), "the fast path");
        foreach (var results in new[] { timed, Emulator.Drops(scenario, new RunOptions { Threads = 1 }) })
        {
            Assert.That(results.Total.Sums.ToArray().All(sum => double.IsFinite(sum) && sum >= 0));
            Assert.That(results.Reported.Where(metric => metric.IsShare).All(metric => !(metric.Of(results.Total) > 1)));
            Assert.That(results.Histogram.D2D.Sum(), Is.EqualTo(results.Total[Counter.Transmissions]));
        }

        Assert.That(Enum.GetValues<LinkState>().Sum(state => timed.Total[Tally.TtisIn(state)]), Is.EqualTo(timed.Total[Counter.LinkTtis]));
    }

    private sealed class Bounds : RunObserver
    {
        private IRunView run = null!;

        public override void Started(IRunView replication) => run = replication;

        public override void TtiMeasured()
        {
            foreach (var link in run.Links)
            {
                var (powerMw, sinr) = (run.World.Channel.Pairs.PowerMw[link.Slot], run.World.Channel.Pairs.Sinr[link.Slot]);
                var (least, most) = ((float)run.Rules.Power.MinPowerMw, (float)run.Rules.Power.MaxPowerMw);
                var fine = link.State switch
                {
                    _ when run.IsPoolTti => powerMw == 0,
                    LinkState.Maintaining => powerMw >= least && powerMw <= most,
                    LinkState.Active => powerMw > 0 && powerMw <= most,
                    _ => powerMw == 0,
                };
                if (!fine || !float.IsFinite(sinr) || sinr < 0)
                {
                    throw new InvalidOperationException($"{link.Name} is {link.State} at {powerMw} mW with SINR {sinr} in TTI {run.Now}.");
                }
            }
        }
    }
}
