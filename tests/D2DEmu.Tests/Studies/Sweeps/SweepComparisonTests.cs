namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class SweepComparisonTests
{
    [TestCase("power.scheme", new[] { 0, 1, 2, 0, 1, 2 })]
    [TestCase("links.max_range_m", new[] { 0, 0, 0, 3, 3, 3 })]
    public void A_stored_sweep_is_compared_against_the_first_value_of_a_key(string key, int[] baselines)
    {
        using var folder = new SweepFolder();
        string[] sweep = ["--drops", "--vary", "power.scheme=dppc,edppc", "--vary", "links.max_range_m=20,35,50", "--json"];
        folder.Sweep("out", [.. sweep, "--no-report"]).Succeeded();
        var outcome = folder.Sweep("out", [.. sweep, "--against", key]).Succeeded();

        var means = folder.Numbers("out", "d2d_coverage");
        Assert.That(folder.Numbers("out", "d2d_coverage_diff"),
            Is.EqualTo(means.Select((mean, i) => mean - means[baselines[i]])).Within(1e-8));
        Assert.That(outcome.Json.GetProperty("points").EnumerateArray().Select(point => point.GetProperty("baseline").GetInt32()),
            Is.EqualTo(baselines));
        Assert.That(outcome.Error, Does.Contain("6 of 6 pieces"));
        Assert.That(File.ReadAllText(folder.PathOf("out/report.html")),
            Does.Contain($"difference from {key} = ").And.Not.Contain("first point"));
    }

    [Test]
    public void A_key_that_is_not_varied_is_refused_before_any_work()
    {
        using var folder = new SweepFolder();
        var outcome = folder.Sweep("out", "--vary", "power.target_db=0,3", "--against", "power.scheme");
        Assert.That((outcome.ExitCode, folder.Pieces("out").Length), Is.EqualTo((2, 0)));
        Assert.That(outcome.Error, Does.Contain("--against power.scheme").And.Contain("power.target_db"));
    }

    [TestCase("d2d_coverage", true)]
    [TestCase("messages_in_flight", false)]
    public void A_key_that_changes_only_counts_of_messages_gives_a_flat_curve_of_anything_else(string metric, bool isWarned)
    {
        using var folder = new SweepFolder();
        var warnings = Warnings(folder, "--vary signaling.uplink.delay_ms=0,100 --set power.scheme=dppc --metric " + metric);
        Assert.That(warnings["flat-sweep"].Any(text => text.Contains("Set mobility.model", StringComparison.Ordinal)),
            Is.EqualTo(isWarned));
    }

    // After a delay of 105 ms, links are established just past the shorter warm-up.
    [TestCase(100, true)]
    [TestCase(300, false)]
    public void A_loss_that_is_only_the_last_of_the_cold_start_is_warned_of(int warmupMs, bool isWarned)
    {
        using var folder = new SweepFolder();
        var warnings = Warnings(folder, "--vary signaling.uplink.delay_ms=0,105 --set power.scheme=dppc --set signaling.start=cold "
            + $"--set run.replications=5 --set run.duration_ms=2000 --set run.window_ms=100 --set run.warmup_ms={warmupMs}");
        Assert.That(warnings[Settling.Code].Any(text => text.Contains("the difference in", StringComparison.Ordinal)),
            Is.EqualTo(isWarned));
    }

    [Test]
    public void A_point_is_judged_on_all_its_replications_together()
    {
        using var folder = new SweepFolder();
        var warnings = Warnings(folder, "--vary power.tolerance_db=0.1,3 --set power.scheme=centralized --set signaling.start=cold");
        Assert.That(warnings[Centralized.NoHeadroom], Has.Exactly(1).Items.And.All.StartWith("at power.tolerance_db=0.1:"));
        Assert.That(warnings[Settling.Code], Has.Exactly(1).Items);
    }

    [Test]
    public void A_constant_does_not_hold_up_precision()
    {
        using var folder = new SweepFolder();
        Warnings(folder, "--drops --vary power.target_db=0 --set links.count=4 --metric links --precision 0.01");
        Assert.That(folder.Numbers("out", "drops"), Is.EqualTo([20.0]));
    }

    [TestCase(1, "Goodput (bit/s)", "Signaling load (bit/s)")]
    [TestCase(7, "Goodput per cell (bit/s)", "Signaling load, all cells (bit/s)")]
    public void Labels_give_their_scope_where_there_are_several_cells(int sites, string goodput, string load)
    {
        using var folder = new SweepFolder();
        string[] sets = ["--set", $"cell.sites={sites}", "--set", "packets.traffic=full-buffer", "--set", "run.duration_ms=20"];
        var run = folder.Tool.Run(["run", "s.toml", "--out", "run", .. sets]).Succeeded();
        var ranked = folder.Sweep("out", ["--vary", "power.scheme=dppc,edppc", "--rank", .. sets]).Succeeded();

        string[] texts = [run.Out, File.ReadAllText(folder.PathOf("run/report.html")), File.ReadAllText(folder.PathOf("out/report.html"))];
        Assert.That(texts, Has.All.Contains(goodput).And.All.Contains(load));
        Assert.That(ranked.Out.Contains("goodput_bps is per cell. cellular_rate_bps_hz is per cell. control_bits_per_s is for all", StringComparison.Ordinal),
            Is.EqualTo(sites > 1));
    }

    private static ILookup<string?, string> Warnings(SweepFolder folder, string options) => folder
        .Sweep("out", [.. options.Split(' '), "--json", "--no-report"]).Succeeded().Json.GetProperty("warning_details").EnumerateArray()
        .ToLookup(warning => warning.GetProperty("code").GetString(), warning => warning.GetProperty("text").GetString()!);
}
