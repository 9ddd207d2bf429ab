using System.Diagnostics;
using Trace = D2DEmu.Studies.Trace;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class PartialTraceTests
{
    private static readonly string[] Endless =
        ["run", "s.toml", "--set", "run.duration_ms=5e7", "--set", "run.replications=1", "--no-report"];

    [Test]
    public void A_growing_trace_holds_every_window_that_was_committed()
    {
        using var bench = new TraceBench();
        var scenario = ScenarioFile.Load(bench.Folder.PathOf("s.toml")).With("run.replications", 1L).With("run.window_ms", 100);
        var (path, seen) = (bench.Folder.PathOf("t.sqlite"), new List<(int EndTti, Results Replayed)>());
        using var writer = new TraceWriter(new TraceRequest(path, "t.sqlite"), scenario);
        var whole = Emulator.Run(scenario, new RunOptions { Observers = index => [writer.Observer(index), new AfterPeriod(Look)] });

        Assert.That(seen.Select(state => state.Replayed.Series.Count).Distinct(), Is.SupersetOf(Enumerable.Range(1, 6)));
        foreach (var (endTti, replayed) in seen)
        {
            Assert.That(replayed.Series.Select(window => window.Tally.Sums.ToArray()),
                Is.EqualTo(whole.Series.Take(endTti / 100).Select(window => window.Tally.Sums.ToArray())));
        }

        void Look(Period period)
        {
            writer.Queue.Commit(new RowBatch());
            using var trace = Trace.Open(path, "t.sqlite");
            seen.Add((period.EndTti, Replay.Of(trace)));
        }
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_finished_trace_is_one_file_without_a_log_even_if_a_reader_had_it_open([Values] bool isWatched)
    {
        using var bench = new TraceBench();
        var (scenario, path) = (ScenarioFile.Load(bench.Folder.PathOf("s.toml")), bench.Folder.PathOf("traces/t.sqlite"));
        Results results;
        Trace? watcher;
        using (var writer = new TraceWriter(new TraceRequest(path, "t.sqlite"), scenario))
        {
            watcher = isWatched ? Trace.Open(path, "t.sqlite") : null;
            results = Emulator.Run(scenario, writer.Attach(new RunOptions { Threads = 1 }));
        }

        watcher?.Dispose();
        Assert.That(TraceBench.Query(path, "PRAGMA journal_mode; PRAGMA integrity_check").Select(row => row[0]), Is.EqualTo(["delete", "ok"]));
        Assert.That(bench.Results("replay", path).Succeeded().Digest, Is.EqualTo(results.Digest));
        Assert.That(Directory.GetFiles(bench.Folder.PathOf("traces")), Is.EqualTo([path]));
    }

    [TestCase(0, "default")]
    [TestCase(200_000, "default")]
    [TestCase(2_500_000, "full")]
    public void A_killed_run_leaves_a_trace_that_replays_and_is_not_changed_by_that(int bytes, string level)
    {
        using var bench = new TraceBench();
        var file = new FileInfo(bench.Folder.PathOf("traces/t.sqlite"));
        using (var process = bench.Tool.Start([.. Endless, "--trace", file.FullName, "--trace-level", level]))
        {
            SpinWait.SpinUntil(() => process.HasExited
                || new FileInfo(file.FullName) is { Exists: true, Length: var length } && length > bytes, TimeSpan.FromMinutes(3));
            process.Kill();
            process.WaitForExit();
        }

        var before = File.ReadAllBytes(file.FullName);
        var replay = bench.Tool.Run("replay", file.FullName, "--verify", "--out", "replay").Succeeded();
        Assert.That(replay.Error, Does.Contain("partial"));
        Assert.That(File.ReadAllBytes(file.FullName).SequenceEqual(before), Is.True);
        Assert.That(TraceBench.Query(file.FullName, "PRAGMA integrity_check")[0][0], Is.EqualTo("ok"));

        // The log of the killed run must not get into a trace that takes its name.
        var digest = bench.Record("--set", "run.replications=1").Digest;
        File.Copy(bench.Folder.PathOf("t.sqlite"), file.FullName, overwrite: true);
        Assert.That(bench.Results("replay", file.FullName).Succeeded().Digest, Is.EqualTo(digest));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_run_that_cannot_write_any_more_stops_and_its_trace_replays()
    {
        using var bench = new TraceBench();
        var start = new ProcessStartInfo("sh", ["-c", "trap '' XFSZ; ulimit -f 3000; exec \"$@\"", "sh",
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            CommandLine.ToolPath, .. Endless, "--trace", "t.sqlite", "--out", "run"])
        {
            WorkingDirectory = bench.Folder.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // The runtime maps its code through a file, which the limit would hit first.
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        using var process = Process.Start(start)!;
        var run = bench.Tool.Finish(process);
        Assert.That((run.ExitCode, run.Error.Contains("cannot write t.sqlite", StringComparison.Ordinal)), Is.EqualTo((1, true)),
            run.Error);
        Assert.That(bench.Query("PRAGMA integrity_check")[0][0], Is.EqualTo("ok"));
        Assert.That(bench.Replay("--verify").Succeeded().Error, Does.Contain("partial"));
        Assert.That(bench.Text("run/timeseries.csv"), Does.StartWith(bench.Text("replay/timeseries.csv")));
        Assert.That(bench.Csv("replay/timeseries.csv"), Has.Count.GreaterThan(1));
    }

    private sealed class AfterPeriod(Action<Period> act) : ResultObserver
    {
        public override void PeriodClosed(Period period) => act(period);
    }
}
