using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>
/// Soft dropping distance-based power control: a loop that steers each link's SINR to a target which falls with its length.
/// <see cref="SoftDropping"/> has the formula. <c>power.update</c> chooses between the two loops in this folder.
/// </summary>
internal sealed class Sddpc : Scheme
{
    private readonly Dictionary<double, SoftDropping> laws = [];
    private readonly StaticLaw? startLaw;
    private (double Target, SoftDropping Law) lastUsed = (double.NaN, null!);

    public Sddpc(Scenario scenario)
        : base(scenario)
    {
        Update = scenario.Get(PowerKeys.Update);
        AimOverTarget = Update == UpdateRule.Predictive ? (float)Decibels.ToRatio(scenario.Get(PowerKeys.PredictiveMarginDb)) : 1;
        startLaw = scenario.Get(PowerKeys.Start) switch
        {
            StartPower.Dppc => new Dppc(Device),
            StartPower.Edppc => new Edppc(Device),
            _ => null,
        };
    }

    public UpdateRule Update { get; }

    /// <summary>How far above β(d) the loop aims, as a ratio.</summary>
    public float AimOverTarget { get; }

    public override string Variant => Choice.Word(Update);

    public override bool IsLoop => true;

    public override bool HasOwnTargets => true;

    public override bool SkipsReports => Update != UpdateRule.Predictive;

    protected override IEnumerable<Setting> Keys =>
        [LinkKeys.MinPowerMw, LinkKeys.MinRangeM, PowerKeys.BetaMinDb, PowerKeys.BetaMaxDb, PowerKeys.ToleranceDb, PowerKeys.Update,
            PowerKeys.Start, .. Update == UpdateRule.Predictive ? [PowerKeys.PredictiveMarginDb] : Array.Empty<Setting>(), .. StartKeys];

    protected override bool ReadsGain => Update == UpdateRule.Predictive;

    private Setting[] StartKeys => startLaw switch
    {
        Edppc => [PowerKeys.Margin, PowerKeys.Mu],
        Dppc => [PowerKeys.Margin],
        _ => [],
    };

    /// <summary>The law of a device that believes in this β: β_min and β_max follow it unless they are set.</summary>
    public SoftDropping LawAt(double target)
    {
        if (target == lastUsed.Target)
        {
            return lastUsed.Law;
        }

        if (!laws.TryGetValue(target, out var law))
        {
            laws[target] = law = new SoftDropping(Device, Bound(PowerKeys.BetaMinDb, PowerKeys.BetaMinAboveTargetDb),
                Bound(PowerKeys.BetaMaxDb, PowerKeys.BetaMaxAboveTargetDb), Decibels.ToRatio(Scenario.Get(PowerKeys.ToleranceDb)));
        }

        lastUsed = (target, law);
        return law;

        double Bound(NumberSetting key, double aboveDb) =>
            Scenario.IsGiven(key) ? Decibels.ToRatio(Scenario.Get(key)) : target * Decibels.ToRatio(aboveDb);
    }

    public override SinrTarget TargetAt(double target, double distanceM)
    {
        var band = LawAt(target).TargetAt(distanceM);
        return Update == UpdateRule.RaiseOnly ? band with { High = float.PositiveInfinity } : band;
    }

    /// <summary>P_min, or a static formula without its gate.</summary>
    public override float FirstPowerMw(double distanceM, double? enbDistanceM) =>
        (float)Math.Clamp(startLaw?.PowerMw(distanceM, enbDistanceM) ?? 0, Device.MinPowerMw, Device.MaxPowerMw);

    public override PowerControl NewControl(in Knowledge known, int now) =>
        Update == UpdateRule.Predictive ? new PredictiveLoop(now, known.PowerMw) : new SoftDroppingLoop(now);

    // A frozen channel needs no forecast, so all that remains of the predictive rule is its margin.
    public override void Settle(FrozenChannel channel) =>
        channel.RunControls((in Knowledge _, int now) => new SoftDroppingLoop(now), AimOverTarget);

    public override void SettleFast(FrozenChannel channel) => FrozenLoop.Settle(this, channel);

    public override void Check()
    {
        Scenario.RequireAtMost(LinkKeys.MinPowerMw, LinkKeys.MaxPowerMw);
        Scenario.RequireBelow(LinkKeys.MinRangeM, LinkKeys.MaxRangeM);
    }

    public override IEnumerable<Warning> Warnings()
    {
        var fading = Scenario.Get(ChannelKeys.Fading);
        if (Update == UpdateRule.RaiseOnly && (fading == FadingKind.Iid || (fading == FadingKind.Clarke && Scenario.Get(ChannelKeys.DopplerHz) != 0)))
        {
            yield return new("raise-only-ratchet", "Under power.update = \"raise-only\", the paper's rule, SDDPC raises its power in every "
                + "fade and never lowers it, so on fading that goes on it soon is max-power. For a loop that follows the channel, set "
                + "power.update to \"two-way\", \"delay-compensated\" or \"predictive\".", PowerKeys.Update);
        }

        if (Update == UpdateRule.TwoWay && When.Protocol.Holds(Scenario, default) && Instability() is { } text)
        {
            yield return new("unstable-loop", text, PowerKeys.Update, ReportTiming.IntervalKey(Scenario));
        }
    }

    private string? Instability()
    {
        var timing = new Timing(Scenario);
        var delayMs = timing.MsAt(timing.TtisIn(ReportTiming.DelayMs(Scenario)));
        var periodMs = ReportTiming.IntervalMs(Scenario);
        var step = LawAt(Scenario.CellValues(1).Target).Step;
        var limit = SoftDropping.StepLimit((long)(delayMs / periodMs));

        // Rounding must not decide the case η = 1 with one report under way, which lies exactly on the limit.
        if (step < limit - 1e-9)
        {
            return null;
        }

        var firstUnstable = Enumerable.Range(1, int.MaxValue).First(underWay => step >= SoftDropping.StepLimit(underWay) - 1e-9);
        var safeMs = timing.TtiMs * (Math.Floor(delayMs / firstUnstable / timing.TtiMs) + 1);
        var key = ReportTiming.IntervalKey(Scenario).Key;
        return FormattableString.Invariant($"SDDPC's two-way loop is unstable and will oscillate: with a sidelink delay of {delayMs} ms ")
            + (PoolPlan.IsIn(Scenario) ? "(the wait in the pool included) " : "")
            + FormattableString.Invariant(
                $"and a report every {periodMs} ms, the stability limit is η < {limit:0.###}, and η is {step:0.###}. ")
            + FormattableString.Invariant(
                $"Set power.update = \"delay-compensated\" or \"predictive\", or {key} to {safeMs} or more.");
    }
}
