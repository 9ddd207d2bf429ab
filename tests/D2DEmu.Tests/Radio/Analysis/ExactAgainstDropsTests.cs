namespace D2DEmu.Tests;

internal sealed class ExactAgainstDropsTests
{
    private static readonly string[] StaticSchemes = ["dppc", "edppc", "on-off", "max-power", "open-loop"];

    [TestCase("power.scheme=dppc cell.cues=1 power.target_db=-6", 2)]
    [TestCase("power.scheme=dppc cell.cues=1 power.target_db=18 channel.path_loss_exponent=3.5", 1)]
    [TestCase("power.scheme=edppc cell.allocation=random power.target_db=12", 1)]
    [TestCase("power.scheme=edppc cell.allocation=random power.g_min_db=-inf channel.path_loss_exponent=3.5", 2)]
    [TestCase("power.scheme=on-off cell.cues=1 power.target_db=12 channel.estimation_error=0.5", 1)]
    [TestCase("power.scheme=max-power cell.allocation=random links.distance=fixed cell.guard_m=0", 2)]
    [TestCase("power.scheme=open-loop cell.allocation=random channel.noise_dbm=-80 power.target_db=-18", 2)]
    public void The_exact_forms_agree_with_drops(string settings, int coverages) =>
        Assert.That(Compare($"run.drops=2000 {settings}", Metrics.Radio), Is.EqualTo(coverages));

    [Test]
    [Explicit("Some minutes of CPU time.")]
    public void The_exact_forms_agree_with_drops_at_every_target(
        [ValueSource(nameof(StaticSchemes))] string scheme,
        [Values("4", "3.5")] string exponent,
        [Values("cell.cues=1", "cell.allocation=random power.g_min_db=-inf", "cell.cues=1 links.distance=fixed",
            "cell.cues=1 channel.estimation_error=0.5")]
        string network)
    {
        for (var db = -18; db <= 18; db += 6)
        {
            var settings = $"run.drops=4000 power.scheme={scheme} channel.path_loss_exponent={exponent} power.target_db={db} {network}";
            Assert.That(Compare(settings, [Metrics.CellularCoverage, Metrics.D2DCoverage]), Is.Positive);
        }
    }

    /// <summary>Returns how many of the two coverages have an exact form.</summary>
    private static int Compare(string settings, IEnumerable<Metric> metrics)
    {
        var scenario = DenseNetwork.With(settings);
        var (exact, drops) = (ExactAnalysis.Of(scenario), Emulator.Drops(scenario));
        foreach (var metric in metrics.Where(metric => exact.Values.Any(value => value.Name == metric.Name && value.Value is not null)))
        {
            var (measured, predicted) = (drops.Metrics[metric.Name], exact[metric.Name]!.Value);
            var standardError = drops.StandardError(metric.Name);
            var tolerance = (4 * standardError) + (metric.IsShare ? 0.005 : 0.001 * predicted);
            Assert.That(measured.Mean, Is.EqualTo(predicted).Within(tolerance), $"{metric.Name} under {settings}");
        }

        return new[] { exact["cellular_coverage"], exact["d2d_coverage"] }.Count(value => value is not null);
    }
}
