using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Statistics;

/// <summary>The tallies of a period or of some drops while they fill: the whole network's, and each cell's.</summary>
internal sealed class RadioTally(int sites)
{
    public Tally Network { get; } = new();

    public SinrHistogram Histogram { get; } = new();

    /// <summary>Empty for a single cell.</summary>
    public Tally[] Cells { get; } = sites > 1 ? [.. Enumerable.Range(0, sites).Select(_ => new Tally())] : [];

    public void AddLink(int site, in SlotTotals totals, int ttis, bool hasOwnTarget)
    {
        totals.AddAsLink(Network, ttis, hasOwnTarget);
        if (Cells.Length > 0)
        {
            totals.AddAsLink(Cells[site], ttis, hasOwnTarget);
        }
    }

    /// <summary>Books a pair's turn on the uplink, if it has one in this TTI or drop.</summary>
    public void AddRelayed(Pair pair, RadioPairs pairs)
    {
        if (pair.Uplink is { Slot: var slot, Cue.Site: var site } && pairs.PowerMw[slot] > 0)
        {
            var rateBpsHz = Lanes.Log2(Lanes.All(1 + pairs.Sinr[slot]))[0];
            foreach (var tally in Cells.Length > 0 ? [Network, Cells[site]] : (ReadOnlySpan<Tally>)[Network])
            {
                tally[Counter.RelayedTtis]++;
                tally[Counter.RelayedRateBpsHz] += rateBpsHz;
            }
        }
    }

    /// <summary>Books the CUEs' sums, and the time that has passed in every cell. Rows, if given, get each CUE's sums too.</summary>
    public void AddCells(Network world, SlotSums sums, int ttis, IReadOnlyList<CueRow>? rows)
    {
        Network[Counter.Ttis] += ttis;
        Network[Counter.CellTtis] += (double)ttis * sites;
        Network[Counter.ResourceTtis] += (double)ttis * world.Cues.Count;
        foreach (var cell in Cells)
        {
            cell[Counter.Ttis] += ttis;
            cell[Counter.CellTtis] += ttis;
        }

        for (var i = 0; i < world.Cues.Count; i++)
        {
            var cue = world.Cues[i];
            var totals = sums.Take(cue.Slot);
            rows?[i].Add(totals);
            totals.AddAsCue(Network);
            if (Cells.Length > 0)
            {
                totals.AddAsCue(Cells[cue.Site]);
                Cells[cue.Site][Counter.ResourceTtis] += ttis;
            }
        }
    }
}
