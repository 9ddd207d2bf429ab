using D2DEmu;

var scenario = ScenarioFile.Load(args is [var path] ? path : "scenarios/dense.toml").With("run.replications", 4);
foreach (var scheme in new[] { "dppc", "edppc" })
{
    var results = Emulator.Run(scenario.With("power.scheme", scheme));
    var coverage = results.Metrics["cellular_coverage"];
    Console.WriteLine($"{scheme}: cellular coverage {coverage.Mean:F3} ({coverage.Low:F3} to {coverage.High:F3}), digest {results.Digest}");
}
