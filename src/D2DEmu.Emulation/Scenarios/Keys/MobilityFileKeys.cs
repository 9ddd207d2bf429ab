namespace D2DEmu.Emulation;

/// <summary>The keys of <c>[mobility]</c> that say which file to read, and how.</summary>
internal static class MobilityFileKeys
{
    public static readonly FilesSetting File = new("mobility.file", "The movement of real or simulated devices.");

    public static readonly PointSetting Origin = new("mobility.origin",
        "The eNB in the file's coordinates; by default the middle of its devices.");

    public static readonly NumberSetting StartS = new("mobility.start_s", 0, -1e11, 1e11, "Where in the file the run begins.");

    public static readonly NumberSetting MaxGapS = new("mobility.max_gap_s", double.PositiveInfinity, 0, 1e9,
        "A device is absent between samples further apart in time than this.")
    { AboveMin = true, Or = double.PositiveInfinity };

    public static readonly NumberSetting MaxSpeedMps = new("mobility.max_speed_mps", 100, 0, 1e9,
        "A device is absent during a jump faster than this.")
    { AboveMin = true, Or = double.PositiveInfinity };

    public static IReadOnlyList<Setting> All => [File, Origin, StartS, MaxGapS, MaxSpeedMps];
}
