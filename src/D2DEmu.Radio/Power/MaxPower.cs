namespace D2DEmu.Radio;

/// <summary>No power control: always P_max.</summary>
internal sealed class MaxPower(PowerParameters device) : StaticLaw
{
    public override double PowerMw(double distanceM, double? enbDistanceM) => device.MaxPowerMw;
}
