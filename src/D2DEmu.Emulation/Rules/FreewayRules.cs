using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;
using MathNet.Numerics;
using static System.FormattableString;

namespace D2DEmu.Emulation.Rules;

/// <summary>What <c>links.placement = "freeway"</c> needs, and what it cannot go with.</summary>
internal static class FreewayRules
{
    private const string Name = "links.placement = \"freeway\"";

    public static void AtStart(Scenario scenario)
    {
        if (!When.IsFreeway(scenario))
        {
            return;
        }

        void Require(bool holds, string cause, params Setting[] blamed) => scenario.Require(holds, cause, [.. blamed, LinkKeys.Placement]);

        Require(!When.HasLayouts(scenario), $"links.layouts places the devices itself, and so does {Name}. Keep one.", LinkKeys.Layouts);
        Require(scenario.IsGiven(LinkKeys.Count), $"{Name} needs links.count, the number of cars that transmit.");
        Require(scenario.Get(CellKeys.Sites) == 1 && scenario.Parts.Enbs.Count == 0,
            $"{Name} is for one cell around the origin. For a road through several, use links.layouts or a mobility.file.", CellKeys.Sites);
        Require(scenario.Get(CellKeys.GuardM) == 0, $"{Name} has no guard ring. Set cell.guard_m = 0.", CellKeys.GuardM);
        Require(scenario.Parts.Cues.Count == 0, $"under {Name} the CUEs are cars, and cannot be listed.");
        Require(!scenario.IsGiven(MobilityFileKeys.File), $"{Name} draws its own cars, and takes no mobility.file.", MobilityFileKeys.File);

        var road = new Freeway(scenario);
        Require(road.FarthestLaneM < scenario.Get(CellKeys.RadiusM),
            $"a lane lies {TomlValue.Show(road.FarthestLaneM)} m from the eNB, so it does not cross {scenario.Show(CellKeys.RadiusM)}.",
            FreewayKeys.OffsetM, FreewayKeys.Lanes, FreewayKeys.LaneWidthM, CellKeys.RadiusM);
        var gap = $"The mean gap is {scenario.Show(FreewayKeys.HeadwayS)} times {scenario.Show(MobilityKeys.SpeedMps)}";
        Require(road.MeanCars <= Limits.Cars, Invariant($"the freeway would hold more than the limit of {Limits.Cars:N0} cars. {gap}, ")
            + "also where the cars stand still.", MobilityKeys.SpeedMps, FreewayKeys.HeadwayS, CellKeys.RadiusM);

        // The chance that a Poisson count is below n is Q(n, mean).
        Require(SpecialFunctions.GammaUpperRegularized(road.CarsNeeded, road.MeanCars) <= 0.5,
            Invariant($"the freeway holds {road.MeanCars:0.#} cars on average, and most roads have fewer than the {road.CarsNeeded} that ")
            + $"the links and CUEs need. {gap}. Lower that, links.count or cell.cues, or add lanes.",
            MobilityKeys.SpeedMps, LinkKeys.Count, CellKeys.Cues, FreewayKeys.HeadwayS);
    }

    /// <summary>The rules that must hold after every event too.</summary>
    public static void InSettings(Scenario scenario, bool timed)
    {
        if (!When.IsFreeway(scenario))
        {
            return;
        }

        scenario.Require(scenario.IsGiven(LinkKeys.Count), $"under {Name} the links are cars, so their density cannot be set.",
            LinkKeys.DensityPerM2);
        scenario.Require(scenario.Get(MobilityKeys.Model) != MobilityModel.Waypoint,
            $"cars keep to their lanes, so under {Name} mobility.model is \"still\" or \"walk\".", MobilityKeys.Model);
        scenario.Require(!timed || double.IsInfinity(scenario.Get(LinkKeys.LifetimeMs)),
            $"under {Name} no links are born, so they cannot have a links.lifetime_ms.", LinkKeys.LifetimeMs);
        scenario.Require(!timed || MobilityStep.Of(scenario).DriftMps == 0,
            $"under {Name} a receiver keeps to its lane, and cannot have a mobility.drift_mps.", MobilityKeys.DriftMps);
    }
}
