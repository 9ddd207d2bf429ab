namespace D2DEmu.Radio;

/// <summary>
/// Interference at a cost that grows with the number of pairs, not with its square. CUEs are far stronger than links,
/// and eNBs listen much further than receivers, so each of the four combinations has its own reach.
/// </summary>
internal sealed class SummarisedInterference : IInterference
{
    private readonly RadioPairs pairs;
    private readonly Population links = new(), cues = new();
    private readonly TreeInterference[] parts;

    public SummarisedInterference(RadioPairs pairs, Propagation propagation, Fading fading, Reach reach)
    {
        this.pairs = pairs;
        parts = [Part(links, links, reach.LinkM), Part(cues, links, reach.LinkM * reach.CueFactor),
            Part(links, cues, reach.EnbM), Part(cues, cues, reach.EnbM * reach.CueFactor)];

        TreeInterference Part(Population from, Population to, double reachM) =>
            new(from.Transmitters, to.Receivers, (float)reachM, new NearPaths(pairs, propagation, fading), pairs, propagation);
    }

    public long Paths => parts.Sum(part => part.Paths);

    public void Regroup(int[] slots)
    {
        links.Slots = Array.FindAll(slots, slot => !pairs.IsCue[slot]);
        cues.Slots = Array.FindAll(slots, slot => pairs.IsCue[slot]);
        Move();
    }

    public void Move()
    {
        foreach (var population in (ReadOnlySpan<Population>)[links, cues])
        {
            population.Transmitters.Build(population.Slots, pairs.TxX, pairs.TxY);
            population.Receivers.Build(population.Slots, pairs.RxX, pairs.RxY);
        }

        Array.ForEach(parts, part => part.Plan());
    }

    public void Sum()
    {
        foreach (var population in (ReadOnlySpan<Population>)[links, cues])
        {
            foreach (var slot in population.Slots)
            {
                pairs.InterferenceMw[slot] = 0;
            }
        }

        Array.ForEach(parts, part => part.Add());
    }

    private sealed class Population
    {
        public int[] Slots { get; set; } = [];

        public SpatialTree Transmitters { get; } = new(1);

        public SpatialTree Receivers { get; } = new(Lanes.Count);
    }
}
