using System.Globalization;

namespace D2DEmu.Tests;

/// <summary>Values from an independent implementation, and exact ones. D2DEMU_FULL=1 takes as many samples as the reference did.</summary>
[Parallelizable(ParallelScope.All)]
public class PacketReferenceTests
{
    private static readonly bool Full = Environment.GetEnvironmentVariable("D2DEMU_FULL") == "1";

    private static IEnumerable<string[]> Reference => "packets adaptation".Split(' ')
        .SelectMany(name => File.ReadLines(Repository.PathOf($"tests/D2DEmu.Tests/Reference/{name}.csv")).Skip(1))
        .Select(line => line.Split(','));

    private static IEnumerable<TestCaseData> Cases => Reference.DistinctBy(row => row[2])
        .Select((row, i) => new TestCaseData(row[1], row[2]).SetArgDisplayNames($"{i}"));

    [TestCaseSource(nameof(Cases))]
    public void Packets_match_the_reference(string file, string settings)
    {
        var scenario = ScenarioFile.Load(Repository.PathOf($"tests/D2DEmu.Tests/Reference/{file}")).Set(settings);
        var smaller = file == "lone.toml" ? "run.duration_ms=100000" : "run.replications=40";
        var results = Emulator.Run(Full ? scenario : scenario.Set(smaller), new RunOptions { Threads = 1 });

        Assert.Multiple(() =>
        {
            foreach (var row in Reference.Where(row => row[2] == settings))
            {
                var value = double.Parse(row[4], CultureInfo.InvariantCulture);
                var error = double.Hypot(double.Parse(row[5], CultureInfo.InvariantCulture), results.StandardError(row[3]));
                TestContext.Out.WriteLine($"{row[3]}: {results.Mean(row[3]):G5} against {value}, error {error:G2}");
                Assert.That(results.Mean(row[3]), Is.EqualTo(value).Within((4 * error) + (0.015 * value)), row[3]);
            }
        });
    }
}
