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
            var found = Pair(SumRate, 100, gains);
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
                gains.ConvertAll(row => row.ConvertAll(pairing => Pair(rule, 100, pairing)?.RateBpsHz - rule.RateAlone(100, pairing.Cue)));

            // The number of links counts only under reliable-matching, and there it comes first.
            (int Links, double Worth) With(int link, int cue, (int Links, double Worth) rest) =>
                (rest.Links + (isReliable ? 1 : 0), rest.Worth + worths[link][cue]!.Value);
            (int Links, double Worth) Search(int link, int taken) => link == links ? (0, 0) : Enumerable.Range(0, cueCount)
                .Where(cue => ((taken >> cue) & 1) == 0 && worths[link][cue] is not null)
                .Select(cue => With(link, cue, Search(link + 1, taken | (1 << cue)))).Append(Search(link + 1, taken)).Max();

            var matched = Match(rule, links, cues, (link, cue) => gains[link][cue]).Index().Where(pair => pair.Item >= 0).ToList();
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
            var powers = Pair(Reliable, MostMw, GainsOf(link, cue)) ?? new PairingPowers(double.NaN, double.NaN, double.NaN);
            Assert.That(new[] { powers.CueMw, powers.LinkMw }, Is.EqualTo(row[6..8]).Within(1).Percent, $"{link}, {cue}");
            Assert.That(powers.RateBpsHz, Is.EqualTo(row[8]).Within(0.002), $"{link}, {cue}");
        }

        var matched = Match(Reliable, 20, [.. Enumerable.Range(0, 20).Select(cue => (MostMw, GainsOf(0, cue).Cue))], GainsOf);
        Assert.That(matched.Index().Where(pair => pair.Item >= 0), Is.EquivalentTo(rows.Keys.Where(pair => rows[pair][9] == 1)));
    }

    [Test]
    public void A_reliable_link_misses_its_target_with_just_the_allowed_chance([Values(1e-6, 0.001, 0.3, 0.99)] double outage)
    {
        var rule = new ReliablePairing(outage, 0) { MaxPowerMw = MostMw, NoiseMw = NoiseMw, EnbNoiseMw = NoiseMw, Target = Target };
        var random = new Random(2);
        var chances = from gains in Enumerable.Range(0, 300).Select(_ => Draw(random))
                      let powers = Pair(rule, 100, gains)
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

        double[] rates = [0];
        RayleighRates.Beside([signal], [signal * interferenceShare], rates);

        Assert.That(interferenceShare == 0 ? RayleighRates.Alone(signal) : rates[0], Is.EqualTo(integral).Within(1e-3).Percent);
    }

    [Test]
    public void A_pairing_has_the_same_powers_among_others_as_alone([Values] bool isReliable)
    {
        var (random, rule) = (new Random(3), isReliable ? Reliable : (PairingRule)SumRate);
        (double MaxMw, double Gain)[] cues = [.. Enumerable.Range(0, 70).Select(cue => (1.0 + cue, Draw(random).Cue))];
        var gains = Enumerable.Range(0, 70).Select(_ => Array.ConvertAll(cues, cue => Draw(random) with { Cue = cue.Gain })).ToList();

        var matched = rule.Match(70, cues, (link, row) => gains[link].CopyTo(row, 0)).Index().Where(link => link.Item is not null)
            .Select(link => (Gains: gains[link.Index], link.Item!.Value.Cue, link.Item.Value.Powers)).ToList();

        Assert.That(matched, Has.Count.GreaterThan(32));
        Assert.That(matched.Select(link => link.Powers),
            Is.EqualTo(matched.Select(link => Pair(rule, cues[link.Cue].MaxMw, link.Gains[link.Cue]))));
    }

    [Test]
    public void Four_logarithms_and_exponentials_have_the_bits_of_one()
    {
        var random = new Random(4);
        double[] values = [0, -1, 1, 1e-310, 708, -708, double.PositiveInfinity, double.NaN, double.MaxValue,
            .. Enumerable.Range(0, 1000).Select(_ => 1400 * (random.NextDouble() - 0.5)),
            .. Enumerable.Range(-999, 2000).Select(power => Math.ScaleB(random.NextDouble(), power))];

        Assert.That(values.Select(x => FourDoubles.Log(FourDoubles.All(x))[3]), Is.EqualTo(values.Select(PortableMath.Log)));
        Assert.That(values.Select(x => FourDoubles.Exp(FourDoubles.All(x))[3]), Is.EqualTo(values.Select(PortableMath.Exp)));
    }

    private static PairingPowers? Pair(PairingRule rule, double cueMaxMw, PairingGains gains)
    {
        var powers = new PairingPowers[1];
        rule.Pair([cueMaxMw], [gains], powers);
        return double.IsNaN(powers[0].RateBpsHz) ? null : powers[0];
    }

    /// <summary>Each link's CUE, or −1.</summary>
    private static IEnumerable<int> Match(PairingRule rule, int links, (double, double)[] cues, Func<int, int, PairingGains> gainsOf) =>
        rule.Match(links, cues, (link, row) => row.Select((_, cue) => gainsOf(link, cue)).ToList().CopyTo(row))
            .Select(link => link?.Cue ?? -1);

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
