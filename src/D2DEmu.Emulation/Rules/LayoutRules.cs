using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;
using static System.FormattableString;

namespace D2DEmu.Emulation.Rules;

/// <summary>Holds the layouts of <c>links.layouts</c>, and some roads of a freeway, against the rest of the scenario.</summary>
internal static class LayoutRules
{
    private const int CarsSampled = 5000, MostLayoutsSampled = 1000;

    /// <returns>The file's warnings, and warnings of devices that lie where they count for nothing.</returns>
    public static List<Warning> Check(WorldPlan plan, RunKind kind)
    {
        var scenario = plan.Scenario;
        if (plan.Layouts is not { } file)
        {
            return [];
        }

        if (file.MostCues > 0)
        {
            CheckCues(plan, file);
        }

        return
        [
            .. Warning.OfFile(file.Warnings, LinkKeys.Layouts),
            .. Outside(plan, "transmitters", layout => layout.Links.Select(link => link.Tx), "interfere, but count in no statistic"),
            .. Outside(plan, "CUEs", layout => layout.Cues, "count in cellular_coverage all the same"),
            .. Repeats(scenario, scenario.Get(kind.IsTimed ? RunKeys.Replications : RunKeys.Drops)),
        ];
    }

    /// <summary>The text leaves out the count, since the pieces of a sweep each have their own.</summary>
    public static Warning[] Repeats(Scenario scenario, long samples) =>
        LayoutFile.Of(scenario)?.Layouts.Count is { } count && samples > count
        ? [new("layouts-repeat", $"links.layouts has {(count == 1 ? "one layout" : Invariant($"only {count} layouts"))}, so layouts repeat "
            + "with new fading and shadowing. The intervals hold for what the file has, and not for other layouts of its kind.",
            LinkKeys.Layouts)]
        : [];

    /// <summary>Random links are never longer than R_D, but the links of a road or a file may be.</summary>
    public static IEnumerable<Warning> AboutLengths(WorldPlan plan, Scheme scheme)
    {
        var key = scheme.StopsAtMaxRange ? LinkKeys.MaxRangeM : LinkKeys.ReleaseRangeM;
        var (lengthsM, rangeM) = (Samples(plan).SelectMany(layout => layout.Links)
            .Select(link => plan.Layout.Surface.Distance(link.Tx, link.Rx)).ToList(), plan.Scenario.Get(key));
        if (lengthsM.Count(lengthM => lengthM > rangeM * (1 + 1e-6)) / (double)lengthsM.Count is >= 0.01 and var share)
        {
            yield return new("links-beyond-range",
                Invariant($"About {100 * share:0}% of the links are longer than {plan.Scenario.Show(key)}, ")
                + "so they go cellular. d2d_coverage leaves them out, and d2d_success counts them as failures. To keep them direct, raise "
                + "links.max_range_m.", key, LinkKeys.MaxRangeM);
        }
    }

    /// <summary>About how many pairs of links are within a distance of each other, in the largest layout or on one road.</summary>
    public static double PairsWithin(WorldPlan plan, double distanceM) =>
        Math.PI * (plan.Layouts?.Largest ?? Samples(plan).FirstOrDefault())?.Links
            .CountBy(link => (Math.Floor(link.Tx.X / distanceM), Math.Floor(link.Tx.Y / distanceM)))
            .Sum(square => (double)square.Value * square.Value) ?? 0;

    private static IEnumerable<DeviceLayout> Samples(WorldPlan plan) => plan.Freeway is { } road
        ? Enumerable.Range(0, 1 + (int)(CarsSampled / road.MeanCars)).Select(sample => road.Draw(new Draws(0).For(sample)))
        : plan.Layouts?.Layouts is { } all ? all.Where((_, i) => i % (1 + (all.Count / MostLayoutsSampled)) == 0)
        : [];

    private static void CheckCues(WorldPlan plan, LayoutFile file)
    {
        var (scenario, sites) = (plan.Scenario, plan.Layout.Sites.Count);
        scenario.Require(scenario.Parts.Cues.Count == 0, "links.layouts has CUEs, so there can be no [[cue]] tables.", LinkKeys.Layouts);
        scenario.Require(!scenario.Get(CellKeys.Allocation).MakesCues,
            "cell.allocation = \"one-to-one\" makes one CUE per link, so links.layouts cannot have CUEs. Take \"balanced\".",
            CellKeys.Allocation);
        var (perCell, counts) = (Math.Max(1, file.MostCues / sites), new int[sites]);
        scenario.Require(scenario.Get(CellKeys.Cues) == perCell, $"cell.cues is {scenario.Get(CellKeys.Cues)}, but links.layouts has "
            + $"{perCell} for each cell. Set it to that, or leave it out.", CellKeys.Cues);
        foreach (var layout in file.Layouts)
        {
            Array.Clear(counts);
            foreach (var cue in layout.Cues)
            {
                counts[plan.Layout.Locate(cue).Site]++;
            }

            if (Array.FindIndex(counts, count => count == 0 || count > CellKeys.Cues.Max) is >= 0 and var site)
            {
                throw layout.Origin.Error($"the layout that begins here has {counts[site]} CUEs at site {site}, and a cell needs from 1 to "
                    + $"{CellKeys.Cues.Max}. A CUE belongs to the nearest eNB.");
            }
        }
    }

    private static IEnumerable<Warning> Outside(
        WorldPlan plan, string devices, Func<DeviceLayout, IEnumerable<Point>> pointsOf, string fate)
    {
        var (all, outside, first) = (0L, 0L, default(Origin?));
        foreach (var layout in plan.Layouts!.Layouts)
        {
            foreach (var point in pointsOf(layout))
            {
                all++;
                if (!plan.Layout.Locate(point).InCell)
                {
                    (outside, first) = (outside + 1, first ?? layout.Origin);
                }
            }
        }

        return first is not { } origin ? [] :
        [
            origin.Warning("layout-outside-cell", Invariant($"{outside} of {all} {devices} are outside the cell, the first in the layout ")
                + $"that begins here. They {fate}. Positions are in metres, with the eNB at the origin, and the cell has "
                + $"{plan.Scenario.Show(CellKeys.RadiusM)}.", LinkKeys.Layouts, CellKeys.RadiusM),
        ];
    }
}
