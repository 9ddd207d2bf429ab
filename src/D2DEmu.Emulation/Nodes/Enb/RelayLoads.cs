namespace D2DEmu.Emulation.Nodes;

/// <summary>How many relayed pairs each resource of a cell has, and so which resource the next pair gets.</summary>
internal sealed class RelayLoads
{
    private readonly int[] pairs;

    /// <param name="resources">The cell's M.</param>
    /// <param name="taken">The resource of each pair that is relayed already.</param>
    public RelayLoads(int resources, IEnumerable<int> taken)
    {
        pairs = new int[resources];
        foreach (var resource in taken)
        {
            pairs[resource]++;
        }
    }

    /// <summary>Gives a pair the resource with the fewest pairs, and among those the one whose CUE is nearest.</summary>
    /// <param name="cueDistanceM">From the pair's transmitter to a resource's CUE; null if that is unknown.</param>
    public int Grant(Func<int, double?> cueDistanceM)
    {
        var chosen = Enumerable.Range(0, pairs.Length).MinBy(resource => (pairs[resource], cueDistanceM(resource) ?? double.MaxValue));
        pairs[chosen]++;
        return chosen;
    }
}
