namespace D2DEmu.Emulation.Statistics;

/// <summary>Cuts a run of unknown length into 10 to 20 batches of equally many periods, by merging neighbours as it grows.</summary>
internal sealed class Batches
{
    public const int Fewest = 10;

    // Each holds the network's tally, then each cell's.
    private List<Tally[]> batches = [];
    private int periodsPerBatch = 1, periodsInLast;

    public int Count => batches.Count;

    public void Add(Period period)
    {
        Tally[] parts = [period.Tally, .. period.Cells];
        if (batches.Count == 0 || periodsInLast == periodsPerBatch)
        {
            if (batches.Count == 2 * Fewest)
            {
                batches = [.. batches.Chunk(2).Select(two => Append(two[0], two[1]))];
                periodsPerBatch *= 2;
            }

            batches.Add(Array.ConvertAll(parts, _ => new Tally()));
            periodsInLast = 0;
        }

        Append(batches[^1], parts);
        periodsInLast++;
    }

    /// <summary>The network's tally and each cell's, over the whole run.</summary>
    public Tally[] Total() => batches.Aggregate(Array.ConvertAll(batches[0], _ => new Tally()), Append);

    /// <summary>The network's tally over the earlier half of the batches.</summary>
    public Tally FirstHalf() => Tally.Pool(batches.Take(Count / 2).Select(batch => batch[0]));

    /// <summary>The batches as units whose sum is the whole run: what is counted per run is shared out by length.</summary>
    public IReadOnlyList<Tally[]> Units()
    {
        var whole = Total()[0];
        var units = batches.ConvertAll(batch => Array.ConvertAll(batch, part => Tally.Pool([part])));
        foreach (var unit in units.Select(parts => parts[0]))
        {
            unit[Counter.Runs] = unit[Counter.Ttis] / whole[Counter.Ttis];
            foreach (var backlog in Tally.Backlogs)
            {
                unit[backlog] = unit[Counter.Runs] * whole[backlog];
            }
        }

        return units;
    }

    private static Tally[] Append(Tally[] earlier, Tally[] later)
    {
        for (var i = 0; i < earlier.Length; i++)
        {
            earlier[i].Append(later[i]);
        }

        return earlier;
    }
}
