using System.Globalization;

namespace D2DEmu.Tests;

/// <summary>The two matchings' mathematics, against searches, integrals and another program.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class MatchingTests
{
    private const double MostMw = 199.526, NoiseMw = 3.98107e-12, Target = 3.16228;

    private static readonly SumRatePairing SumRate =
        new() { MaxPowerMw = MostMw, NoiseMw = NoiseMw, EnbNoiseMw = 2 * NoiseMw, Target = Target, CueTarget = 4 };

    private static readonly ReliablePairing Reliable =
        new(0.001, 0.5) { MaxPowerMw = MostMw, NoiseMw = NoiseMw, EnbNoiseMw = NoiseMw, Target = Target };

    [Test]
    public void No_point_of_a_fine_grid_beats_the_powers_of_matching()
    {
        var (random, shared) = (new Random(1), 0);
        double[] shares = [.. Enumerable.Range(0, 400).Select(step => Math.Pow(10, -step / 50.0))];
        for (var trial = 0; trial < 100; trial++)
        {
            var gains = Draw(random);
            var best = shares.Max(cue => shares.Max(link => RateIfBothAreCovered(100 * cue, MostMw * link, gains, 1)));
            var found = SumRate.Pair(100, gains);
            Assert.That(found?.RateBpsHz ?? 0, Is.GreaterThanOrEqualTo(best - 1e-9));
            if (found is { } powers)
            {
                Assert.That(RateIfBothAreCovered(powers.CueMw, powers.LinkMw, gains, 1 - 1e-9), Is.EqualTo(powers.RateBpsHz).Within(1e-9));
                Assert.That(powers is { CueMw: <= 100, LinkMw: <= MostMw });
                shared++;
            }
        }

        Assert.That(shared, Is.InRange(20, 90));
    }

    [Test]
    public void A_matching_equals_a_search_of_all([Values] bool isReliable, [Range(1, 6)] int links, [Values(1, 3, 6)] int cueCount)
    {
        var (random, rule) = (new Random((10 * links) + cueCount), isReliable ? Reliable : (PairingRule)SumRate);
        for (var trial = 0; trial < 20; trial++)
        {
            (double MaxMw, double Gain)[] cues = [.. Enumerable.Range(0, cueCount).Select(_ => (100.0, Draw(random).Cue))];
            var gains = Enumerable.Range(0, links).Select(_ => cues.Select(cue => Draw(random) with { Cue = cue.Gain }).ToList()).ToList();
            var worths =
                gains.ConvertAll(row => row.ConvertAll(pairing => rule.Pair(100, pairing)?.RateBpsHz - rule.RateAlone(100, pairing.Cue)));

            // The number of links counts only under reliable-matching, and there it comes first.
            (int Links, double Worth) With(int link, int cue, (int Links, double Worth) rest) =>
                (rest.Links + (isReliable ? 1 : 0), rest.Worth + worths[link][cue]!.Value);
            (int Links, double Worth) Search(int link, int taken) => link == links ? (0, 0) : Enumerable.Range(0, cueCount)
                .Where(cue => ((taken >> cue) & 1) == 0 && worths[link][cue] is not null)
                .Select(cue => With(link, cue, Search(link + 1, taken | (1 << cue)))).Append(Search(link + 1, taken)).Max();

            var matched = rule.Match(links, cues, (link, cue) => gains[link][cue]).Index().Where(pair => pair.Item >= 0).ToList();
            var (found, best) = (matched.Aggregate((Links: 0, Worth: 0.0), (sum, pair) => With(pair.Index, pair.Item, sum)), Search(0, 0));
            Assert.That(matched.Select(pair => pair.Item), Is.Unique);
            Assert.That(new[] { found.Links, found.Worth }, Is.EqualTo(new[] { best.Links, best.Worth }).Within(1e-9));
        }
    }

    [Test]
    public void Reliable_matching_gives_what_the_program_of_liang_does()
    {
        var rows = File.ReadLines(Repository.PathOf("tests/D2DEmu.Tests/Reference/reliable-matching.csv")).Skip(1)
            .Select(line =>
                Array.ConvertAll(line.Split(','), cell => cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToDictionary(row => (Link: (int)row[1], Cue: (int)row[0]));
        PairingGains GainsOf(int link, int cue) => rows[(link, cue)] is var row ? new(row[2], row[3], row[4], row[5]) : default;

        foreach (var ((link, cue), row) in rows)
        {
            var powers = Reliable.Pair(MostMw, GainsOf(link, cue)) ?? new PairingPowers(double.NaN, double.NaN, double.NaN);
            Assert.That(new[] { powers.CueMw, powers.LinkMw }, Is.EqualTo(row[6..8]).Within(1).Percent, $"{link}, {cue}");
            Assert.That(powers.RateBpsHz, Is.EqualTo(row[8]).Within(0.002), $"{link}, {cue}");
        }

        var matched = Reliable.Match(20, [.. Enumerable.Range(0, 20).Select(cue => (MostMw, GainsOf(0, cue).Cue))], GainsOf);
        Assert.That(matched.Index().Where(pair => pair.Item >= 0), Is.EquivalentTo(rows.Keys.Where(pair => rows[pair][9] == 1)));
    }

    [Test]
    public void A_reliable_link_misses_its_target_with_just_the_allowed_chance([Values(1e-6, 0.001, 0.3, 0.99)] double outage)
    {
        var rule = new ReliablePairing(outage, 0) { MaxPowerMw = MostMw, NoiseMw = NoiseMw, EnbNoiseMw = NoiseMw, Target = Target };
        var random = new Random(2);
        var chances = from gains in Enumerable.Range(0, 300).Select(_ => Draw(random))
                      let powers = rule.Pair(100, gains)
                      where powers is not null
                      let signalMw = powers.Value.LinkMw * gains.Link / Target
                      select 1 - (Math.Exp(-NoiseMw / signalMw) / (1 + (powers.Value.CueMw * gains.CueToLink / signalMw)));

        Assert.That(chances.ToList(), Has.Count.GreaterThan(10).And.All.EqualTo(outage).Within(1e-4).Percent);
    }

    [Test]
    public void A_mean_rate_is_the_integral_of_its_distribution([Values(1e-6, 0.1, 0.49, 0.51, 7, 49, 51, 1e9)] double signal,
        [Values(0, 1e-3, 1, 1.00005, 1.0002, 30)] double interferenceShare)
    {
        // The mean of ln(1 + SINR) is the integral of P(SINR > x)/(1 + x), here over ln x.
        var integral = Enumerable.Range(-1200, 2000).Select(step => Math.Exp(step / 25.0))
            .Sum(x => Math.Exp(-x / signal) / (1 + (x * interferenceShare)) * x / (1 + x) / 25) / Math.Log(2);

        Assert.That(interferenceShare == 0 ? RayleighRates.Alone(signal) : RayleighRates.Beside(signal, signal * interferenceShare),
            Is.EqualTo(integral).Within(1e-3).Percent);
    }

    private static PairingGains Draw(Random random)
    {
        double Between(double leastDb, double mostDb) => Math.Pow(10, (leastDb + (random.NextDouble() * (mostDb - leastDb))) / 10);
        return new(Between(-125, -90), Between(-110, -50), Between(-135, -90), Between(-140, -85));
    }

    private static double RateIfBothAreCovered(double cueMw, double linkMw, PairingGains gains, double shareOfTarget)
    {
        var cue = cueMw * gains.Cue / ((2 * NoiseMw) + (linkMw * gains.LinkToEnb));
        var link = linkMw * gains.Link / (NoiseMw + (cueMw * gains.CueToLink));
        return cue >= 4 * shareOfTarget && link >= Target * shareOfTarget ? Math.Log2(1 + cue) + Math.Log2(1 + link) : 0;
    }
}
