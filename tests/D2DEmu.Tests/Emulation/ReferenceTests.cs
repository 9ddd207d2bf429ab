using System.Globalization;

namespace D2DEmu.Tests;

/// <summary>
/// Values from an independent implementation of the model, and from exact formulas. D2DEMU_FULL=1 takes as many samples
/// as the reference did; otherwise fewer are taken, and the standard errors widen to match.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class ReferenceTests
{
    private static readonly bool Full = Environment.GetEnvironmentVariable("D2DEMU_FULL") == "1";
    private static readonly RunOptions OneThread = new() { Threads = 1 };

    [TestCaseSource(nameof(SettingsIn), new object[] { "lone-link" })]
    public void A_lone_links_power_follows_from_the_delay(string settings)
    {
        var expected = Rows("lone-link", settings).Single()[1].Split(' ').Select(Number);

        Assert.That(Emulator.Run(Load("lone-link").Set(settings)).Series("mean_power_mw"), Is.EqualTo(expected).Within(0.1).Percent);
    }

    [TestCaseSource(nameof(SettingsIn), new object[] { "stale-gate" })]
    public void A_stale_gate_covers_as_the_bivariate_rayleigh_distribution_says(string settings)
    {
        var results = Emulator.Run(Load("stale-gate").Set(settings).With("run.replications", Full ? 200 : 50), OneThread);

        Assert.That(results.Mean("d2d_coverage"), Is.EqualTo(Number(Rows("stale-gate", settings).Single()[1])).Within(0.02));
    }

    [TestCaseSource(nameof(SettingsIn), new object[] { "delay" })]
    public void The_dense_network_under_delay_matches(string settings) =>
        Compare(Emulator.Run(Load("delay").Set(settings).With("run.replications", Full ? 1200 : 200), OneThread),
            Rows("delay", settings), 0.01);

    [TestCaseSource(nameof(SettingsIn), new object[] { "drops" })]
    public void Drops_match(string settings) =>
        Compare(Emulator.Drops(Setup.Dense(settings).With("run.drops", Full ? 30000 : 3000), OneThread), Rows("drops", settings), 0.001);

    [TestCaseSource(nameof(SettingsIn), new object[] { "drops" })]
    public void Short_ideal_runs_match_the_drops(string settings)
    {
        var timed = settings.Contains("sddpc", StringComparison.Ordinal)
            ? "channel.fading=static run.warmup_ms=100 run.duration_ms=101"
            : "channel.fading=iid run.duration_ms=3";
        var scenario = Setup.Dense($"{settings} {timed} signaling.mode=ideal").With("run.replications", Full ? 10000 : 500);

        Compare(Emulator.Run(scenario, OneThread), Rows("drops", settings).Where(row => row[1] != "iterations"), 0.001);
    }

    private static void Compare(Results results, IEnumerable<string[]> rows, double share) => Assert.Multiple(() =>
    {
        foreach (var (metric, value, error) in rows.Select(row => (row[1], Number(row[2]), Number(row[3]))))
        {
            var combined = double.Hypot(error, results.StandardError(metric));
            TestContext.Out.WriteLine(
                $"{metric}: {results.Mean(metric):G5} against {value}, {(results.Mean(metric) - value) / combined:0.0} errors");
            Assert.That(results.Mean(metric), Is.EqualTo(value).Within((4 * combined) + (share * value)), metric);
        }
    });

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Scenario Load(string name) => ScenarioFile.Load(Repository.PathOf($"tests/D2DEmu.Tests/Reference/{name}.toml"));

    private static IEnumerable<string[]> Rows(string name, string? settings = null) =>
        File.ReadLines(Repository.PathOf($"tests/D2DEmu.Tests/Reference/{name}.csv")).Skip(1).Select(line => line.Split(','))
            .Where(row => settings is null || row[0] == settings);

    private static IEnumerable<string> SettingsIn(string name) => Rows(name).Select(row => row[0]).Distinct();
}
