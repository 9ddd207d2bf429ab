using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>Turns a scenario's keys into the linear quantities that the formulas use.</summary>
internal static class RadioSettings
{
    public static PowerParameters PowerParameters(this Scenario scenario) => new()
    {
        PathLoss = new PathLoss(scenario.Get(ChannelKeys.PathLossExponent)),
        MaxPowerMw = scenario.Get(LinkKeys.MaxPowerMw),
        MinPowerMw = scenario.Get(LinkKeys.MinPowerMw),
        MaxRangeM = scenario.Get(LinkKeys.MaxRangeM),
        MinRangeM = scenario.Get(LinkKeys.MinRangeM),
        Margin = scenario.Get(PowerKeys.Margin),
        Mu = scenario.Get(PowerKeys.Mu),
        OpenLoopPowerMw = Decibels.ToRatio(scenario.Get(PowerKeys.P0Dbm)),
        Compensation = scenario.Get(PowerKeys.Compensation),
    };

    /// <summary>The configured λ/M, G_min and β.</summary>
    public static CellValues CellValues(this Scenario scenario, int resources) => new(
        scenario.Get(LinkKeys.DensityPerM2) / resources,
        Decibels.ToRatio(scenario.Get(PowerKeys.GMinDb)),
        Decibels.ToRatio(scenario.Get(PowerKeys.TargetDb)));

    public static double NoiseMw(this Scenario scenario) => Decibels.ToRatio(scenario.Get(ChannelKeys.NoiseDbm));
}
