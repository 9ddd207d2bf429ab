using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Rules;

/// <summary>Follows the names of links through a scenario's events, to catch names that match nothing in any replication.</summary>
internal sealed class DeviceNames
{
    private readonly HashSet<string> links = [];
    private readonly bool hasRandomLinks;

    public DeviceNames(WorldPlan plan)
    {
        var events = plan.Scenario.Parts.Events.OfType<ScriptedEvent.Set>();
        hasRandomLinks = plan.DensityPerM2 > 0 || plan.Layouts is not null
            || events.Any(set => set.Changes.Any(change => change.Setting == LinkKeys.DensityPerM2));
        foreach (var link in plan.Scenario.Parts.Links)
        {
            Claim(link.Name, link.Origin);
        }
    }

    public void Check(ScriptedEvent change, WorldPlan plan)
    {
        switch (change)
        {
            case ScriptedEvent.Add add:
                Claim(add.Name, add.Origin);
                break;
            case ScriptedEvent.Remove remove when !links.Remove(remove.Name) && !MayBeUnlisted(remove.Name, plan):
                throw Unknown("link", remove.Name, remove.Origin);
            case ScriptedEvent.Move move when !MayBeCue(move.Device, plan) && !MayBeLink(move.Device, plan)
                && !MayBeLink(Interventions.LinkOf(move.Device), plan):
                throw Unknown("device", move.Device, move.Origin);
        }
    }

    private static long? NumberIn(string name, string prefix) =>
        name.StartsWith(prefix, StringComparison.Ordinal) && long.TryParse(name.AsSpan(prefix.Length), out var number) && number >= 0
            && name == $"{prefix}{number}" ? number : null;

    private static bool MayBeCue(string name, WorldPlan plan) => NumberIn(name, Cue.Prefix) is { } number
        && (plan.Scenario.Get(CellKeys.Allocation).MakesCues
            || number < plan.Layouts?.MostCues
            || number < Math.Max(plan.Scenario.Parts.Cues.Count, plan.Scenario.Get(CellKeys.Cues) * plan.Layout.Sites.Count));

    private bool MayBeLink(string name, WorldPlan plan) => links.Contains(name) || MayBeUnlisted(name, plan);

    private bool MayBeUnlisted(string name, WorldPlan plan) => (hasRandomLinks && NumberIn(name, PoissonLinks.Prefix) is not null)
        || (plan.Movement is { } file && plan.Scenario.Parts.Links.Count == 0
            && file.Devices.Any(
                tx => name.StartsWith($"{tx}/", StringComparison.Ordinal) && file.Devices.Contains(name[(tx.Length + 1)..])));

    private void Claim(string name, Origin origin)
    {
        if (hasRandomLinks && NumberIn(name, PoissonLinks.Prefix) is not null)
        {
            throw origin.Error($"the name {TomlValue.Show(name)} belongs to a randomly placed link, or a layout's. Choose another.");
        }

        if (!links.Add(name))
        {
            throw origin.Error($"there is a link {TomlValue.Show(name)} already.");
        }
    }

    private BadInputException Unknown(string what, string name, Origin origin) =>
        origin.Error($"unknown {what} {TomlValue.Show(name)}.{Spelling.Hint(name, links)}");
}
