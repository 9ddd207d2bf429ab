namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
public class WmmseTests
{
    // From an independent implementation; Sun and others (2018) give 2.84 and 3.63 for the first two.
    [TestCase(10, 2.80)]
    [TestCase(20, 3.66)]
    [TestCase(30, 4.16)]
    public void The_mean_sum_rate_on_exponential_gains_is_the_known_one(int links, double expected)
    {
        var random = new Random(links);
        var rates = Enumerable.Range(0, Environment.GetEnvironmentVariable("D2DEMU_FULL") == "1" ? 100_000 : 4000)
            .Select(_ => Invent(random, links, cuePowerMw: 0)).Select(shared => SumRate(shared, WmmseLanes.Solve(shared, 1), 1)).ToList();
        var mean = rates.Average();
        var error = Math.Sqrt(rates.Average(rate => (rate - mean) * (rate - mean)) / rates.Count);

        TestContext.Out.WriteLine($"{mean:0.000} ± {error:0.000}");
        Assert.That(mean, Is.EqualTo(expected).Within(0.02 + (2 * error)));
    }

    [Test]
    public void The_fast_path_gives_the_same_bits()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 200; trial++)
        {
            var shared = Invent(random, random.Next(1, 60), cuePowerMw: random.Next(3) * 5, spreadDb: random.Next(4) * 50);
            shared = trial % 5 == 0 ? shared with { NoiseMw = 0, EnbNoiseMw = 0 } : shared;
            Assert.That(WmmseLanes.Solve(shared, trial % 3), Is.EqualTo(WmmseRounds.Solve(shared, trial % 3)), $"trial {trial}");
        }
    }

    [Test]
    public void No_round_lowers_the_weighted_sum_rate()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 150; trial++)
        {
            var shared = Invent(random, random.Next(1, 20), cuePowerMw: random.Next(3) * 5, spreadDb: random.Next(3) * 50);
            var cueWeight = random.GetItems([0, 1, 20.0], 1)[0];
            var wmmse = new WmmseRounds(shared, cueWeight);
            var before = SumRate(shared, wmmse.PowersMw, cueWeight);
            for (var round = 0; round < WmmseRounds.Rounds; round++)
            {
                wmmse.RunRound();
                var after = SumRate(shared, wmmse.PowersMw, cueWeight);
                Assert.That(after, Is.GreaterThanOrEqualTo(before - 1e-9), $"trial {trial}, round {round}");
                before = after;
            }
        }
    }

    [TestCase(1, 1000, 20)]
    [TestCase(2, 100, 20)]
    [TestCase(3, 30, 10)]
    [TestCase(4, 16, 6)]
    [TestCase(5, 10, 4)]
    [TestCase(6, 8, 3)]
    public void It_comes_near_a_search_over_a_grid_and_never_beats_it_by_more_than_the_grids_error(int links, int steps, int trials)
    {
        var random = new Random(links);
        var shares = new List<double>();
        for (var trial = 0; trial < trials; trial++)
        {
            var shared = Invent(random, links, cuePowerMw: trial % 2, spreadDb: 10);
            var powersMw = WmmseRounds.Solve(shared, 1);
            var best = BestOnGrid(shared, new double[links], 0, steps);

            // Moving p_j to the grid moves it by half a step at most, and the sum rate's slope in p_j is at most Σ_i g_ij/(σ²·ln 2).
            var gridError = powersMw.Select((powerMw, j) => Math.Abs(powerMw - (Math.Round(powerMw * steps) / steps))
                * Enumerable.Range(0, shared.Size).Sum(i => shared.Gain(i, j + 1)) / Math.Log(2)).Sum();
            Assert.That(powersMw, Is.All.InRange(0, 1));
            Assert.That(SumRate(shared, powersMw, 1), Is.LessThanOrEqualTo(best + gridError + 1e-12));
            shares.Add(SumRate(shared, powersMw, 1) / best);
        }

        Assert.That(shares.Average(), Is.GreaterThan(0.9));
    }

    [Test]
    public void A_lone_link_without_noise_keeps_its_full_power() =>
        Assert.That(WmmseRounds.Solve(new SharedResource(1, [0, 0, 0, 1e-9]) { CuePowerMw = 1, MaxPowerMw = 2, NoiseMw = 0, EnbNoiseMw = 0 }, 1),
            Is.EqualTo(new[] { 2.0 }).Within(1e-9));

    private static SharedResource Invent(Random random, int links, double cuePowerMw, double spreadDb = 0) => new(links,
        [.. Enumerable.Range(0, (links + 1) * (links + 1))
            .Select(_ => -Math.Log(1 - random.NextDouble()) * (spreadDb == 0 ? 1 : Math.Pow(10, spreadDb * random.NextDouble() / 10)))])
    { CuePowerMw = cuePowerMw, MaxPowerMw = 1, NoiseMw = 1, EnbNoiseMw = 1 };

    private static double BestOnGrid(SharedResource shared, double[] powersMw, int link, int steps)
    {
        var best = link == powersMw.Length ? SumRate(shared, powersMw, 1) : 0;
        for (var step = 0; link < powersMw.Length && step <= steps; step++)
        {
            powersMw[link] = (double)step / steps;
            best = Math.Max(best, BestOnGrid(shared, powersMw, link + 1, steps));
        }

        return best;
    }

    private static double SumRate(SharedResource shared, double[] powersMw, double cueWeight)
    {
        double HeardMw(int i, int j) => shared.Gain(i, j) * (j == 0 ? shared.CuePowerMw : powersMw[j - 1]);
        var sum = 0.0;
        for (var i = 0; i < shared.Size; i++)
        {
            var unwantedMw = 1.0;
            for (var j = 0; j < shared.Size; j++)
            {
                unwantedMw += j == i ? 0 : HeardMw(i, j);
            }

            sum += (i == 0 ? cueWeight : 1) * Math.Log2(1 + (HeardMw(i, i) / unwantedMw));
        }

        return sum;
    }
}
