using System.Text.Json;

namespace D2DEmu.Tests;

/// <summary>The parts that <c>why</c> names must add up to the SINR which a full trace has recorded.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class WhyAgreementTests
{
    private const string Short = "run.replications=2 run.duration_ms=150 run.warmup_ms=0 run.window_ms=50";

    [TestCase("power.scheme=dppc channel.fading=iid")]
    [TestCase("channel.fading=static channel.shadowing_db=8 run.tti_ms=0.5")]
    [TestCase("channel.doppler_hz=200 power.update=predictive")]
    [TestCase("channel.doppler_hz=auto channel.estimation_error=0.1 power.scheme=edppc")]
    [TestCase("channel.fading_per_resource=true cell.cues=3 cell.allocation=sensing cell.sensing_period_ms=15")]
    [TestCase("power.scheme=centralized cell.cues=2")]
    [TestCase("power.scheme=matching cell.cues=6 channel.fading_per_resource=true links.max_power_mw=10")]
    [TestCase("power.scheme=wmmse signaling.mode=ideal")]
    [TestCase("packets.traffic=poisson packets.period_ms=3 signaling.sidelink.medium=pool power.scheme=tpc")]
    [TestCase("cell.sites=7 cell.wrap_around=true links.density_per_m2=1e-5")]
    [TestCase("channel.d2d.model=3gpp-d2d channel.enb.model=3gpp-uma channel.enb.gain_db=14 "
        + "cell.cue_control=fractional channel.enb_noise_figure_db=5")]
    [TestCase("cell.relay=true links.mode_selection=loss links.mode_bias_db=-25 cell.cues=2 signaling.mode=ideal")]
    [TestCase("cell.relay=true links.mode_selection=loss links.mode_bias_db=-25 packets.traffic=poisson signaling.start=warm")]
    [TestCase("channel.interference=approximate cell.sites=7 cell.cues=2 channel.shadowing_db=6")]
    [TestCase("channel.interference=approximate cell.radius_m=900 links.density_per_m2=3e-4 channel.fading=iid "
        + "run.duration_ms=50 signaling.start=warm")]
    public void Random_links_and_times_agree_with_a_full_trace(string settings)
    {
        using var bench = new TraceBench(TraceBench.Busy[..TraceBench.Busy.IndexOf("[[event]]", StringComparison.Ordinal)]);
        bench.Record(["--trace-level", "full", .. $"{Short} {settings}".Split(' ').SelectMany(setting => new[] { "--set", setting })]);

        var answers = AssertAgreement(bench);

        var interferers = answers.SelectMany(why => why.GetProperty("interferers").EnumerateArray()).ToList();
        Assert.That(interferers.Any(other => other.GetProperty("kind").GetString() == "area"),
            Is.EqualTo(settings.Contains("=approximate")));
    }

    [TestCase(typeof(DppcPlugin.Dppc), "your own controller")]
    [TestCase(typeof(EnbPlugin.QuietestCue), "your own algorithm at the eNB")]
    public void A_controller_s_trace_agrees_and_names_the_controller(Type plugin, string rule)
    {
        using var bench = new TraceBench();
        bench.Record("--trace-level", "full", "--set", "run.replications=1", "--set", "run.duration_ms=300", "--set", "power.scheme=wmmse",
            "--plugin", plugin.Assembly.Location, "--plugin-type", plugin.Name);

        Assert.That(AssertAgreement(bench).Select(why => why.GetProperty("rule").GetString()), Has.Some.StartWith(rule));
    }

    /// <summary>The pinned scenarios mix all features, with events. Explaining their senders must leave the run alone.</summary>
    [Test]
    public void Every_sender_of_random_scenarios_adds_up()
    {
        var causes = PinnedFeatures.Make().Where((_, index) => index % 4 == 0).AsParallel().SelectMany(pin =>
        {
            var (scenario, auditor) = (Setup.Parse(pin.Toml, $"{pin.Options} run.replications=1"), new Auditor(pin.Name));
            var options = new RunOptions { Threads = 1 };
            options = pin.HasController ? options with { PowerControl = () => new PinnedScenarios.Stepper() } : options;
            var digest = Emulator.Run(scenario, options with { Observers = _ => [auditor] }).Digest;
            return auditor.Findings.Append(digest == Emulator.Run(scenario, options).Digest
                ? "same digest" : $"fault: {pin.Name}'s digest");
        }).ToHashSet();

        Assert.That(causes.Where(finding => finding.StartsWith("fault", StringComparison.Ordinal)).Take(10), Is.Empty);
        Assert.That(causes,
            Is.SupersetOf(new[] { Cause.Covered, Cause.DeepFade, Cause.NoTurn, Cause.Pool, Cause.Idle }.Select(cause => $"{cause}")));
    }

    private static List<JsonElement> AssertAgreement(TraceBench bench)
    {
        var random = new Random(5);
        List<JsonElement> answers = [];
        foreach (var kind in new[] { "role = 'link' AND power_mw > 0", "role = 'link' AND sinr < 1", "role = 'link' AND in_cell",
            "role = 'cue'" })
        {
            var rows = bench.Query($"SELECT replication, time_ms, link, power_mw, sinr_db FROM samples WHERE {kind}");
            if (rows.Count == 0)
            {
                continue;
            }

            var row = rows[random.Next(rows.Count)];
            var why = bench.Tool.Run("why", "t.sqlite", "--replication", $"{row[0]}", "--at-ms", FormattableString.Invariant($"{row[1]}"),
                $"--link={row[2]}", "--json").Succeeded().Json;
            answers.Add(why);
            if (row[4] is not double sinrDb)
            {
                // The trace has a relayed pair as silent.
                Assert.That(why.GetProperty("sinr_db").ValueKind == JsonValueKind.Null || why.GetProperty("relayed").GetBoolean(),
                    $"{why}");
                continue;
            }

            var heardMw =
                why.GetProperty("interferers").EnumerateArray().Select(other => other.GetProperty("received_mw").GetDouble()).ToList();
            Assert.That(heardMw, Is.Ordered.Descending);
            Assert.That(why.GetProperty("power_mw").GetDouble(), Is.EqualTo((double)row[3]).Within(1e-4).Percent);
            Assert.That(why.GetProperty("sinr_db").GetDouble(), Is.EqualTo(sinrDb).Within(1e-4));
            var sinr = why.GetProperty("signal_mw").GetDouble() / (why.GetProperty("noise_mw").GetDouble() + heardMw.Sum());
            Assert.That(10 * Math.Log10(sinr), Is.EqualTo(sinrDb).Within(1e-4), $"{why}");
        }

        Assert.That(answers, Has.Count.GreaterThan(2));
        return answers;
    }

    private sealed class Auditor(string scenario) : RunObserver
    {
        private IRunView run = null!;

        public HashSet<string> Findings { get; } = [];

        public override void Started(IRunView replication) => run = replication;

        public override void TtiMeasured()
        {
            foreach (var why in run.Now % 13 == 0 ? Sender.AllOf(run).Take(20).Concat(Sender.AllOf(run).TakeLast(3)) : [])
            {
                Audit(new Explanation(why, run.Now));
            }
        }

        private void Audit(Explanation why)
        {
            var sum = Math.Min(why.SignalMw / (why.NoiseMw + why.InterferenceMw), RadioChannel.HighestSinr);
            var isRight = (why.Sinr is not { } sinr || Math.Abs((sum / sinr) - 1) < 1e-4) && !ExplanationText.Of(why).Contains("NaN");
            Findings.Add(isRight ? $"{why.Verdict.Cause}" : $"fault: {scenario}, {sum} for {why.Sinr}\n{ExplanationText.Of(why)}");
        }
    }
}
