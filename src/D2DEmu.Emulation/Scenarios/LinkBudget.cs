using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>The budget of the longest wanted path of one kind, under the loss that devices assume and without interference.</summary>
/// <param name="DistanceM">R_D, or the cell's radius.</param>
/// <param name="PowerDbm">P_max, or what a CUE sends there.</param>
/// <param name="LossDb">Less <c>gain_db</c>.</param>
/// <param name="NoiseDbm">At the receiver.</param>
internal sealed record LinkBudget(PathKeys Path, double DistanceM, double PowerDbm, double LossDb, double NoiseDbm)
{
    public double SnrDb => PowerDbm - LossDb - NoiseDbm;

    public static LinkBudget OfLink(Scenario scenario)
    {
        var rangeM = scenario.Get(LinkKeys.MaxRangeM);
        var lossDb = Decibels.FromRatio(PathKeys.D2D.AssumedIn(scenario).Over(rangeM));
        return new LinkBudget(PathKeys.D2D, rangeM, scenario.Get(LinkKeys.MaxPowerDbm), lossDb, scenario.Get(ChannelKeys.NoiseDbm));
    }

    public static LinkBudget OfCue(Scenario scenario)
    {
        var radiusM = scenario.Get(CellKeys.RadiusM);
        var loss = PathKeys.Enb.AssumedIn(scenario).Over(radiusM);
        return new LinkBudget(PathKeys.Enb, radiusM, Decibels.FromRatio(new CueControl(scenario).PowerMw(loss)), Decibels.FromRatio(loss),
            Decibels.FromRatio(scenario.EnbNoiseMw()));
    }
}
