using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>Admits as many links as can all reach β, each at its least power. <see cref="CentralizedControl"/> has the mathematics.</summary>
internal sealed class Centralized(Scenario scenario) : CentralScheme(scenario)
{
    public const string NoHeadroom = "no-headroom";

    private const double PoorCoverage = 0.8, AmpleHeadroomDb = 3;

    private readonly double target = Decibels.ToRatio(scenario.Get(PowerKeys.TargetDb));
    private readonly double cueTarget = Decibels.ToRatio(scenario.Get(CellKeys.TargetDb));

    // With no tolerance at all, rounding in the single-precision channel would put half of the links just below β.
    private readonly double headroom = Decibels.ToRatio(Math.Max(0.002, scenario.Get(PowerKeys.ToleranceDb)));

    /// <summary>The scheme leaves each link a hair above its target, so the least error would halve the coverage.</summary>
    public override bool NeedsExactInterference => true;

    protected override IEnumerable<Setting> Keys => [PowerKeys.ToleranceDb];

    /// <summary>The scheme admits only links that can reach β, so every miss comes from gains that were old or wrong.</summary>
    public override IEnumerable<Warning> WarningsAfter(double? coverage) =>
        coverage < PoorCoverage && Scenario.Get(PowerKeys.ToleranceDb) is < AmpleHeadroomDb and var toleranceDb
        && !Scenario.Parts.Events.OfType<ScriptedEvent.Set>().SelectMany(set => set.Changes)
            .Any(change => change.Setting == PowerSchemes.Key || change.Setting == PowerKeys.ToleranceDb)
            ? [new(NoHeadroom, FormattableString.Invariant($"{100 * (1 - coverage):F0}% of the transmissions miss their target. ")
                + $"\"centralized\" aims only {TomlValue.Show(toleranceDb)} dB above it, by gains that are old or inexact when the powers "
                + $"are used. Raise {PowerKeys.ToleranceDb.Key}, say to {TomlValue.Show(AmpleHeadroomDb)}.", PowerKeys.ToleranceDb)]
            : [];

    public override double[] Solve(int links, double[] gains) =>
        CentralizedControl.Solve(links, gains, CuePowerMw, NoiseMw, target * headroom, cueTarget, Device.MaxPowerMw, EnbNoiseMw);
}
