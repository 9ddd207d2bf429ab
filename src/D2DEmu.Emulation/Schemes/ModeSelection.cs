using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>How a pair's data goes.</summary>
internal enum Mode
{
    Direct,
    Cellular,
}

/// <summary><c>links.mode_selection</c>: whether a pair talks directly or through its eNB. Transmitters and drops ask it.</summary>
internal sealed class ModeSelection
{
    // An estimate may wander this far past a range before the link leaves, so that it does not flap.
    private const double EstimateAllowance = 1.1;
    private const double Rounding = 1 + 1e-6;

    private readonly PowerParameters device;
    private readonly double bias, hysteresis;

    public ModeSelection(Scheme scheme, bool knowsDistance)
    {
        var scenario = scheme.Scenario;
        device = scheme.Device;
        Rule = scenario.Get(ModeKeys.Selection);
        Relays = scenario.Get(ModeKeys.Relay);
        bias = Decibels.ToRatio(scenario.Get(ModeKeys.BiasDb));
        hysteresis = Decibels.ToRatio(scenario.Get(ModeKeys.HysteresisDb));
        var rangeM = scheme.StopsAtMaxRange ? device.MaxRangeM : scenario.Get(LinkKeys.ReleaseRangeM);
        LeaveRangeM = rangeM * (knowsDistance ? Rounding : EstimateAllowance);
    }

    public ModeRule Rule { get; }

    /// <summary>Whether a cellular pair sends through its eNB, rather than falling silent.</summary>
    public bool Relays { get; }

    /// <summary>Whether a pair whose reports have stopped goes through its eNB.</summary>
    public bool FallsBack => Relays && Rule != ModeRule.Direct;

    /// <summary>Whether pairs send each other Sync and reports.</summary>
    public bool HasSidelink => Rule != ModeRule.Cellular;

    /// <summary>A pair that is longer than this is cellular, until it is within R_D again.</summary>
    public double LeaveRangeM { get; }

    /// <param name="distanceM">d; null for a pair that has no recent report.</param>
    /// <param name="enbDistanceM">d0; null for a pair that has no recent grant.</param>
    /// <param name="present">The mode that the hysteresis favours; null where a pair begins with the truth.</param>
    public Mode Select(double? distanceM, double? enbDistanceM, Mode? present) => Rule switch
    {
        ModeRule.Direct => Mode.Direct,
        ModeRule.Cellular => enbDistanceM is null ? present ?? Mode.Direct : Mode.Cellular,
        _ when distanceM is null => present ?? Mode.Direct,
        _ when distanceM > (present == Mode.Cellular ? device.MaxRangeM * Rounding : LeaveRangeM) => Mode.Cellular,
        ModeRule.Loss when enbDistanceM is { } d0 && IsEnbNearer(distanceM.Value, d0, present) => Mode.Cellular,
        _ => Mode.Direct,
    };

    private bool IsEnbNearer(double distanceM, double enbDistanceM, Mode? present) =>
        device.PathLoss.Over(distanceM) / device.EnbPathLoss.Over(enbDistanceM) > present switch
        {
            Mode.Direct => bias * hysteresis,
            Mode.Cellular => bias / hysteresis,
            _ => bias,
        };
}
