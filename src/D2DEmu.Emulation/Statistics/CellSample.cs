using D2DEmu.Radio;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Each cell's tallies, dealt into at most 20 independent groups so that a city's intervals fit in memory.</summary>
internal sealed class CellSample
{
    private const int Groups = 20;

    private readonly List<Tally[]> groups = [];
    private long units;

    /// <summary>Adds one independent unit: a tally for each site.</summary>
    public void Add(ReadOnlySpan<Tally> cells)
    {
        if (groups.Count < Groups)
        {
            groups.Add(Array.ConvertAll(cells.ToArray(), _ => new Tally()));
        }

        var group = groups[(int)(units++ % Groups)];
        for (var site = 0; site < cells.Length; site++)
        {
            group[site].Add(cells[site]);
        }
    }

    public List<CellRow> Rows(IReadOnlyList<Point> sites) => [.. Enumerable.Range(0, groups.Count > 0 ? groups[0].Length : 0).Select(site =>
        new CellRow(site, sites[site], [.. Metrics.OfCells.Select(new Jackknife(groups.ConvertAll(group => group[site])).Estimate)]))];
}
