using static D2DEmu.Studies.Quantities;

namespace D2DEmu.Studies;

/// <summary>
/// Why a transmission missed its target. It asks in turn whether fresh feedback would have avoided the miss, whether the lack of a
/// fade would have, and otherwise whether the noise or the interference weighs more.
/// </summary>
internal sealed class Shortfall(Explanation facts, Sender sender, int tti)
{
    // As ratios: 6 dB and 3 dB.
    private const double Deep = 4, Notable = 2;

    private readonly IRunView run = sender.Run;

    // The factors by which the SINR is under the target, and by which fading has lowered the own gain.
    private readonly double missing = facts.Target / sender.Sinr;
    private readonly double fade = Math.Pow(10, -(facts.Path.FadingDb ?? 0) / 10);

    private double NeededMw => facts.PowerMw * missing;

    private double DisturbanceMw => facts.InterferenceMw + facts.NoiseMw;

    private bool IsAtLimit => facts.PowerMw >= (float)facts.LimitMw * (1 - 1e-6);

    private bool IsLoop =>
        !facts.IsToEnb && run.Rules.Scheme.IsLoop && sender.Link!.Tx is { Overruled: null } tx && !PowerRule.IsCommanded(tx);

    /// <summary>In TTIs; null unless a link sends with a commanded power that came from gains.</summary>
    private int? CommandGainsAge => !facts.IsToEnb && PowerRule.IsCommanded(sender.Link!.Tx) ? tti - sender.Link.Tx.GainsTti : null;

    private string FadeNote => fade >= Notable ? $"; fading costs it {Db(fade)} as well" : "";

    /// <summary>What the power control makes of it.</summary>
    private string ControlNote => CommandGainsAge is > 1 and var ageTtis ? $"; the eNB went by gains from {Staleness.Age(run, ageTtis)}"
        : !IsLoop ? ""
        : NeededMw > facts.LimitMw ? $"; its loop would need {Mw(NeededMw)}, which is over its power limit of {Mw(facts.LimitMw)}"
        : $"; {Mw(NeededMw)} would do, and its loop has not got there";

    public Verdict Verdict() => sender.IsCovered
        ? new(Cause.Covered, $"It is covered, with {Db(1 / missing)} to spare.")
        : Stale() ?? Fade() ?? WeakSignal() ?? Interference();

    private Verdict? Stale()
    {
        if (sender.Cue is { CommandedMw: not null } cue)
        {
            // A CUE's command does not say how old its gains are. Their way up and its way down take a TTI each at least.
            return StaleGains(run.Scenario.Get(SignalingKeys.Mode) == SignalingMode.Ideal ? 0 : 2,
                $"older than its command from {Staleness.Age(run, tti - cue.CommandTti)}");
        }

        if (CommandGainsAge is { } gainsAge)
        {
            return StaleGains(gainsAge, $"from {Staleness.Age(run, gainsAge)}");
        }

        if (facts.IsToEnb || sender.Link!.Tx is not { Overruled: null } tx || PowerRule.IsCommanded(tx))
        {
            return null;
        }

        var report = tx.Known.Report;
        var (ageTtis, drop) =
            IsLoop ? (tti - report.SinrTti, report.SinrGain / facts.Path.Gain) : (tti - report.Tti, report.Gain / facts.Path.Gain);
        if (Staleness.Of(run, ageTtis) is not { } stale)
        {
            return null;
        }

        var age = Staleness.Age(run, ageTtis);
        var fallen = $"its own gain is {Db(drop)} lower than reported{(fade >= Deep ? ", in a deep fade" : "")}";
        if (tx.Control is GatedPower gate && facts.Path.Gain < gate.Threshold && drop >= missing)
        {
            return new(Cause.StaleReport, $"{stale} from {age} holds its gate open, while {fallen}.");
        }

        // Fresh feedback helps only a loop that has the power to spare.
        return IsLoop && NeededMw <= facts.LimitMw && report.Sinr >= facts.Target
            ? new(Cause.StaleReport, $"{stale} from {age} told its loop of an SINR of {Db(report.Sinr)}, but "
                + (drop >= missing ? fallen : $"the SINR is now {Db(sender.Sinr)}, mostly against {Strongest()}")
                + $", and it would take {Mw(NeededMw)}.")
            : null;
    }

    /// <summary>Some schemes at the eNB admit only links that meet the target, on the gains that they have of their own cell.</summary>
    private Verdict? StaleGains(int ageTtis, string age)
    {
        var ownCell = Sender.AllOf(run).Where(other => (other.Uplink?.Site ?? other.Link!.Site) == facts.Site).Select(other => other.Name)
            .ToHashSet();
        var plannedMw = facts.Interferers.Where(other => other.Kind != InterfererKind.Relayed && ownCell.Contains(other.Name))
            .Sum(other => other.ReceivedMw);
        return run.Scenario.Parts.OwnEnb is null && run.Rules.Scheme.NeedsExactInterference
            && facts.SignalMw < facts.Target * (plannedMw + facts.NoiseMw)
            && Staleness.Of(run, ageTtis, "report of gains") is { } stale
            ? new(Cause.StaleReport, $"{stale}: the eNB planned for the target with gains {age}, and now it "
                + $"is {Db(missing)} short, mostly against {Strongest()}{FadeNote}.")
            : null;
    }

    private Verdict? Fade() => fade >= missing && (fade >= Deep || facts.NoiseMw >= facts.InterferenceMw)
        ? new(Cause.DeepFade, $"A {(fade >= Deep ? "deep " : "")}fade takes {Db(fade)} from its own path, and without that the SINR "
            + $"would be {Db(sender.Sinr * fade)}{ControlNote}.")
        : null;

    private Verdict? WeakSignal()
    {
        // What the signal lacks against the noise alone, against what the interference adds to the noise.
        var (snr, rise) = (facts.SignalMw / facts.NoiseMw, DisturbanceMw / facts.NoiseMw);
        if (facts.NoiseMw < facts.InterferenceMw && facts.Target / (snr * Math.Max(1, fade)) < rise)
        {
            return null;
        }

        var path = facts.Path.LossDb is null ? $"its measured gain of {Db(facts.Path.Gain)}"
            : facts.Path.ShadowingDb < -3
                ? $"{Metres(facts.Path.LengthM)} and {Db(Math.Pow(10, -facts.Path.ShadowingDb.Value / 10))} of shadowing"
            : Metres(facts.Path.LengthM);
        var need = $"over {path}, the noise calls for {Mw(facts.PowerMw * facts.Target / snr)}"
            + (rise >= 1.1 ? $", or {Mw(NeededMw)} with the interference" : "") + FadeNote + (IsLoop ? "" : ControlNote);
        return IsAtLimit ? new(Cause.PowerLimit, $"It is at its power limit of {Mw(facts.LimitMw)}: {need}.")
            : new(Cause.LowPower, $"Its {(IsLoop ? "loop so far" : "rule")} gives it too little power, {Mw(facts.PowerMw)}: {need}.");
    }

    private Verdict Interference()
    {
        var strongest = facts.Interferers[0];
        var (share, notes) = (strongest.ReceivedMw / DisturbanceMw, FadeNote + ControlNote);
        var restMw = facts.NoiseMw + facts.Interferers.Skip(1).Sum(other => other.ReceivedMw);
        if (facts.SignalMw < facts.Target * restMw && fade >= Deep && fade * fade >= missing)
        {
            return new(Cause.DeepFade, $"A deep fade takes {Db(fade)} from its own path, which is most of the {Db(missing)} that it "
                + $"lacks against the interference{ControlNote}.");
        }

        if (share < 0.5 || strongest.Kind == InterfererKind.Area)
        {
            return new(Cause.ManyInterferers, $"Interference from several transmitters adds up to {Dbm(facts.InterferenceMw)} against a "
                + $"signal of {Dbm(facts.SignalMw)}, the most ({Percent(share)}) from {strongest.Name}{notes}.");
        }

        var makes = $"{Metres(strongest.DistanceM!.Value)} from {(facts.IsToEnb ? "the eNB" : "the receiver")}, "
            + $"makes {Percent(share)} of the interference and noise"
            + (restMw > 0 ? $", and without it the SINR would be {Db(facts.SignalMw / restMw)}" : "");
        return strongest.Kind == InterfererKind.Cue
            ? new(Cause.Cue, $"The CUE {strongest.Name}, {makes}{notes}.")
            : new(Cause.Interferer, $"One strong interferer, {Strongest()}, {makes}{notes}.");
    }

    private string Strongest() => facts.Interferers is [var first, ..] && first.ReceivedMw > facts.NoiseMw
        ? first.Kind switch
        {
            InterfererKind.Cue => $"the CUE {first.Name}",
            InterfererKind.Relayed => $"the relayed pair {first.Name}",
            _ => first.Name,
        }
        : "the noise";
}
