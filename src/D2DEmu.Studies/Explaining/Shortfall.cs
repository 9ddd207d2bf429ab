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

    private bool IsLoop => !facts.IsToEnb && run.Rules.Scheme.IsLoop && sender.Link!.Tx is { Overruled: null } tx && !PowerRule.IsCommanded(tx);

    private string FadeNote => fade >= Notable ? $"; fading costs it {Db(fade)} as well" : "";

    private string LoopNote => !IsLoop ? ""
        : NeededMw > facts.LimitMw ? $"; its loop would need {Mw(NeededMw)}, which is over its power limit of {Mw(facts.LimitMw)}"
        : $"; {Mw(NeededMw)} would do, and its loop has not got there";

    public Verdict Verdict() => sender.IsCovered
        ? new(Cause.Covered, $"It is covered, with {Db(1 / missing)} to spare.")
        : Stale() ?? Fade() ?? WeakSignal() ?? Interference();

    private Verdict? Stale()
    {
        if (facts.IsToEnb || sender.Link!.Tx is not { Overruled: null } tx)
        {
            return null;
        }

        if (PowerRule.IsCommanded(tx))
        {
            return StaleGains(PowerRule.CommandOf(tx)!.Value);
        }

        var report = tx.Known.Report;
        var (ageTtis, drop) = IsLoop ? (tti - report.SinrTti, report.SinrGain / facts.Path.Gain) : (tti - report.Tti, report.Gain / facts.Path.Gain);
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
    private Verdict? StaleGains(PowerCommand command)
    {
        var ageTtis = tti - command.Tti + command.GainsAgeTtis;
        var ownCell = Sender.AllOf(run).Where(other => (other.Uplink?.Site ?? other.Link!.Site) == facts.Site).Select(other => other.Name).ToHashSet();
        var plannedMw = facts.Interferers.Where(other => other.Kind != InterfererKind.Relayed && ownCell.Contains(other.Name))
            .Sum(other => other.ReceivedMw);
        return run.Rules.Scheme.NeedsExactInterference && facts.SignalMw < facts.Target * (plannedMw + facts.NoiseMw)
            && Staleness.Of(run, ageTtis, "report of gains") is { } stale
            ? new(Cause.StaleReport, $"{stale}: the eNB planned for the target with gains from {Staleness.Age(run, ageTtis)}, and now it "
                + $"is {Db(missing)} short, mostly against {Strongest()}{FadeNote}.")
            : null;
    }

    private Verdict? Fade() => fade >= missing && (fade >= Deep || facts.NoiseMw >= facts.InterferenceMw)
        ? new(Cause.DeepFade, $"A {(fade >= Deep ? "deep " : "")}fade takes {Db(fade)} from its own path, and without that the SINR "
            + $"would be {Db(sender.Sinr * fade)}{LoopNote}.")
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
            : facts.Path.ShadowingDb < -3 ? $"{Metres(facts.Path.LengthM)} and {Db(Math.Pow(10, -facts.Path.ShadowingDb.Value / 10))} of shadowing"
            : Metres(facts.Path.LengthM);
        var need = $"over {path}, the noise calls for {Mw(facts.PowerMw * facts.Target / snr)}"
            + (rise >= 1.1 ? $", or {Mw(NeededMw)} with the interference" : "");
        return IsAtLimit ? new(Cause.PowerLimit, $"It is at its power limit of {Mw(facts.LimitMw)}: {need}{FadeNote}.")
            : new(Cause.LowPower, $"Its {(IsLoop ? "loop so far" : "rule")} gives it too little power, {Mw(facts.PowerMw)}: {need}{FadeNote}.");
    }

    private Verdict Interference()
    {
        var strongest = facts.Interferers[0];
        var (share, notes) = (strongest.ReceivedMw / DisturbanceMw, FadeNote + LoopNote);
        if (share < 0.5 || strongest.Kind == InterfererKind.Area)
        {
            return new(Cause.ManyInterferers, $"Interference from several transmitters adds up to {Dbm(facts.InterferenceMw)} against a "
                + $"signal of {Dbm(facts.SignalMw)}, the most ({Percent(share)}) from {strongest.Name}{notes}.");
        }

        var restMw = facts.NoiseMw + facts.Interferers.Skip(1).Sum(other => other.ReceivedMw);
        var makes = $"{Metres(strongest.DistanceM!.Value)} from {(facts.IsToEnb ? "the eNB" : "the receiver")}, makes {Percent(share)} of the "
            + "interference and noise" + (restMw > 0 ? $", and without it the SINR would be {Db(facts.SignalMw / restMw)}" : "");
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
