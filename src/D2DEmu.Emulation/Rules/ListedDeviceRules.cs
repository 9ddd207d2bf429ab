using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Rules;

/// <summary>Checks the listed links and CUEs against each other, the layout and the input files.</summary>
internal static class ListedDeviceRules
{
    /// <returns>The warnings of the files read, and of devices that lie where they count for nothing.</returns>
    public static List<Warning> Check(WorldPlan plan)
    {
        var (scenario, layout) = (plan.Scenario, plan.Layout);
        List<Warning> warnings = [.. Warning.OfFile(plan.Movement?.Warnings ?? [], MobilityFileKeys.File)];
        foreach (var link in scenario.Parts.Links)
        {
            var (tx, rx) = (DeviceOf(link.Tx, plan), DeviceOf(link.Rx, plan));
            if (tx is not null && tx == rx)
            {
                throw link.Origin.Error($"link {TomlValue.Show(link.Name)} has the same device at both ends.");
            }

            if (link.Tx is Placement.Fixed place && !layout.Locate(place.At).InCell)
            {
                warnings.Add(link.Origin.Warning("link-outside-cell",
                    $"link {TomlValue.Show(link.Name)} is outside the cell: it interferes, but counts in no statistic."));
            }

            warnings.AddRange(link.GainLog is null ? [] : Warning.OfFile(scenario.Inputs().GainLog(link.GainLog, scenario).Warnings));
        }

        foreach (var cue in scenario.Parts.Cues)
        {
            DeviceOf(cue.At, plan);
            if (cue.Site is { } site && (site < 0 || site >= layout.Sites.Count))
            {
                throw cue.Origin.Error($"a CUE's site must be from 0 to {layout.Sites.Count - 1}, not {site}.");
            }
        }

        var bare = Enumerable.Range(0, layout.Sites.Count)
            .Except(scenario.Parts.Cues.Select(cue => CuePlacement.SiteOf(cue, layout))).ToList();
        return scenario.Parts.Cues.Count > 0 && bare.Count > 0
            ? throw scenario.Parts.Cues[0].Origin.Error(
                $"site {bare[0]} has no CUE, and so no resource. List a [[cue]] for every site, or none.")
            : warnings;
    }

    private static int? DeviceOf(Placement placement, WorldPlan plan) =>
        placement is Placement.Device device ? plan.Movement.Find(device) : null;
}
