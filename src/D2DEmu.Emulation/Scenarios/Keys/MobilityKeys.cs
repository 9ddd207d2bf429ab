namespace D2DEmu.Emulation.Scenarios;

internal enum MobilityModel
{
    Still,
    Walk,
    Waypoint,
    File,
}

/// <summary><c>[mobility]</c>, apart from its <see cref="MobilityFileKeys"/>.</summary>
internal static class MobilityKeys
{
    public static readonly ChoiceSetting<MobilityModel> Model = new("mobility.model", MobilityModel.Still,
        "How devices move. Listed devices keep to their own points and waypoints.", Enum.GetValues<MobilityModel>())
    {
        Live = true,
        DerivedFrom = "\"still\", or \"file\" if a file is given",
        MarksDefault = true,
        Derive = scenario => scenario.IsGiven(MobilityFileKeys.File) ? MobilityModel.File : MobilityModel.Still,
    };

    public static readonly NumberSetting StepMs = new("mobility.step_ms", 10, 0, Limits.TimeMs,
        "Time between moves. Links also form and part at these steps.")
    { AboveMin = true, Matters = [When.Timed, When.Moving] };

    public static readonly NumberSetting SpeedMps = new("mobility.speed_mps", 1.4, 0, 1000,
        "Speed of transmitters and CUEs under walk and waypoint. On a freeway it also spaces the cars.")
    { Live = true, Matters = [When.Timed.Or(When.IsFreeway), When.Walking.Or(When.IsFreeway)] };

    public static readonly NumberSetting DriftMps = new("mobility.drift_mps", 0, 0, 1000,
        "Speed of a receiver relative to its transmitter under walk and waypoint.")
    { Live = true, Matters = [When.Timed, When.Walking, When.RandomLinks.Or(When.HasLayouts)] };

    public static readonly NumberSetting TetherM =
        new("mobility.tether_m", 50, 0.1, 100_000, "How far a receiver may drift from its transmitter.")
        {
            Live = true,
            DerivedFrom = "max_range_m",
            Derive = scenario => scenario.Get(LinkKeys.MaxRangeM),
            Matters = [When.Timed, When.Walking, When.Drifting],
        };

    public static IReadOnlyList<Setting> All => [Model, StepMs, SpeedMps, DriftMps, TetherM];
}
