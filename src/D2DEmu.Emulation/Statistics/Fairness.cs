namespace D2DEmu.Emulation.Statistics;

/// <summary>Jain's index (Σr)²/(n·Σr²) of the mean rates of each cell's links, in one replication or drop.</summary>
internal sealed class Fairness(int sites)
{
    private readonly (int Links, double Sum, double SumOfSquares)[] cells = new (int, double, double)[sites];

    /// <summary>Sets both of a replication's indices: that of the links' Shannon rates, and that of their goodputs.</summary>
    public static void Book(IReadOnlyList<LinkRow> links, Tally tally)
    {
        (tally[Counter.JainIndices], tally[Counter.JainCells]) = Of(links, link => link.RateBpsHz);
        (tally[Counter.GoodputJainIndices], tally[Counter.GoodputJainCells]) =
            Of(links.Where(link => link.Packets is not null), link => link.Packets!.Value.Bits);
    }

    public void Add(int site, double rateBpsHz)
    {
        ref var cell = ref cells[site];
        cell.Links++;
        cell.Sum += rateBpsHz;
        cell.SumOfSquares += rateBpsHz * rateBpsHz;
    }

    /// <summary>Adds each cell's index to a tally, and starts afresh.</summary>
    public void Book(Tally tally)
    {
        foreach (var index in Indices())
        {
            tally[Counter.JainIndices] += index;
            tally[Counter.JainCells]++;
        }

        Array.Clear(cells);
    }

    /// <summary>A link counts if it was ever in a cell, and for the cell that served it last.</summary>
    private static (double Sum, double Cells) Of(IEnumerable<LinkRow> links, Func<LinkRow, double> amount)
    {
        var counted = links.Where(link => link.InCellTtis > 0).GroupBy(link => link.Site).ToList();
        var fairness = new Fairness(counted.Count);
        foreach (var (cell, members) in counted.Index())
        {
            foreach (var link in members)
            {
                fairness.Add(cell, amount(link) / link.Ttis);
            }
        }

        return (fairness.Indices().Sum(), fairness.Indices().Count());
    }

    /// <summary>A cell in which no link has any rate has no index.</summary>
    private IEnumerable<double> Indices() =>
        cells.Where(cell => cell.SumOfSquares > 0).Select(cell => Math.Min(1, cell.Sum * cell.Sum / (cell.Links * cell.SumOfSquares)));
}
