using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>Turns a scenario's keys into the linear quantities that the formulas use.</summary>
internal static class RadioSettings
{
    public static PowerParameters PowerParameters(this Scenario scenario) => new()
    {
        PathLoss = PathKeys.D2D.AssumedIn(scenario),
        EnbPathLoss = PathKeys.Enb.AssumedIn(scenario),
        MaxPowerMw = scenario.Get(LinkKeys.MaxPowerMw),
        MinPowerMw = scenario.Get(LinkKeys.MinPowerMw),
        MaxRangeM = scenario.Get(LinkKeys.MaxRangeM),
        MinRangeM = scenario.Get(LinkKeys.MinRangeM),
        Margin = scenario.Get(PowerKeys.Margin),
        Mu = scenario.Get(PowerKeys.Mu),
        OpenLoopPowerMw = Decibels.ToRatio(scenario.Get(PowerKeys.P0Dbm)),
        Compensation = scenario.Get(PowerKeys.Compensation),
        OpenLoopGoesByEnb = scenario.Get(PowerKeys.OpenLoopLoss) == OpenLoopLoss.Enb,
    };

    public static AssumedBudget AssumedBudget(this Scenario scenario) => new(
        PathKeys.D2D.AssumedIn(scenario), PathKeys.Enb.AssumedIn(scenario), scenario.Get(LinkKeys.MaxPowerMw),
        scenario.Get(CellKeys.CuePowerMw), scenario.NoiseMw(), scenario.EnbNoiseMw());

    /// <summary>The configured λ/M, G_min and β.</summary>
    public static CellValues CellValues(this Scenario scenario, int resources) => new(
        scenario.Get(LinkKeys.DensityPerM2) / resources,
        Decibels.ToRatio(scenario.Get(PowerKeys.GMinDb)),
        Decibels.ToRatio(scenario.Get(PowerKeys.TargetDb)));

    /// <summary>The Doppler frequency of a device at this speed, on the scenario's carrier.</summary>
    public static double DopplerHzAt(this Scenario scenario, double speedMps) => speedMps * scenario.Get(ChannelKeys.CarrierGhz) / 0.299792458;

    public static double ThermalNoiseDbm(double bandwidthHz) => -174 + Decibels.FromRatio(bandwidthHz);

    /// <summary>σ² at a device, in one resource.</summary>
    public static double NoiseMw(this Scenario scenario) => Decibels.ToRatio(scenario.Get(ChannelKeys.NoiseDbm));

    /// <summary>σ² at a device in a band of another width, which matters only under a noise figure.</summary>
    public static double NoiseMw(this Scenario scenario, double bandwidthHz) => scenario.Given(ChannelKeys.NoiseFigureDb) is { } figureDb
        ? Decibels.ToRatio(ThermalNoiseDbm(bandwidthHz) + figureDb)
        : scenario.NoiseMw();

    /// <summary>σ² at an eNB, in one resource.</summary>
    public static double EnbNoiseMw(this Scenario scenario) => scenario.Given(ChannelKeys.EnbNoiseFigureDb) is { } figureDb
        ? Decibels.ToRatio(ThermalNoiseDbm(scenario.Get(LinkKeys.BandwidthHz)) + figureDb)
        : scenario.NoiseMw();
}
