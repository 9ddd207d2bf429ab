namespace D2DEmu.Tests;

internal sealed class IntervalTests
{
    private static readonly Metric Coverage = Metrics.CellularCoverage;

    // Without a miss, Clopper and Pearson's lower end solves p^n = 0.025.
    [TestCase(10, 2, 1, 0.831567)]
    [TestCase(100, 1, 1, 0.963783)]
    [TestCase(10, 2, 2000, 0.831567)]
    public void A_share_without_a_miss_gets_the_exact_interval_of_its_devices_however_long_they_were_watched(
        int units, int cues, int ttis, double low)
    {
        var estimate = new Jackknife([.. Enumerable.Range(0, units).Select(_ => Unit(cues * ttis, cues, ttis))]).Estimate(Coverage);
        Assert.That(new[] { estimate.Low, estimate.High }, Is.EqualTo([low, 1]).Within(1e-6));
    }

    // Clopper and Pearson's intervals as tabulated, for 1 of 20 and for 5 of 100.
    [TestCase(1, 20, 0.0013, 0.2487)]
    [TestCase(95, 100, 0.8872, 0.9836)]
    public void Independent_trials_get_the_exact_binomial_interval(int hits, int trials, double low, double high)
    {
        var share = (double)hits / trials;
        var interval = ShareInterval.Of(share, 1.96 * Math.Sqrt(share * (1 - share) / trials), trials, trials)!.Value;
        Assert.That(new[] { interval.Low, interval.High }, Is.EqualTo([low, high]).Within(1e-4));
    }

    // Four misses in a billion trials are Poisson: the tables give 1.090 to 10.24.
    [Test]
    public void A_very_rare_outcome_gets_the_poisson_interval()
    {
        var interval = ShareInterval.Of(4e-9, 1.96 * 2e-9, 1e9, 1e9)!.Value;
        Assert.That(new[] { interval.Low, interval.High }, Is.EqualTo([1.090e-9, 10.24e-9]).Within(0.1).Percent);
    }

    [Test]
    public void Over_many_seeds_a_share_and_a_paired_difference_are_held_95_percent_of_the_time(
        [Values(0.005, 0.5, 0.9, 0.98)] double truth, [Values(10, 30, 150)] int drops)
    {
        const int Seeds = 500;
        var random = new Random(drops);
        var lower = 0.97 * truth;
        var (held, differenceHeld) = (0, 0);
        for (var seed = 0; seed < Seeds; seed++)
        {
            var draws = Enumerable.Range(0, drops).Select(_ => new[] { random.NextDouble(), random.NextDouble() }).ToList();
            Jackknife Sample(double share) => new(draws.ConvertAll(cues =>
            {
                var unit = Unit(cues.Count(draw => draw < share), 2, 1);
                unit[Counter.PowerMw] = share;
                return unit;
            }));

            held += Holds(Sample(truth).Estimate(Coverage), truth) ? 1 : 0;
            differenceHeld += Holds(Sample(truth).PairedDifference(Sample(lower), Coverage), truth - lower) ? 1 : 0;
        }

        // A true 95% falls below 92% in about one such test of 500.
        Assert.That(new[] { held, differenceHeld }, Is.All.AtLeast(0.92 * Seeds));
    }

    [Test]
    public void Ten_drops_of_edppc_hold_its_exact_cellular_coverage_for_95_percent_of_seeds()
    {
        var scenario = DenseNetwork.With("run.drops=10 power.scheme=edppc cell.allocation=random");
        var truth = ExactAnalysis.Of(scenario)[Coverage.Name]!.Value;
        Assert.That(truth, Is.InRange(0.95, 0.995));
        Assert.That(Enumerable.Range(1, 100).Count(seed => Holds(
            Emulator.Drops(scenario.With("run.seed", seed), new RunOptions { Threads = 1 }).Metrics[Coverage.Name], truth)), Is.AtLeast(95));
    }

    // Ten replications of four links are 40 separate trials: p^40 = 0.025.
    [TestCase("packet_delivery")]
    [TestCase("report_delivery")]
    public void A_delivery_without_a_loss_gets_the_exact_interval_of_its_links(string name)
    {
        var unit = new Tally { [Counter.Runs] = 1, [Counter.Ttis] = 1000, [Counter.LinkTtis] = 4000, [Counter.PacketsDelivered] = 200 };
        unit[Tally.Delivered(MessageKind.Report)] = 800;
        var estimate = new Jackknife([.. Enumerable.Repeat(unit, 10)]).Estimate(Metrics.WithPackets.Single(metric => metric.Name == name));
        Assert.That(new[] { estimate.Low, estimate.High }, Is.EqualTo([0.911903, 1]).Within(1e-6));
    }

    [Test]
    public void A_delivery_of_0_999_is_held_whether_or_not_a_report_was_lost()
    {
        var scenario = Setup.Parse(Setup.LoneLink,
            "signaling.start=warm signaling.sidelink.loss=0.001 run.duration_ms=700 run.replications=5");
        var estimates = Enumerable.Range(1, 60).Select(seed =>
            Emulator.Run(scenario.With("run.seed", seed), new RunOptions { Threads = 1 }).Metrics["report_delivery"]).ToList();
        Assert.That(estimates.Count(estimate => estimate.Mean == 1), Is.InRange(15, 45));
        Assert.That(estimates.Count(estimate => Holds(estimate, 0.999)), Is.AtLeast(57));
    }

    // A lognormal with σ = 1 has the mean √e and a skewness of 6. Student's interval from ten draws holds that mean 84% of the time.
    [Test]
    public void A_metric_with_a_long_tail_is_held_at_least_92_percent_of_the_time()
    {
        var layouts = new MathNet.Numerics.Distributions.LogNormal(0, 1, new Random(1));
        Tally Layout() => new() { [Counter.GoodputBits] = 1, [Counter.DataEnergyNj] = layouts.Sample() };
        Assert.That(Enumerable.Range(0, 2000).Count(_ => Holds(
            new Jackknife([.. Enumerable.Range(0, 10).Select(_ => Layout())]).Estimate(PacketMetrics.EnergyPerBit), Math.Exp(0.5))),
            Is.AtLeast(0.92 * 2000));
    }

    [Test]
    public void A_constant_has_no_interval([Values(1, 3)] int replications)
    {
        var results = Emulator.Run(Setup.Parse(Setup.LoneLink,
            $"signaling.sidelink.medium=pool run.duration_ms=400 run.window_ms=30 run.replications={replications}"));
        Assert.That(new[] { results.Metrics["pool_overhead"], results.Metrics["links"] },
            Is.EqualTo([new Estimate(0.2, null, null), new Estimate(1, null, null)]));
    }

    [TestCase(1, false)]
    [TestCase(2, true)]
    [TestCase(4, true)]
    [TestCase(5, false)]
    public void Two_to_four_replications_get_a_warning(int count, bool isWarned) =>
        Assert.That(Emulator.Run(DenseNetwork.With($"run.duration_ms=10 run.replications={count}")).Warnings
            .Any(warning => warning.Contains("Raise run.replications", StringComparison.Ordinal)), Is.EqualTo(isWarned));

    [TestCase("--set run.replications=3", true)]
    [TestCase("--set run.replications=3 --precision 1", false)]
    [TestCase("--set run.replications=200", false)]
    public void A_sweep_warns_of_few_replications_by_its_final_count(string options, bool isWarned)
    {
        using var folder = new SweepFolder();
        var outcome = folder.Sweep("out", ["--vary", "run.seed=1", "--set", "run.duration_ms=2", "--no-report", .. options.Split(' ')]);
        Assert.That(outcome.Succeeded().Error.Contains("Raise run.replications", StringComparison.Ordinal), Is.EqualTo(isWarned));
    }

    // Without a miss, ±0.02 takes 183 trials, which are 92 drops of two CUEs.
    [Test]
    public void Precision_does_not_stop_on_a_few_drops_without_a_miss()
    {
        using var folder = new SweepFolder();
        folder.Sweep("out", "--drops", "--set", "run.drops=10", "--set", "power.target_db=-50", "--vary", "power.scheme=edppc",
            "--metric", "cellular_coverage", "--precision", "0.02", "--no-report").Succeeded();
        Assert.That(folder.Numbers("out", "cellular_coverage"), Is.EqualTo([1.0]));
        Assert.That(folder.Numbers("out", "drops")[0], Is.InRange(92, 1.5 * 92));
    }

    [TestCase(0.5, 5, 200, true)]
    [TestCase(0.99, 12, 200, false)]
    [TestCase(0.01, 12, 200, false)]
    [TestCase(0.99, 18, 200, true)]
    [TestCase(0.99, 12, 12, true)]
    public void Precision_trusts_a_narrow_interval_near_an_end_only_from_many_layouts(double share, int units, int cap, bool isMet) =>
        Assert.That(new Precision(Coverage, 0.01, IsRelative: false, cap).IsMet(units, new Estimate(share, share - 0.005, share + 0.005)),
            Is.EqualTo(isMet));

    private static bool Holds(Estimate estimate, double truth) => estimate.Low <= truth && truth <= estimate.High;

    private static Tally Unit(double covered, int cues, int ttis) =>
        new() { [Counter.Runs] = 1, [Counter.Ttis] = ttis, [Counter.CueTtis] = cues * ttis, [Counter.CuesCovered] = covered };
}
