namespace D2DEmu.Tests;

/// <summary>Draws studies from a large pool of real replications or drops, whose pooled value is then the truth.</summary>
[Explicit("Takes a minute.")]
internal sealed class IntervalCoverageTests
{
    private const int Studies = 2000;

    private static readonly Metric[] Measured =
        [Metrics.CellularCoverage, Metrics.D2DCoverage, Metrics.TransmitFraction, Metrics.SumRate, Metrics.MeanPower];

    [Test]
    public void Intervals_hold_the_truth([Values("dppc", "edppc", "sddpc")] string scheme, [Values] bool ofDrops)
    {
        var pool = Pool(scheme, ofDrops);
        var truth = Tally.Pool(pool);
        var random = new Random(1);
        using var scope = Assert.EnterMultipleScope();
        foreach (var count in new[] { 2, 3, 5, 10, 30, 100 })
        {
            var samples = Enumerable.Range(0, Studies).Select(_ => new Jackknife(random.GetItems(pool, count))).ToList();
            foreach (var metric in Measured)
            {
                Judge($"{metric.Name} from {count}", metric, samples.Select(sample => sample.Estimate(metric)), count < 5 ? 0.87 : 0.92);
            }
        }

        foreach (var halfWidth in new[] { 0.05, 0.02 })
        {
            var goal = new Precision(Metrics.CellularCoverage, halfWidth, IsRelative: false, MostUnits: 5000);
            Judge($"{goal}", goal.Metric, Enumerable.Range(0, Studies / 2).Select(_ => Stopped(goal, pool, random)), 0.92);
        }

        void Judge(string what, Metric metric, IEnumerable<Estimate> estimates, double least)
        {
            var value = metric.Formula(truth);
            var held = estimates.Average(estimate => estimate.Low <= value && value <= estimate.High ? 1.0 : 0);
            TestContext.Out.WriteLine($"{scheme}, {(ofDrops ? "drops" : "replications")}, {what}: {held:P1}");
            Assert.That(held, Is.AtLeast(least), what);
        }
    }

    [Test]
    public void Intervals_of_packets_hold_the_truth()
    {
        var scenario = ScenarioFile.Load(Repository.PathOf("scenarios/voice-calls.toml")).With("run.replications", 600);
        Tally[] pool = [.. Emulator.Run(scenario).Units];
        var (truth, random) = (Tally.Pool(pool), new Random(1));
        var samples = Enumerable.Range(0, Studies).Select(_ => new Jackknife(random.GetItems(pool, 10))).ToList();
        using var scope = Assert.EnterMultipleScope();
        foreach (var metric in PacketMetrics.All.Where(metric => metric.Formula(truth) > 0))
        {
            var value = metric.Formula(truth);
            var held = samples.Select(sample => sample.Estimate(metric)).Average(at => at.Low <= value && value <= at.High ? 1.0 : 0);
            TestContext.Out.WriteLine($"{metric.Name}: {held:P1}");
            Assert.That(held, Is.AtLeast(0.92), metric.Name);
        }
    }

    private static Tally[] Pool(string scheme, bool ofDrops)
    {
        var scenario = DenseNetwork.With(
            $"power.scheme={scheme} run.drops=1000 run.replications=400 run.duration_ms=400 run.warmup_ms=200");
        return [.. (ofDrops ? Emulator.Drops(scenario) : Emulator.Run(scenario)).Units];
    }

    private static Estimate Stopped(Precision precision, Tally[] pool, Random random)
    {
        for (List<Tally> units = [.. random.GetItems(pool, 2)]; ;)
        {
            units.AddRange(random.GetItems(pool, precision.UnitsAfter(units.Count) - units.Count));
            var estimate = new Jackknife(units).Estimate(precision.Metric);
            if (precision.IsMet(units.Count, estimate) || units.Count == precision.MostUnits)
            {
                return estimate;
            }
        }
    }
}
