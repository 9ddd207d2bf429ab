using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json;

namespace D2DEmu.Tests;

/// <summary>Traces, folders and unfinished sweeps that the released tools wrote, through record.sh.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class ReleasedFileTests
{
    private const string Timed = "--vary power.target_db=0,3 --set run.replications=8", Drops = "--vary power.target_db=0,3 --drops";

    private const string Packets =
        "--vary packets.traffic=none,periodic --set run.replications=8 --set links.count=4 --set links.max_power_dbm=0";

    [TestCase("1.0.0", "run", "control_bits_per_s", "pool_overhead")]
    [TestCase("1.1.0", "run", null, null)]
    [TestCase("1.1.0", "fixed", "arrived in the warm-up.", "harq_stall_fraction")]
    [TestCase("1.1.0", "adaptive", "link adaptation could wind up", "harq_stall_fraction")]
    public void A_trace_replays_with_its_recorded_figures(string version, string name, string? note, string? unknown)
    {
        using var bench = Unpack(version);
        var (replay, run) = (bench.Results("replay", $"{name}.sqlite", "--out", "replay").Succeeded(), Summary(bench, name));

        Assert.That(replay.Digest, Is.EqualTo(run.Digest));
        foreach (var metric in run.Json.GetProperty("metrics").EnumerateObject())
        {
            Assert.That(Mean(replay, metric.Name).GetRawText(), Is.EqualTo(Mean(run, metric.Name).GetRawText()), metric.Name);
        }

        var notes = replay.Json.GetProperty("warning_details").EnumerateArray()
            .Where(warning => warning.GetProperty("code").GetString() == "old-figures").Select(warning => $"{warning.GetProperty("text")}");
        Assert.That(notes, note is null ? Is.Empty : Has.One.Contains(note));
        Assert.That(unknown is null || Mean(replay, unknown).ValueKind == JsonValueKind.Null, unknown);
        Assert.That(ChannelMetrics.All.Select(metric => Mean(replay, metric.Name).ValueKind), Is.All.EqualTo(JsonValueKind.Null));
    }

    [TestCase("1.0.0", "run", 0, "identical in each of its 4 windows.\n")]
    [TestCase("1.1.0", "run", 0, "identical in each of its 4 windows.\n")]
    [TestCase("1.1.0", "fixed", 0, "leaves out the sums of goodput_bits")]
    [TestCase("1.1.0", "adaptive", 1, "Link adaptation has been corrected")]
    public void A_trace_verifies_or_the_verdict_names_the_correction(string version, string name, int exitCode, string verdict)
    {
        using var bench = Unpack(version);
        var outcome = bench.Tool.Run("replay", $"{name}.sqlite", "--verify", "--out", "replay");
        Assert.That(outcome.Out + outcome.Error, Does.Contain(verdict));
        Assert.That(outcome.ExitCode, Is.EqualTo(exitCode));
    }

    [TestCase("1.0.0")]
    [TestCase("1.1.0")]
    public void An_export_has_the_columns_that_were_recorded(string version)
    {
        using var bench = Unpack(version);
        foreach (var name in (string[])["periods", "links", "warnings", "messages", "link_periods", "decisions"])
        {
            var recorded = TraceBench.Query(bench.Folder.PathOf("run.sqlite"), $"SELECT name FROM pragma_table_info('{name}')");
            Assert.That(bench.Tool.Run("export", "run.sqlite", "--table", name).Succeeded().Out.Split('\n')[0].Split(','),
                Is.EqualTo(recorded.Select(row => row[0])), name);
        }
    }

    [TestCase("1.0.0")]
    [TestCase("1.1.0")]
    public void The_timeouts_of_a_trace_follow_again(string version)
    {
        using var bench = Unpack(version);
        string[] changes = ["--set", "signaling.timeout_ms=30", "--set", "signaling.sidelink.loss=1"];
        Assert.That(bench.Results(["replay", "run.sqlite", "--out", "varied", .. changes]).Succeeded().Digest,
            Is.EqualTo(bench.Results(["run", "s.toml", "--out", "fresh", .. changes]).Succeeded().Digest));
    }

    [TestCase("1.0.0", "run")]
    [TestCase("1.1.0", "run")]
    [TestCase("1.1.0", "fixed")]
    public void The_scenario_of_a_folder_repeats_its_run_and_the_folder_can_be_replaced(string version, string name)
    {
        using var bench = Unpack(version);
        var digest = Summary(bench, name).Digest;
        Assert.That(bench.Results("run", $"{name}/scenario.toml", "--out", "again").Succeeded().Digest, Is.EqualTo(digest));
        bench.Results("run", "s.toml", "--out", name).Succeeded();
    }

    [TestCase("1.0.0", "killed", Timed, "Doing 12 stored pieces again, since that version did not keep the sums behind")]
    [TestCase("1.0.0", "drops", Drops, "fairness")]
    [TestCase("1.1.0", "killed", Timed, "Doing 10 stored pieces again, since that version did not keep the sums behind")]
    [TestCase("1.1.0", "drops", Drops, "Doing 10 stored pieces again, since that version did not keep the sums behind cellular_rate_bps_hz")]
    [TestCase("1.1.0", "packets", Packets, "Doing 2 stored pieces again, since goodput and link adaptation have been corrected.")]
    public void An_unfinished_sweep_resumes_to_what_a_fresh_one_gives(string version, string name, string options, string redone)
    {
        using var bench = Unpack(version);
        var log = Sweep(bench, name, options).Succeeded().Error;
        Sweep(bench, "fresh", options).Succeeded();

        Assert.That(bench.Text($"{name}/sweep.csv"), Is.EqualTo(bench.Text("fresh/sweep.csv")));
        Assert.That(log, Does.Contain(redone));
        Assert.That(Sweep(bench, name, options).Succeeded().Error, Does.Contain("Resuming: 16 of 16").And.Not.Contain(version));
    }

    [Test]
    public void Another_sweep_is_refused_and_the_stored_one_is_left_alone(
        [Values("1.0.0", "1.1.0")] string version, [Values("run.seed=2", "channel.fading_per_resource=true")] string change)
    {
        using var bench = Unpack(version);
        var plan = bench.Text("killed/sweep-work/plan.json");
        var outcome = Sweep(bench, "killed", $"{Timed} --set {change}");

        Assert.That((outcome.ExitCode, bench.Text("killed/sweep-work/plan.json")), Is.EqualTo((2, plan)));
        Assert.That(outcome.Error, Does.Contain("of another scenario"));
    }

    private static Outcome Sweep(TraceBench bench, string name, string options) =>
        bench.Tool.Run(["sweep", "s.toml", "--out", name, "--no-report", .. options.Split(' ')]);

    private static Outcome Summary(TraceBench bench, string name) => new(0, bench.Text($"{name}/summary.json"), "");

    private static JsonElement Mean(Outcome outcome, string metric) =>
        outcome.Json.GetProperty("metrics").GetProperty(metric).GetProperty("mean");

    private static TraceBench Unpack(string version)
    {
        var bench = new TraceBench();
        using var archive = new GZipStream(
            File.OpenRead(Repository.PathOf($"tests/D2DEmu.Tests/Released/{version}.tar.gz")), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(archive, bench.Folder.Root, overwriteFiles: true);
        return bench;
    }
}
