using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Rules;

/// <summary>Refuses a scenario that would pass one of the <see cref="Limits"/>, from arithmetic alone.</summary>
internal static class SizeRules
{
    private static readonly Setting[] LinkCauses = [LinkKeys.DensityPerM2, CellKeys.RadiusM, CellKeys.Sites, CellKeys.GuardM];

    public static void BeforeReadingFiles(Scenario scenario, bool timed)
    {
        Limit(scenario, scenario.Get(CellKeys.Cues) * scenario.Get(CellKeys.Sites), Limits.Cues, "CUEs", "", CellKeys.Cues, CellKeys.Sites);
        if (timed)
        {
            var durationMs = scenario.Get(RunKeys.DurationMs);
            Limit(scenario, durationMs / scenario.Get(RunKeys.TtiMs), Limits.Ttis, "TTIs", "", RunKeys.DurationMs);
            Limit(scenario, durationMs / scenario.Get(RunKeys.WindowMs), Limits.Windows, "windows", " Lengthen run.window_ms.",
                RunKeys.WindowMs, RunKeys.DurationMs);
        }
    }

    public static void Check(WorldPlan plan, bool timed)
    {
        var (scenario, links, sites) = (plan.Scenario, plan.ExpectedLinks, plan.Layout.Sites.Count);
        Limit(scenario, links, Limits.Links, "links",
            scenario.IsGiven(LinkKeys.Count) ? " links.count is for each cell, and a guard ring has links of the same density."
                : $" links.density_per_m2 is {TomlValue.Show(plan.DensityPerM2)}; the paper's dense network has 5e-5.",
            LinkCauses);
        if (plan.Reach is { } reach)
        {
            var neighbours = Math.Min(links, plan.DensityPerM2 * Math.PI * reach.LinkM * reach.LinkM);
            Limit(scenario, links * neighbours, Limits.NearPaths, "paths between links near each other", "", LinkCauses);
        }
        else
        {
            Limit(scenario, links + sites, Limits.ExactLinks, "links summed exactly", " Set channel.interference = \"auto\".",
                [ChannelKeys.Interference, .. LinkCauses]);
        }

        if (scenario.NewScheme() is CentralScheme)
        {
            Limit(scenario, links / sites, Limits.LinksSolvedJointly, $"links per cell under {scenario.Get(PowerSchemes.Key)}", "",
                [PowerSchemes.Key, .. LinkCauses]);
        }

        if (scenario.Get(CellKeys.Allocation) == AllocationRule.OneToOne)
        {
            Limit(scenario, links / sites, Limits.LinksSolvedJointly, "links per cell under one-to-one", "",
                [CellKeys.Allocation, .. LinkCauses]);
        }

        if (timed && scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol)
        {
            MessagesInFlight(scenario, links);
        }
    }

    private static void MessagesInFlight(Scenario scenario, double links)
    {
        var (reports, locations) = (1 / ReportTiming.IntervalMs(scenario), 2 / scenario.Get(SignalingKeys.LocationPeriodMs));
        var central = scenario.NewScheme() is CentralScheme ? reports : 0;
        (ControlChannelKeys Keys, double PerMs)[] loads =
        [
            (ControlChannelKeys.Sidelink, reports + (1 / scenario.Get(SignalingKeys.SyncPeriodMs))),
            (ControlChannelKeys.Downlink, locations + (2 / scenario.Get(SignalingKeys.BroadcastPeriodMs)) + central),
            (ControlChannelKeys.Uplink, locations + (central * (1 + (links / scenario.Get(CellKeys.Sites) / 10)))),
        ];
        foreach (var (keys, perMs) in loads)
        {
            var underWayMs = Math.Min(scenario.Get(RunKeys.DurationMs), keys.MeanDelayMs(scenario));
            Limit(scenario, (links + 1) * perMs * underWayMs, Limits.MessagesInFlight, $"{keys.Name} messages in flight at once", "",
                keys.DelayMs, keys.JitterMs, keys.DelayLog);
        }
    }

    private static void Limit(Scenario scenario, double amount, double most, string what, string advice, params Setting[] blamed)
    {
        if (amount > most)
        {
            throw scenario.OriginOf(blamed)
                .Error(FormattableString.Invariant($"this makes about {amount:N0} {what}, and the limit is {most:N0}.{advice}"));
        }
    }
}
