using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu;

/// <summary>The settings that every device is configured with. A scripted event can change them.</summary>
public sealed record DeviceConstants
{
    /// <summary><c>run.seed</c>. With the replication and a link's id, it can seed a scheme that draws at random.</summary>
    public long Seed { get; init; }

    /// <summary>The number of the replication or the drop, from 0.</summary>
    public int Replication { get; init; }

    /// <summary><c>run.tti_ms</c>.</summary>
    public double TtiMs { get; init; }

    /// <summary><c>links.max_power_mw</c>, which caps every power.</summary>
    public double MaxPowerMw { get; init; }

    /// <summary><c>links.min_power_mw</c>. The run does not raise your power to this minimum.</summary>
    public double MinPowerMw { get; init; }

    /// <summary><c>links.max_range_m</c>, R_D.</summary>
    public double MaxRangeM { get; init; }

    /// <summary><c>links.min_range_m</c>, R_min.</summary>
    public double MinRangeM { get; init; }

    /// <summary><c>channel.path_loss_exponent</c>, α.</summary>
    public double PathLossExponent { get; init; }

    /// <summary>The noise at a device in mW, from <c>channel.noise_dbm</c> or the noise figure.</summary>
    public double NoiseMw { get; init; }

    /// <summary><c>power.margin</c>, ε.</summary>
    public double Margin { get; init; }

    /// <summary><c>power.mu</c>, μ.</summary>
    public double Mu { get; init; }

    /// <summary>The loss curve between devices. Both curves are null under the plain power law.</summary>
    private LossCurve? D2DCurve { get; init; }

    private LossCurve? EnbCurve { get; init; }

    /// <summary>L(d): the loss that a device assumes for a path between devices, as a ratio; d^α under the power law.</summary>
    /// <param name="distanceM">The path's length.</param>
    public double PathLossAt(double distanceM) => new PathLoss(PathLossExponent) { Curve = D2DCurve }.Over(distanceM);

    /// <summary>L_e(d): the loss that a device assumes for a path to an eNB, as a ratio.</summary>
    /// <param name="distanceM">The path's length on the ground.</param>
    public double EnbPathLossAt(double distanceM) => new PathLoss(PathLossExponent) { Curve = EnbCurve }.Over(distanceM);

    internal static DeviceConstants Of(Scenario scenario, int replication) => new()
    {
        Seed = scenario.Get(RunKeys.Seed),
        Replication = replication,
        TtiMs = scenario.Get(RunKeys.TtiMs),
        MaxPowerMw = scenario.Get(LinkKeys.MaxPowerMw),
        MinPowerMw = scenario.Get(LinkKeys.MinPowerMw),
        MaxRangeM = scenario.Get(LinkKeys.MaxRangeM),
        MinRangeM = scenario.Get(LinkKeys.MinRangeM),
        PathLossExponent = scenario.Get(ChannelKeys.PathLossExponent),
        D2DCurve = PathKeys.D2D.AssumedIn(scenario).Curve,
        EnbCurve = PathKeys.Enb.AssumedIn(scenario).Curve,
        NoiseMw = scenario.NoiseMw(),
        Margin = scenario.Get(PowerKeys.Margin),
        Mu = scenario.Get(PowerKeys.Mu),
    };
}
