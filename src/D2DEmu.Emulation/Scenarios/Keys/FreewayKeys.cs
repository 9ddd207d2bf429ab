namespace D2DEmu.Emulation.Scenarios;

/// <summary><c>[freeway]</c>. The defaults are the road of Liang, Li and Xu (2017).</summary>
internal static class FreewayKeys
{
    public static readonly IntegerSetting Lanes = new("freeway.lanes", 6, 1, 100,
        "Lanes of both directions together. The nearer half drive toward +x.")
    { Matters = [When.Freeway] };

    public static readonly NumberSetting OffsetM = new("freeway.offset_m", 35, -100_000, 100_000,
        "Lane i, from 1, runs along x at y = offset_m + i·lane_width_m.")
    { Matters = [When.Freeway] };

    public static readonly NumberSetting LaneWidthM = new("freeway.lane_width_m", 4, 0.1, 1000, "From one lane to the next.")
    { Matters = [When.Freeway] };

    public static readonly NumberSetting HeadwayS = new("freeway.headway_s", 2.5, 0.001, 100_000,
        "The mean gap between a lane's cars is this times mobility.speed_mps.")
    { Matters = [When.Freeway] };

    public static IReadOnlyList<Setting> All => [Lanes, OffsetM, LaneWidthM, HeadwayS];
}
