using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>The settings that every <see cref="CellView"/> shows, worked out once.</summary>
internal sealed class EnbConstants(Scenario scenario)
{
    public DeviceConstants Device => field ??= DeviceConstants.Of(scenario, 0);

    public IReadOnlyList<Point> Sites => field ??= new CellLayout(scenario).Sites;

    public double EnbNoiseMw { get; } = scenario.EnbNoiseMw();

    public double Target { get; } = Decibels.ToRatio(scenario.Get(PowerKeys.TargetDb));

    public double CueTarget { get; } = Decibels.ToRatio(scenario.Get(CellKeys.TargetDb));

    /// <summary>
    /// With no tolerance at all, rounding in the single-precision channel would put half of the SINRs just below their targets.
    /// </summary>
    public double Headroom { get; } = Decibels.ToRatio(Math.Max(0.002, scenario.Get(PowerKeys.ToleranceDb)));
}
