namespace D2DEmu.Tests;

internal sealed class BalancedAllocationTests
{
    [Test]
    public void Balanced_equals_brute_force_on_small_cases()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 1500; trial++)
        {
            var (links, resources) = (random.Next(8), random.Next(1, 5));
            var distances = Distances(random, links * resources, withTies: trial % 3 == 0);
            var assigned = BalancedFlow.Assign(links, resources, distances);
            Assert.That(IsBalanced(assigned, resources), $"trial {trial}");
            Assert.That(Total(assigned, resources, distances), Is.EqualTo(Best(new int[links], 0, resources, distances)).Within(1e-9));
        }
    }

    [Test]
    public void On_two_resources_the_half_that_gains_most_takes_the_first()
    {
        const int Links = 20_000;
        var distances = Distances(new Random(2), 2 * Links, withTies: false);
        var keenest = Enumerable.Range(0, Links).OrderBy(link => distances[(2 * link) + 1] - distances[2 * link]).Take(Links / 2);
        var assigned = BalancedFlow.Assign(Links, 2, distances);
        Assert.That(Enumerable.Range(0, Links).Where(link => assigned[link] == 0).SequenceEqual(keenest.Order()));
    }

    [TestCase(40, 40)]
    [TestCase(90, 7)]
    [TestCase(403, 5)]
    public void No_chain_of_moves_improves_a_large_allocation(int links, int resources)
    {
        var distances = Distances(new Random(links), links * resources, withTies: false);
        var assigned = BalancedFlow.Assign(links, resources, distances);
        Assert.That(IsBalanced(assigned, resources));
        var gain = new double[resources, resources];
        var all = Enumerable.Range(0, resources).ToArray();
        var pairs = all.SelectMany(a => all.Select(b => (a, b))).ToArray();
        foreach (var (a, b) in pairs)
        {
            gain[a, b] = Enumerable.Range(0, links).Where(link => assigned[link] == a)
                .Max(link => distances[(link * resources) + b] - distances[(link * resources) + a]);
        }

        foreach (var (via, (a, b)) in all.SelectMany(via => pairs.Select(pair => (via, pair))))
        {
            gain[a, b] = Math.Max(gain[a, b], gain[a, via] + gain[via, b]);
        }

        var allowed = pairs.Where(pair => pair.a == pair.b || assigned.Count(r => r == pair.a) > assigned.Count(r => r == pair.b));
        Assert.That(allowed.Max(pair => gain[pair.a, pair.b]), Is.LessThan(1e-6));
    }

    private static double[] Distances(Random random, int count, bool withTies) =>
        [.. Enumerable.Range(0, count).Select(_ => withTies ? random.Next(3) : 1000 * random.NextDouble())];

    private static double Best(int[] assigned, int link, int resources, double[] distances)
    {
        if (link == assigned.Length)
        {
            return IsBalanced(assigned, resources) ? Total(assigned, resources, distances) : -1;
        }

        return Enumerable.Range(0, resources).Max(resource =>
        {
            assigned[link] = resource;
            return Best(assigned, link + 1, resources, distances);
        });
    }

    private static bool IsBalanced(int[] assigned, int resources)
    {
        var sizes = new int[resources];
        Array.ForEach(assigned, resource => sizes[resource]++);
        return sizes.Max() - sizes.Min() <= 1;
    }

    private static double Total(int[] assigned, int resources, double[] distances) =>
        assigned.Select((resource, link) => distances[(link * resources) + resource]).Sum();
}
