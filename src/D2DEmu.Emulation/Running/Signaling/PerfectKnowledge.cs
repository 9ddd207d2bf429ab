using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>What eNBs that knew the truth would have. Drops, <c>ideal</c> mode and a warm start use it.</summary>
internal static class PerfectKnowledge
{
    /// <summary>What each eNB broadcasts. The density is λ/M, plus the cell's count of links that are listed or come from a file.</summary>
    public static CellValues[] Cells(Network world, Scenario scenario)
    {
        var counts = new int[world.Layout.Sites.Count];
        foreach (var pair in scenario.Get(SignalingKeys.Density) == DensityKnowledge.Counted ? world.Pairs : [])
        {
            counts[pair.Where.Site] += pair.Where.InCell && !pair.IsRandom ? 1 : 0;
        }

        return [.. counts.Select((count, site) =>
        {
            var (resources, values) = (world.CuesOf(site).Count, scenario.CellValues(world.CuesOf(site).Count));
            var counted = count == 0 ? 0 : count / (resources * world.Layout.AreaM2(site));
            return values with { DensityPerResource = values.DensityPerResource + counted };
        })];
    }

    /// <summary>A grant for each of the world's pairs, given the site that serves each.</summary>
    public static Grant[] Grants(Network world, int[] sites, int tti, Allocation? rule = null)
    {
        rule ??= world.Plan.Scenario.Get(CellKeys.Allocation);
        var grants = new Grant[sites.Length];
        foreach (var cell in Enumerable.Range(0, sites.Length).GroupBy(i => sites[i]))
        {
            var cues = world.CuesOf(cell.Key);
            var known = new AllocationCell(world.Layout.Surface, world.Layout.Sites[cell.Key], cues.Count,
                [.. cues.Where(cue => cue.Present).Select(cue => (cue.Resource, cue.At))], world.Plan.Budget);
            var resources = rule.Assign(known, [.. cell.Select(i => world.Pairs[i])
                .Select(pair => new Applicant(pair.TxAt, pair.RxAt, pair.Where.InCell, pair.ResourceDraw))]);
            var next = 0;
            foreach (var i in cell)
            {
                grants[i] = new Grant(tti, cell.Key, resources[next++], (float)world.Layout.DistanceTo(cell.Key, world.Pairs[i].TxAt))
                { Resources = cues.Count };
            }
        }

        return grants;
    }

    /// <summary>The resource on which an eNB relays one more pair.</summary>
    public static int RelayResource(Network world, int site, Pair pair, RelayLoads loads) => loads.Grant(
        resource => world.CuesOf(site)[resource] is { Present: true } cue ? world.Layout.Surface.Distance(pair.TxAt, cue.At) : null);
}
