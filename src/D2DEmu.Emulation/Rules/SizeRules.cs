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
                : plan.Layouts is not null ? " That is the largest of links.layouts."
                : $" links.density_per_m2 is {TomlValue.Show(plan.DensityPerM2)}; the paper's dense network has 5e-5.",
            LinkCauses);
        if (plan.Reach is { } reach)
        {
            var neighbours = Math.Min(links, plan.DensityPerM2 * Math.PI * reach.LinkM * reach.LinkM);
            Limit(scenario, Math.Max(links * neighbours, Math.Min(links * links, LayoutRules.PairsWithin(plan, reach.LinkM))),
                Limits.NearPaths, "paths between links near each other", "", LinkCauses);

            // A relayed pair is as loud as a CUE, and its eNB listens as far.
            var loudM = scenario.Get(ModeKeys.Relay) ? Math.Max(reach.EnbToCueM, reach.LinkToCueM) : 0;
            Limit(scenario, links * Math.Min(links, plan.DensityPerM2 * Math.PI * loudM * loudM), Limits.NearPaths,
                "paths among pairs that may be relayed", " Use fewer links, or set cell.relay = false.",
                [ModeKeys.Relay, ModeKeys.Selection, .. LinkCauses]);
        }
        else
        {
            Limit(scenario, links + sites, Limits.ExactLinks, "links summed exactly", " Set channel.interference = \"auto\".",
                [ChannelKeys.Interference, .. LinkCauses]);
        }

        if (scenario.NewScheme() is CentralScheme or MatchingScheme)
        {
            SolvedJointly(plan, PowerSchemes.Key);
        }

        if (NeedsAtEnb(scenario) is { KeepsGrants: false, Gains: not EnbGains.None } needs)
        {
            GainsAtEnb(plan, needs, timed && scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol);
        }

        if (scenario.Get(CellKeys.Allocation).IsSensed || scenario.Parts.Survey is not null)
        {
            Limit(scenario, links * (links + (scenario.Get(CellKeys.Cues) * sites)), Limits.SensedPaths, "paths for receivers to sense",
                " They are the links of all cells, times the links and CUEs.", [CellKeys.Allocation, .. LinkCauses]);
        }

        if (scenario.Get(CellKeys.Allocation).IsCostly)
        {
            SolvedJointly(plan, CellKeys.Allocation);
        }

        if (timed)
        {
            Packets(plan);
            var unansweredTtis = scenario.HasPackets() ? Math.Min(plan.Timing.Ttis, new RelayTiming(scenario).FeedbackTtis) : 0;
            Limit(scenario, (double)scenario.Get(CellKeys.Cues) * sites * unansweredTtis, Limits.HarqProcesses,
                "unanswered blocks on the uplink", " Shorten signaling.downlink.delay_ms.", ControlChannelKeys.Downlink.DelayMs);
        }

        if (timed && scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol)
        {
            MessagesInFlight(scenario, links);
        }
    }

    private static EnbNeeds? NeedsAtEnb(Scenario scenario) => scenario.Parts.OwnEnb ?? (scenario.NewScheme() as EnbScheme)?.Needs;

    private static double LinksInFullestCell(WorldPlan plan)
    {
        var (sites, random) = (plan.Layout.Sites.Count, plan.DensityPerM2 * plan.Layout.Field.AreaM2);
        return Math.Max(plan.ExpectedLinks / sites, (random / sites) + plan.MostListedInCell);
    }

    private static void GainsAtEnb(WorldPlan plan, EnbNeeds needs, bool hasMessages)
    {
        var (scenario, links) = (plan.Scenario, LinksInFullestCell(plan));
        var cues = scenario.Get(CellKeys.Allocation).MakesCues ? links
            : Math.Max(scenario.Get(CellKeys.Cues), scenario.Parts.Cues.Count / Math.Max(1, plan.Layout.Sites.Count));
        var bands = needs.Bands(scenario.Get(ChannelKeys.FadingPerResource), (int)Math.Ceiling(cues));
        var perLink = (2 * cues) + (bands * (1 + (needs.Gains == EnbGains.All ? links : 1)));
        var advice = $" Have fewer links or CUEs{(scenario.Parts.OwnEnb is null ? "" : ", or ask for fewer gains")}.";
        Setting[] causes = [.. LinkCauses, CellKeys.Cues];
        Limit(scenario, links * perLink, Limits.GainsOfCell, "gains for one eNB", advice, causes);
        if (hasMessages)
        {
            var keys = ControlChannelKeys.Uplink;
            var underWay = Math.Min(scenario.Get(RunKeys.DurationMs), keys.MeanDelayMs(scenario)) / ReportTiming.IntervalMs(scenario);
            Limit(scenario, plan.ExpectedLinks * perLink * (2 + underWay), Limits.GainsHeld, "gains at the eNBs and on their way there",
                advice,
                [keys.DelayMs, keys.JitterMs, keys.DelayLog, .. causes]);
        }
    }

    private static void SolvedJointly(WorldPlan plan, Setting key)
    {
        Limit(plan.Scenario, LinksInFullestCell(plan), Limits.LinksSolvedJointly,
            $"links per cell under {plan.Scenario.TomlOf(key)}", $" Give the fullest cell fewer links, or change {key.Key}.",
            [key, .. LinkCauses]);
    }

    private static void Packets(WorldPlan plan)
    {
        var (scenario, listed) = (plan.Scenario, TrafficGroups.Of(plan.Scenario));
        var groups = listed.Select(group => (Own: scenario.With(group.Sample.Packets), Links: (double)group.Links, group.MeanQueue))
            .Prepend((Own: scenario, Links: plan.ExpectedLinks - listed.Sum(group => group.Links), MeanQueue: null))
            .Where(group => group.Own.Get(PacketKeys.Traffic) != TrafficKind.None).ToList();
        LimitSum(PacketKeys.Processes, Limits.HarqProcesses, "HARQ processes",
            groups.Select(group => (group.Own, group.Links * group.Own.Get(PacketKeys.Processes))));
        LimitSum(PacketKeys.Queue, Limits.QueuedPackets, "places in the links' queues", groups
            .Where(group => group.Own.Get(PacketKeys.Traffic) != TrafficKind.FullBuffer)
            .Select(group => (group.Own, group.Links * (group.MeanQueue ?? group.Own.Get(PacketKeys.Queue)))));
    }

    /// <summary>Refuses a sum over the limit, and blames the key as the largest part's scenario gives it.</summary>
    private static void LimitSum(Setting key, double most, string what, IEnumerable<(Scenario Own, double Amount)> parts)
    {
        if (parts.OrderByDescending(part => part.Amount).ToList() is [var largest, ..] all)
        {
            Limit(largest.Own, all.Sum(part => part.Amount), most, what, $" Lower {key.Key}.", key);
        }
    }

    private static void MessagesInFlight(Scenario scenario, double links)
    {
        var (reports, locations) = (1 / ReportTiming.IntervalMs(scenario), 2 / scenario.Get(SignalingKeys.LocationPeriodMs));
        var needs = NeedsAtEnb(scenario);
        var central = needs is null ? 0 : needs.Gains == EnbGains.None ? locations : reports;
        var cuesPerLink = needs is { KeepsGrants: false } ? scenario.Get(CellKeys.Cues) * scenario.Get(CellKeys.Sites) / (links + 1) : 0;
        var gainsPerReport = needs is { KeepsGrants: true } ? links / scenario.Get(CellKeys.Sites) : 0;
        (ControlChannelKeys Keys, double PerMs)[] loads =
        [
            (ControlChannelKeys.Sidelink, reports + (1 / scenario.Get(SignalingKeys.SyncPeriodMs))),
            (ControlChannelKeys.Downlink, locations + (2 / scenario.Get(SignalingKeys.BroadcastPeriodMs)) + (central * (1 + cuesPerLink))),
            (ControlChannelKeys.Uplink, locations + (central * (1 + (gainsPerReport / 10)))),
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
        // A count that went through a density comes back with a rounding error.
        if (Math.Round(amount) > most)
        {
            throw scenario.OriginOf(blamed)
                .Error(FormattableString.Invariant($"this makes about {amount:N0} {what}, and the limit is {most:N0}.{advice}"));
        }
    }
}
