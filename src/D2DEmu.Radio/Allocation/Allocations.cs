namespace D2DEmu.Radio;

/// <summary>The values of <c>cell.allocation</c>. The first is the default.</summary>
internal static class Allocations
{
    public static IReadOnlyList<Allocation> All { get; } =
    [
        new FarthestAllocation(),
        new RandomAllocation(),
        new BalancedAllocation(),
        new OneToOneAllocation(),
        new GreedyAllocation(),
        new SensingAllocation(),
    ];
}
