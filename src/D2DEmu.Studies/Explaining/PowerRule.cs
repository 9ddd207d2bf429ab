using static D2DEmu.Studies.Quantities;

namespace D2DEmu.Studies;

/// <summary>What set a sender's power.</summary>
/// <param name="Text">The rule.</param>
/// <param name="Message">The message that the rule went by, with what it said; null if there is none.</param>
/// <param name="AgeMs">The time since what the message says was measured, or since a command was sent.</param>
internal sealed record PowerRule(string Text, string? Message = null, double? AgeMs = null)
{
    public static PowerRule Of(Sender sender, int tti)
    {
        var run = sender.Run;
        if (sender.Cue is { CommandedMw: { } commandedMw } cue)
        {
            return new(EnbName(run), $"command: {Mw(commandedMw)}", run.Timing.MsAt(tti - cue.CommandTti));
        }

        if (sender.Uplink is not null)
        {
            return new(run.World.Plan.CueControl.IsFractional
                ? "the uplink's fractional control, from the loss to its eNB"
                : $"the uplink's fixed power, {CellKeys.CuePowerMw.Key}");
        }

        var (tx, scheme) = (sender.Link!.Tx, SchemeName(run));
        var report = tx.Known.Report;
        return tx switch
        {
            { IsEstablished: false } => ByReport("none, since only an established link sends", report.Tti),
            { Overruled: not null } => ByReport("your own controller", report.Tti),
            _ when IsCommanded(tx) => ByCommand(),
            _ when run.Rules.Central is not null => new($"{EnbName(run)} leaves the power open, which then is P_max"),
            _ when run.Rules.Scheme is StaticScheme { Law: MaxPower } => new($"{scheme}, which goes by no message"),
            { Control: GatedPower gate } => ByReport(
                $"{scheme}{EnbDistanceWords(run, tx)}, whose gate is "
                + (gate.Threshold > 0 ? $"open from a reported gain of {Db(gate.Threshold)}" : "open at any gain"), report.Tti),
            _ when run.Rules.Scheme is { IsLoop: true } loop => ByReport(
                $"{scheme}, a loop on the reported SINR"
                + (loop.HasOwnTargets ? $", with its own target of {Db(loop.TargetAt(tx.Known.Cell.Target, report.DistanceM).Value)}" : ""),
                report.SinrTti),
            _ => ByReport(scheme, report.Tti),
        };

        PowerRule ByReport(string rule, int measuredTti) => report.Tti < 0 ? new(rule) : new(rule,
            $"report: gain {Db(report.Gain)}, {Metres(report.DistanceM)}, "
                + (float.IsNaN(report.Sinr) ? "no SINR" : $"SINR {Db(report.Sinr)}"),
            run.Timing.MsAt(tti - measuredTti));

        PowerRule ByCommand() => tx.Command is not { PowerMw: { } mw } command ? new(EnbName(run)) : new(EnbName(run),
            $"command: {Mw(mw)}" + (tx.GainsTti is { } gainsTti ? $", from gains of {Staleness.Age(run, tti - gainsTti)}" : ""),
            run.Timing.MsAt(tti - command.Tti));
    }

    public static string SchemeName(IRunView run) =>
        run.Scenario.Get(PowerSchemes.Key).Name + (run.Rules.Scheme.Variant is { } variant ? $" ({variant})" : "");

    /// <summary>Whether an eNB has the say over a link's power.</summary>
    public static bool IsCommanded(Transmitter tx) => tx.Overruled is null && (tx.Control is CommandedPower || !tx.FollowsScheme);

    private static string EnbDistanceWords(IRunView run, Transmitter tx) => !run.Rules.Scheme.Uses(SignalingKeys.GrantTimeoutMs) ? ""
        : tx.Known.EnbDistanceM is { } metres ? $" with d0 = {Metres(metres)} from its grant"
        : " without a recent grant's d0";

    private static string EnbName(IRunView run) =>
        $"{(run.Scenario.Parts.OwnEnb is null ? SchemeName(run) : "your own algorithm")} at the eNB";
}
