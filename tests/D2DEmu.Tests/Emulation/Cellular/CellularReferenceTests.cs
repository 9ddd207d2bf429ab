using System.Globalization;

namespace D2DEmu.Tests;

/// <summary>Values from an independent implementation, and exact ones. D2DEMU_FULL=1 takes as many samples as the reference did.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class CellularReferenceTests
{
    private static readonly bool Full = Environment.GetEnvironmentVariable("D2DEMU_FULL") == "1";

    private static IEnumerable<string[]> Reference =>
        File.ReadLines(Repository.PathOf("tests/D2DEmu.Tests/Reference/cellular.csv")).Skip(1).Select(line => line.Split(','));

    private static IEnumerable<TestCaseData> Cases =>
        Reference.DistinctBy(row => (row[1], row[2])).Select((row, i) => new TestCaseData(row[0], row[1], row[2]).SetArgDisplayNames($"{i}"));

    [TestCaseSource(nameof(Cases))]
    public void The_cellular_side_matches_the_reference(string command, string file, string settings)
    {
        var scenario = ScenarioFile.Load(Repository.PathOf($"tests/D2DEmu.Tests/Reference/{file}")).Set(settings);
        scenario = Full ? scenario : scenario.Set(file switch { "drops.toml" => "run.drops=1000", "lone-cue.toml" => "run.replications=200", _ => "" });
        var results = command == "drops" ? Emulator.Drops(scenario) : Emulator.Run(scenario);

        Assert.Multiple(() =>
        {
            foreach (var row in Reference.Where(row => (row[1], row[2]) == (file, settings)))
            {
                var (value, error) = (double.Parse(row[4], CultureInfo.InvariantCulture), double.Parse(row[5], CultureInfo.InvariantCulture));
                error = error == 0 ? 0 : double.Hypot(error, results.StandardError(row[3]));
                TestContext.Out.WriteLine($"{row[3]}: {results.Mean(row[3]):G5} against {value}, error {error:G2}");
                Assert.That(results.Mean(row[3]), Is.EqualTo(value).Within((4 * error) + ((error == 0 ? 0.001 : 0.015) * value)), row[3]);
            }
        });
    }
}
