using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>What every device is configured with. It holds nothing that the eNB owns, apart from the values to start from.</summary>
internal sealed class DeviceRules
{
    // An estimate may wander this far past a range before the link leaves, so that it does not flap.
    private const double EstimateAllowance = 1.1;
    private const double Rounding = 1 + 1e-6;

    private readonly Dictionary<double, SoftDropping> softDropping = [];
    private (double Target, SoftDropping Law) lastUsed = (double.NaN, null!);

    /// <param name="scenario">The settings in force.</param>
    /// <param name="initial">The settings of TTI 0, which a device without an eNB goes by.</param>
    /// <param name="external">Whether powers come from a user's controller.</param>
    public DeviceRules(Scenario scenario, Scenario initial, bool external = false)
    {
        (Scenario, Initial, Power, Scheme) = (scenario, initial, scenario.PowerParameters(), scenario.Get(PowerKeys.Scheme));
        (Update, IsExternal, Law) = (scenario.Get(PowerKeys.Update), external, Scheme.Law?.Invoke(Power));
        AimOverTarget = Update == UpdateRule.Predictive ? (float)Decibels.ToRatio(scenario.Get(PowerKeys.PredictiveMarginDb)) : 1;
        InitialTarget = initial.CellValues(1).Target;
        var timing = new Timing(scenario);
        var ideal = scenario.Get(SignalingKeys.Mode) == SignalingMode.Ideal;
        KnowsDistance = ideal || scenario.Get(SignalingKeys.Distance) == DistanceKnowledge.Exact;
        TimeoutTtis = ideal ? Timing.Never : timing.TtisIn(scenario.Get(SignalingKeys.TimeoutMs));
        QuietTtis = timing.TtisIn(scenario.Get(SignalingKeys.SyncPeriodMs));
        var rangeM = Scheme.StopsAtMaxRange ? Power.MaxRangeM : scenario.Get(LinkKeys.ReleaseRangeM);
        (LeaveRangeM, ReturnRangeM) = (rangeM * (KnowsDistance ? Rounding : EstimateAllowance), Power.MaxRangeM * Rounding);
        SkipsReports = RunsSddpc && Update != UpdateRule.Predictive;
        StartLaw = scenario.Get(PowerKeys.Start) switch
        {
            StartPower.Dppc => new Dppc(Power),
            StartPower.Edppc => new Edppc(Power),
            _ => null,
        };
    }

    public Scenario Scenario { get; }

    public Scenario Initial { get; }

    public double InitialTarget { get; }

    public PowerParameters Power { get; }

    public Scheme Scheme { get; }

    public UpdateRule Update { get; }

    /// <summary>How far above β(d) SDDPC aims, as a ratio.</summary>
    public float AimOverTarget { get; }

    public bool IsExternal { get; }

    /// <summary>The rule of a static scheme.</summary>
    public StaticLaw? Law { get; }

    /// <summary>The rule that gives SDDPC's first power; null for P_min.</summary>
    public StaticLaw? StartLaw { get; }

    public bool RunsSddpc => !IsExternal && ReferenceEquals(Scheme, Schemes.Sddpc);

    public bool RunsCentralized => !IsExternal && ReferenceEquals(Scheme, Schemes.Centralized);

    public bool KnowsDistance { get; }

    /// <summary>Whether receivers leave out reports of an SINR inside their band.</summary>
    public bool SkipsReports { get; }

    public int TimeoutTtis { get; }

    /// <summary>An SDDPC receiver that has been quiet this long reports whatever it measures.</summary>
    public int QuietTtis { get; }

    /// <summary>A reported distance beyond this takes the link off the shared resource.</summary>
    public double LeaveRangeM { get; }

    /// <summary>One within this brings it back.</summary>
    public double ReturnRangeM { get; }

    /// <summary>SDDPC as a device runs it that believes in this β: β_min and β_max follow it unless they are set.</summary>
    public SoftDropping SoftDroppingAt(double target)
    {
        if (target == lastUsed.Target)
        {
            return lastUsed.Law;
        }

        if (!softDropping.TryGetValue(target, out var law))
        {
            softDropping[target] = law = new SoftDropping(Power, Bound(PowerKeys.BetaMinDb, PowerKeys.BetaMinAboveTargetDb),
                Bound(PowerKeys.BetaMaxDb, PowerKeys.BetaMaxAboveTargetDb), Decibels.ToRatio(Scenario.Get(PowerKeys.ToleranceDb)));
        }

        lastUsed = (target, law);
        return law;

        double Bound(NumberSetting key, double aboveDb) =>
            Scenario.IsGiven(key) ? Decibels.ToRatio(Scenario.Get(key)) : target * Decibels.ToRatio(aboveDb);
    }

    /// <summary>The SINRs that leave SDDPC's power alone, for a device that believes in this β and this distance.</summary>
    public SinrTarget BandAt(double target, float distanceM) =>
        SoftDroppingAt(target).TargetAt(distanceM) is var band && Update == UpdateRule.RaiseOnly
            ? band with { High = float.PositiveInfinity }
            : band;

    /// <summary>SDDPC's first power: P_min, or a static formula without its gate.</summary>
    public float StartPowerMw(double distanceM, double? enbDistanceM) =>
        (float)Math.Clamp(StartLaw?.PowerMw(distanceM, enbDistanceM) ?? 0, Power.MinPowerMw, Power.MaxPowerMw);

    /// <summary>The control of a link that has just been established.</summary>
    /// <param name="now">The TTI.</param>
    /// <param name="firstPowerMw">Where a loop begins.</param>
    public PowerControl NewControl(int now, float firstPowerMw) =>
        RunsSddpc && Update == UpdateRule.Predictive ? new PredictiveLoop(now, firstPowerMw) :
        RunsSddpc ? new SoftDroppingLoop(now) : Law is null || IsExternal ? new CommandedPower() : new GatedPower();
}
