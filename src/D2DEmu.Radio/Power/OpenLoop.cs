namespace D2DEmu.Radio;

/// <summary>LTE's fractional rule: p = P0·(d^α)^a.</summary>
internal sealed class OpenLoop(PowerParameters device) : StaticLaw
{
    public override double PowerMw(double distanceM, double? enbDistanceM) =>
        Math.Min(device.OpenLoopPowerMw * PortableMath.Pow(device.PathLoss.Over(distanceM), device.Compensation), device.MaxPowerMw);
}
