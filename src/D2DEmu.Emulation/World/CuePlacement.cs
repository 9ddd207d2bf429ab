using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>Gives each cell its CUEs: listed, from a layout, or random.</summary>
internal static class CuePlacement
{
    /// <summary>A listed CUE belongs to the site it names, or else to the one nearest to where it starts.</summary>
    public static int SiteOf(ListedCue cue, CellLayout layout) => cue.Site ?? cue.At switch
    {
        Placement.Fixed place => layout.Locate(place.At).Site,
        Placement.Route route => layout.Locate(route.Waypoints[0].At).Site,
        _ => 0,
    };

    /// <summary>By site, then by resource. The links must be in place, since <c>one-to-one</c> counts them.</summary>
    public static Cue[][] Place(Network world, ListedLinks listed, IReadOnlyList<Point> starts)
    {
        var (scenario, layout) = (world.Plan.Scenario, world.Layout);
        var draws = world.Draws.For(Purpose.Cue);
        var cells = layout.Sites.Select(_ => new List<Cue>()).ToArray();
        var number = 0;
        foreach (var cue in scenario.Parts.Cues)
        {
            var site = SiteOf(cue, layout);
            cells[site].Add(new Cue(number++, site, cells[site].Count, listed.BodyOf(cue.At, draws.For(site).For(cells[site].Count))));
        }

        // A freeway has a car in store for each listed link, which one-to-one does not need for a link outside the cell.
        foreach (var at in world.Plan.Freeway is null ? starts : starts.Take(Math.Max(1, Counts(world)[0])))
        {
            var site = layout.Locate(at).Site;
            var own = draws.For(site).For(cells[site].Count);
            var motion = world.Plan.Freeway?.Car(at) ?? new Roaming(layout.Cell(site), own, layout.Wrap(at));
            cells[site].Add(new Cue(number++, site, cells[site].Count, new Body(motion, own)));
        }

        var counts = number > 0 ? [] : Counts(world);
        for (var site = 0; site < counts.Length; site++)
        {
            for (var resource = 0; resource < Math.Max(1, counts[site]); resource++)
            {
                var own = draws.For(site).For(resource);
                cells[site].Add(new Cue(number++, site, resource, new Body(new Roaming(layout.Cell(site), own, world.Step.Model), own)));
            }
        }

        return [.. cells.Select(cues => cues.ToArray())];
    }

    private static int[] Counts(Network world)
    {
        var counts = new int[world.Layout.Sites.Count];
        if (!world.Plan.Scenario.Get(CellKeys.Allocation).MakesCues)
        {
            Array.Fill(counts, (int)world.Plan.Scenario.Get(CellKeys.Cues));
            return counts;
        }

        foreach (var pair in world.Pairs.Where(pair => pair.Where.InCell))
        {
            counts[pair.Where.Site]++;
        }

        return counts;
    }
}
