using static D2DEmu.Studies.Quantities;

namespace D2DEmu.Studies;

/// <summary>Why a link or a CUE sent nothing.</summary>
internal static class Silence
{
    public static Verdict VerdictOf(Sender sender, int tti) => sender switch
    {
        { Cue.Present: false } => new(Cause.Absent, "It is absent: its movement has not begun, or has ended."),
        { Cue: { CommandedMw: 0 } cue } =>
            new(Cause.NoPower, $"It has no power: the eNB's command from {Staleness.Age(sender.Run, tti - cue.CommandTti)} gives it none."),
        { Cue.PowerMw: 0 } => new(Cause.NoPower, $"It has no power: {CellKeys.CuePowerMw.Key} is 0."),
        { Cue: not null } => NoTurn(sender),
        { IsIdle: true } => new(Cause.Idle, "It is idle: it has no packet to send."),
        { Uplink: not null } => Relayed(sender, tti),
        { Link.State: LinkState.Cellular } => Cellular(sender.Link, sender.Run),
        { Link.State: LinkState.Establishing } => Establishing(sender.Link.Tx, sender.Run, tti),
        { Link.Tx.PowerMw: > 0 } => WithPower(sender.Link, sender.Run),
        _ => WithoutPower(sender, tti),
    };

    private static Verdict NoTurn(Sender sender)
    {
        var relayed = sender.Run.RelayedSenders.FirstOrDefault(link => link.Pair.Uplink!.Cue == sender.Uplink);
        return new(Cause.NoTurn, $"It is not its turn on the uplink: {relayed?.Name ?? sender.Uplink!.Name} has this TTI.");
    }

    private static Verdict Relayed(Sender sender, int tti) => sender.Link! switch
    {
        { Pair.Where.InCell: false } => new(Cause.Cellular, "It is cellular and outside the cell, where no eNB gives it a turn."),
        { Pair.Uplink.PowerMw: 0 } => new(Cause.NoPower, $"It has no power: it is relayed, and {CellKeys.CuePowerMw.Key} is 0."),
        { Route: { Flow.HasBits: false, Hop.Tx.HasBlockToSend: false } } =>
            new(Cause.Idle, "It is idle: its blocks are out, and await the eNB's answer."),
        { Route: { } route } when !route.IsReadyForTurn(tti) =>
            new(Cause.NoTurn, "It has asked the eNB for a turn, and awaits the answer."),
        _ => NoTurn(sender),
    };

    private static Verdict Cellular(Link link, IRunView run) => new(Cause.Cellular,
        !run.Rules.Modes.Relays
            ? "It is in the cellular mode, "
                + (link.Tx.IsSentToCellular ? "by the eNB's command" : $"at a reported length of {Metres(link.Tx.Known.Report.DistanceM)}")
                + $", and silent since {ModeKeys.Relay.Key} is false."
            : link.Pair.Where.InCell ? "It has left the direct mode for the cellular, and awaits the grant of a relay resource."
            : "It is cellular and outside the cell, where no eNB gives it a turn.");

    private static Verdict Establishing(Transmitter tx, IRunView run, int tti)
    {
        var (report, broadcast, grant) = tx.HasHeard;
        string?[] lacking = [report ? null : "a report", broadcast ? null : "a broadcast", grant ? null : "a grant"];
        var lost = !report && tx.Known.Report.Tti >= 0 ? $"; its last report is from {Staleness.Age(run, tti - tx.Known.Report.Tti)}" : "";
        return new(Cause.Establishing, $"It has been establishing since {Ms(run.Timing.MsAt(tx.EstablishingSince))}, and waits for "
            + $"{string.Join(" and ", lacking.OfType<string>().DefaultIfEmpty("the next TTI"))}{lost}.");
    }

    private static Verdict WithPower(Link link, IRunView run) =>
        run.IsPoolTti ? new(Cause.Pool, "This TTI belongs to the control pool, in which no link sends data.")
        : link.Route!.Sidelink.Tx.IsStalled ? new(Cause.HarqStall, "It is stalled: every HARQ process awaits an answer.")
        : new(Cause.Idle, "It is idle: its blocks are out, and await their answers.");

    private static Verdict WithoutPower(Sender sender, int tti)
    {
        var (run, tx) = (sender.Run, sender.Link!.Tx);
        if (tx.Overruled is not null)
        {
            return new(Cause.NoPower, "It has no power: your own controller gave it none.");
        }

        if (PowerRule.IsCommanded(tx))
        {
            return new(Cause.NoPower, tx.Command is { } command && (!command.IsWide || command.Site == tx.Site)
                ? $"It has no power: the eNB's command from {Staleness.Age(run, tti - command.Tti)} leaves it out."
                : "It has no power: no recent command of its eNB has reached it.");
        }

        var (report, gain) = (tx.Known.Report, run.World.Channel.Pairs.Gain[sender.Slot]);
        if (tx.Control is not GatedPower gate || report.Gain >= gate.Threshold)
        {
            return new(Cause.NoPower, $"It has no power: {PowerRule.SchemeName(run)} gives it none.");
        }

        var closed = $"the reported gain of {Db(report.Gain)} is under its threshold of {Db(gate.Threshold)}";
        return gain >= gate.Threshold && Staleness.Of(run, tti - report.Tti) is { } stale
            ? new(Cause.StaleReport, $"{stale} from {Staleness.Age(run, tti - report.Tti)} keeps its gate closed: {closed}, "
                + $"but the true gain is {Db(gain)}.")
            : new(Cause.ClosedGate, $"A closed gate keeps it silent: {closed}"
                + (run.World.Channel.ImposedGain(sender.Slot) is not null ? "."
                    : run.World.Channel.MeanGain(sender.Slot) >= gate.Threshold ? ", which the path would reach without fading."
                    : ", which the path misses on average too."));
    }
}
