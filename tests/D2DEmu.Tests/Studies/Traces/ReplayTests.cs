using System.Globalization;
using System.Text.Json.Nodes;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class ReplayTests
{
    private static IEnumerable<string> Shipped => Directory.GetFiles(Repository.PathOf("scenarios"), "*.toml")
        .Append(Repository.PathOf("examples/logs.toml")).Select(path => Path.GetRelativePath(Repository.Root, path));

    [TestCaseSource(nameof(Shipped))]
    public void A_shipped_scenario_verifies_after_its_files_are_deleted(string scenario)
    {
        using var bench = new TraceBench();
        Directory.CreateDirectory(bench.Folder.PathOf("in"));
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(Repository.PathOf(scenario))!))
        {
            File.Copy(file, bench.Folder.PathOf($"in/{Path.GetFileName(file)}"));
        }

        var run = bench.Results("run", $"in/{Path.GetFileName(scenario)}", "--set", "run.replications=1", "--trace", "t.sqlite")
            .Succeeded();
        Directory.Delete(bench.Folder.PathOf("in"), recursive: true);
        var replay = bench.Replay("--verify").Succeeded();
        Assert.That(replay.Json.GetProperty("verified").GetBoolean(), Is.True);
        Assert.That(TraceBench.Figures(replay.Out), Is.EqualTo(TraceBench.Figures(run.Out)));
    }

    [TestCase("run.replications=3", "--threads", "3")]
    [TestCase("run.replications=1", "--set", "run.window_ms=250", "--set", "run.tti_ms=0.5")]
    [TestCase("cell.sites=7", "--set", "links.density_per_m2=1e-5")]
    [TestCase("power.scheme=centralized", "--trace-level", "full")]
    [TestCase("signaling.mode=ideal")]
    public void A_replay_writes_the_files_of_the_run_and_tracing_changes_none(string setting, params string[] more)
    {
        using var bench = new TraceBench();
        var run = bench.Record(["--set", setting, .. more]);
        var untraced = bench.Results("run", "run/scenario.toml", "--out", "untraced").Succeeded();
        var replay = bench.Replay("--verify").Succeeded();
        Assert.That(TraceBench.Figures(replay.Out), Is.EqualTo(TraceBench.Figures(run.Out)));
        Assert.That(run.Digest, Is.EqualTo(untraced.Digest));
        foreach (var name in Directory.GetFiles(bench.Folder.PathOf("run")).Select(Path.GetFileName).Except(["summary.json"]))
        {
            Assert.That(bench.Text($"replay/{name}"), Is.EqualTo(bench.Text($"run/{name}")).And.EqualTo(bench.Text($"untraced/{name}")),
                name);
        }
    }

    [Test]
    public void A_range_gives_what_a_run_with_that_warm_up_and_duration_gives()
    {
        using var bench = new TraceBench();
        bench.Record();
        var part = bench.Replay("--from-ms", "210", "--to-ms", "450").Succeeded();
        var run = bench.Results("run", "s.toml", "--set", "run.warmup_ms=200", "--set", "run.duration_ms=450", "--out", "short")
            .Succeeded();
        Assert.That(part.Error, Does.Contain("cover 200 to 450 ms"));
        Assert.That(part.Digest, Is.EqualTo(run.Digest));
        foreach (var metric in Metrics.Radio.Select(metric => metric.Name).Append("messages_sent"))
        {
            Assert.That(part.Mean(metric), Is.EqualTo(run.Mean(metric)).Within(1e-9).Percent, metric);
        }

        Assert.That(bench.Csv("replay/timeseries.csv").Skip(1), Is.EqualTo(bench.Csv("run/timeseries.csv")[5..10]));
        Assert.That(bench.Text("replay/coverage.csv"), Is.EqualTo(bench.Text("short/coverage.csv")));

        // Positions are those of the window's end, which the shorter run does not reach.
        var expected = bench.Csv("short/links.csv")
            .Where(row => row[3] is "" or "released_ms" || double.Parse(row[3], CultureInfo.InvariantCulture) > 200);
        Assert.That(bench.Csv("replay/links.csv").Select(row => row[..4].Concat(row[9..])),
            Is.EqualTo(expected.Select(row => row[..4].Concat(row[9..]))));
    }

    [TestCase("UPDATE periods SET digest = printf('%032d', 0) WHERE replication = 1 AND time_ms >= 250", 1, 250)]
    [TestCase("UPDATE meta SET value = replace(value, 'at_ms = 320', 'at_ms = 420')", 0, 300)]
    public void Verify_names_the_first_window_that_differs(string tampering, int replication, int fromMs)
    {
        using var bench = new TraceBench();
        bench.Record();
        bench.Tamper(tampering);
        var verify = bench.Replay("--verify");
        Assert.That(verify.ExitCode, Is.EqualTo(1));
        Assert.That(verify.Error, Does.Contain($"window from {fromMs} to {fromMs + 50} ms of replication {replication}"));
        Assert.That(verify.Json.GetProperty("verified").GetBoolean(), Is.False);
    }

    [Test]
    public void A_trace_of_another_version_says_so_wherever_it_is_simulated_again()
    {
        using var bench = new TraceBench();
        var recorded = bench.Record("--set", "run.replications=1");
        Assert.That(bench.Replay("--set", "power.mu=0.001").Succeeded().Error, Does.Not.Contain("version"));
        bench.Tamper("UPDATE meta SET value = '0.9.0' WHERE key = 'version'");
        Assert.That(bench.Replay("--verify").Succeeded().Error, Does.Not.Contain("0.9.0"));
        Assert.That(bench.Replay("--set", "power.mu=0.001").Succeeded().Error,
            Does.Contain("some of the change may come from the version"));

        bench.Tamper("UPDATE meta SET value = replace(value, 'at_ms = 320', 'at_ms = 420')");
        var verify = bench.Replay("--verify");
        Assert.That((verify.ExitCode, verify.Digest), Is.EqualTo((1, recorded.Digest)));
        Assert.That(verify.Error, Does.Contain("only 0.9.0 can tell whether the trace is sound"));
    }

    [Test]
    public void Set_gives_the_run_of_the_changed_scenario_beside_the_recorded_one()
    {
        using var bench = new TraceBench();
        var recorded = bench.Record();
        bench.Folder.Write("delays.csv", "delay_ms\n3\n30\n12\n");
        string[] changes = ["--set", "power.scheme=dppc", "--set", "signaling.downlink.delay_log=delays.csv"];
        var (varied, fresh) =
            (bench.Replay([.. changes, "--trace", "new.sqlite"]).Succeeded(), bench.Results(["run", "s.toml", .. changes]).Succeeded());
        Assert.That(varied.Digest, Is.EqualTo(fresh.Digest).And.Not.EqualTo(recorded.Digest));
        Assert.That(varied.Json.GetProperty("change").GetProperty("d2d_coverage").GetProperty("mean").GetDouble(),
            Is.EqualTo(fresh.Mean("d2d_coverage") - recorded.Mean("d2d_coverage")));
        File.Delete(bench.Folder.PathOf("delays.csv"));
        Assert.That(bench.Results("replay", "new.sqlite", "--verify").Succeeded().Digest, Is.EqualTo(fresh.Digest));
    }

    [Test]
    public void What_was_typed_fires_again_and_a_new_run_stops_where_the_console_quit()
    {
        using var bench = new TraceBench();
        bench.Folder.Write("delays.csv", "delay_ms\n3\n30\n12\n");
        var typing =
            bench.Tool with { Input = "until 130\nset signaling.sidelink.delay_log=delays.csv\nmove cue0 10 10\nuntil 333\nquit\n" };
        var console = typing.Run("console", "s.toml", "--trace", "t.sqlite", "--out", "run", "--json", "--no-report").Succeeded();
        var other = bench.Results("run", "run/scenario.toml", "--set", "power.scheme=dppc").Succeeded();
        File.Delete(bench.Folder.PathOf("delays.csv"));
        Assert.That(bench.Query("SELECT time_ms, typed FROM events"), Is.EqualTo(new double[][] { [130, 1], [130, 1], [320, 0] }));
        Assert.That(bench.Replay("--verify").Succeeded().Digest, Is.EqualTo(console.Digest));
        Assert.That(bench.Replay("--set", "power.scheme=dppc").Succeeded().Digest, Is.EqualTo(other.Digest));
    }

    [Test]
    public void A_controller_is_not_needed_to_verify_its_run_even_if_it_died()
    {
        using var bench = new TraceBench();
        var scenario = ScenarioFile.Load(bench.Folder.PathOf("s.toml"));
        Results results;
        using (var writer = new TraceWriter(new TraceRequest(bench.Folder.PathOf("t.sqlite"), "t.sqlite"), scenario))
        {
            results = Emulator.Run(scenario,
                writer.Attach(new RunOptions { Threads = 1, Controller = index => new Dice(index == 2 ? 410 : 1000) }));
        }

        var verify = bench.Replay("--verify").Succeeded();
        Assert.That(verify.Digest, Is.EqualTo(results.Digest));
        Assert.That(verify.Error, Does.Contain("partial").And.Contain("it died"));
        var refused = bench.Replay("--set", "power.target_db=3");
        Assert.That((refused.ExitCode, refused.Error.Contains("power.scheme", StringComparison.Ordinal)), Is.EqualTo((2, true)));
        Assert.That(bench.Replay("--set", "power.scheme=dppc").Succeeded().Error,
            Does.Contain("takes the place of the recorded controller"));
        bench.Tamper("UPDATE decision_rows SET power_mw = power_mw / 2 WHERE replication = 0 AND time_ms >= 100");
        Assert.That(bench.Replay("--verify").Error, Does.Contain("window from 100 to 150 ms of replication 0"));
    }

    [Test]
    public void The_report_of_a_full_trace_shows_the_timeline_of_the_run()
    {
        using var bench = new TraceBench();
        bench.Tool.Run("run", "s.toml", "--set", "run.replications=1", "--trace", "t.sqlite", "--trace-level", "full", "--out", "run")
            .Succeeded();
        bench.Tool.Run("replay", "t.sqlite", "--out", "replay").Succeeded();
        Assert.That(Timeline("replay", "frames"), Is.EqualTo(Timeline("run", "frames")));
        Assert.That(Histories("replay"), Is.EqualTo(Histories("run")).And.Not.Empty);

        JsonNode Root(string folder) =>
            JsonNode.Parse(bench.Text($"{folder}/report.html").Split("id=\"timeline\">")[1].Split("</script>")[0])!;

        string Timeline(string folder, string part) => Root(folder)[part]!.ToJsonString();

        // Messages that end in one TTI may come in another order.
        List<string> Histories(string folder) => Root(folder) is var root
            ? [.. root["histories"]!.AsArray().SelectMany(history => history!["closeUps"]!.AsArray()
                .Select(closeUp => $"{closeUp!["ttis"]!.ToJsonString()} " + string.Join(';', closeUp["messages"]!.AsArray().Chunk(3)
                    .Select(message => $"{root["messages"]![(int)message[0]!]} {message[1]} {message[2]}").Order(StringComparer.Ordinal)))
                .Prepend($"{history["name"]} {history["spans"]!.ToJsonString()}"))]
            : [];
    }

    /// <summary>Picks powers that nothing in the scenario could repeat.</summary>
    private sealed class Dice(int lastTti) : IController
    {
        private readonly Random random = new(lastTti);

        public void Decide(IRunView run, ReadOnlySpan<Link> links, Span<Decision> decisions)
        {
            for (var i = 0; i < links.Length; i++)
            {
                var powerMw = random.GetItems([0, 0, 0.01f, 0.01f, 7, random.NextSingle() / 10], 1)[0];
                decisions[i] = new Decision(powerMw, random.Next(3) == 0 ? random.Next(2) : null);
            }

            if (run.Now == lastTti)
            {
                throw new RunStoppedException("it died.");
            }
        }

        public void Dispose()
        {
        }
    }
}
