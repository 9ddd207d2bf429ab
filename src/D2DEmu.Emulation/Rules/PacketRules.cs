using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Rules;

/// <summary>What <c>[packets]</c> must fit, for the whole network and for each link that has a table of its own.</summary>
internal static class PacketRules
{
    public static void Check(WorldPlan plan, bool timed)
    {
        if (!timed)
        {
            return;
        }

        foreach (var own in plan.Scenario.OfEachTraffic())
        {
            Check(own);
        }
    }

    public static IEnumerable<Warning> Warnings(Scenario scenario, RunKind kind)
    {
        if (!kind.IsTimed)
        {
            return !scenario.HasPackets() ? []
                : [new("drops-ignore-packets", "Drops have no packets, so [packets] is ignored. Use a timed run for goodput and latency.")];
        }

        return scenario.OfEachTraffic().SelectMany(own => (IEnumerable<Warning>)
        [
            .. Warning.OfFile(new PacketSettings(own).Log?.Warnings ?? [], PacketKeys.Log),
            .. Warning.OfFile(own.Get(PacketKeys.Curves) is { } curves ? own.Inputs().Curves(curves).Warnings : [], PacketKeys.Curves),
            .. AboutProcesses(own),
            .. AboutOffset(own),
        ]).Concat(TrafficGroups.Of(scenario).SelectMany(group => AboutIdleKeys(group, scenario, kind)));
    }

    /// <summary>Whether the checks warn of waits for HARQ processes before anything has run.</summary>
    public static bool ForetellsStalls(Scenario scenario) => scenario.OfEachTraffic().SelectMany(AboutProcesses).Any();

    private static IEnumerable<Warning> AboutOffset(Scenario scenario)
    {
        if (double.IsNaN(scenario.Get(PacketKeys.Mcs)) && scenario.Get(PacketKeys.Harq) == HarqMode.Feedback
            && scenario.Get(PacketKeys.OuterLoop) && scenario.Get(PacketKeys.OffsetDb) > scenario.Get(PacketKeys.OffsetMaxDb))
        {
            yield return new("offset-above-limit",
                $"{scenario.Show(PacketKeys.OffsetDb)} is above {scenario.Show(PacketKeys.OffsetMaxDb)}, "
                + "so the outer loop cuts it to that limit at its first step. Raise the limit, or set packets.outer_loop = false.",
                PacketKeys.OffsetDb, PacketKeys.OffsetMaxDb, PacketKeys.OuterLoop);
        }
    }

    private static IEnumerable<Warning> AboutIdleKeys(TrafficGroup links, Scenario scenario, RunKind kind) =>
        from own in links.Sample.Packets
        let lack = IdleSettings.Lacking(own.Setting, scenario.With(links.Sample.Packets).With(scenario.Parts with { Links = [] }), kind)
        where lack is not null
        select own.Origin.Warning("idle-link-key",
            $"for link {TomlValue.Show(links.Sample.Name)}{(links.Links > 1 ? $" and {links.Links - 1} more" : "")}, "
            + $"{own.Setting.Key} does nothing unless {lack}.", own.Setting);

    // Without this warning, a study of delay could measure stop-and-wait, and blame the power control.
    private static IEnumerable<Warning> AboutProcesses(Scenario scenario)
    {
        var answerTtis = 1 + new Timing(scenario).TtisIn(ControlChannelKeys.Sidelink.MeanDelayMs(scenario));
        var processes = scenario.Get(PacketKeys.Processes);
        if (scenario.Get(PacketKeys.Traffic) == TrafficKind.FullBuffer && scenario.Get(PacketKeys.Harq) == HarqMode.Feedback
            && scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol && processes < answerTtis)
        {
            yield return new("harq-stall", FormattableString.Invariant(
                $"A HARQ answer takes {answerTtis} TTIs, so with packets.processes = {processes} a link can send in only ")
                + FormattableString.Invariant($"{100.0 * processes / answerTtis:0}% of them. ")
                + "Raise it, unless that wait is what you study.", PacketKeys.Processes);
        }
    }

    private static void Check(Scenario scenario)
    {
        if (scenario.Get(PacketKeys.Traffic) == TrafficKind.Log && scenario.Get(PacketKeys.Log) is null)
        {
            throw scenario.OriginOf(PacketKeys.Traffic).Error("packets.traffic = \"log\" needs packets.log, a CSV of times and sizes.");
        }

        var settings = new PacketSettings(scenario);
        if (settings.DeadlineTtis < 1)
        {
            throw scenario.OriginOf(PacketKeys.DeadlineMs)
                .Error($"packets.deadline_ms must be at least one TTI, {TomlValue.Show(settings.TtiMs)} ms, which is the least latency.");
        }

        if (settings.Formats.Lowest is not { } lowest)
        {
            var known = scenario.Get(PacketKeys.Curves) is { } curves
                ? $"one of those in packets.curves ({string.Join(", ", scenario.Inputs().Curves(curves).Table.Select(mcs => mcs.Number))})"
                : "a whole number from 1 to 15";
            throw scenario.OriginOf(PacketKeys.Mcs)
                .Error($"packets.mcs must be \"adaptive\" or {known}, not {TomlValue.Show(scenario.Get(PacketKeys.Mcs))}.");
        }

        if (lowest.Bits < 1)
        {
            throw scenario.OriginOf(LinkKeys.BandwidthHz, PacketKeys.Mcs, PacketKeys.Curves).Error(
                $"at links.bandwidth_hz = {TomlValue.Show(scenario.Get(LinkKeys.BandwidthHz))}, a block of MCS {lowest.Mcs.Number} "
                + "would hold less than one bit.");
        }
    }
}
