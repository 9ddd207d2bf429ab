namespace D2DEmu.Emulation;

internal enum Coordinates
{
    Auto,
    Metres,
    Degrees,
}

/// <summary>The keys of <c>[mobility]</c> that say which file to read, and how.</summary>
internal static class MobilityFileKeys
{
    public static readonly FilesSetting File = new("mobility.file", "The movement of real or simulated devices.");

    public static readonly PointSetting Origin = new("mobility.origin",
        "The eNB in the file's coordinates ([longitude, latitude] for degrees); by default the middle of its devices.");

    public static readonly NumberSetting StartS = new("mobility.start_s", 0, -1e11, 1e11, "Where in the file the run begins.");

    public static readonly NumberSetting MaxGapS = new("mobility.max_gap_s", double.PositiveInfinity, 0, 1e9,
        "A device is absent between samples further apart in time than this.")
    { AboveMin = true, Or = double.PositiveInfinity };

    public static readonly NumberSetting MaxSpeedMps = new("mobility.max_speed_mps", 100, 0, 1e9,
        "A device is absent during a jump faster than this.")
    { AboveMin = true, Or = double.PositiveInfinity };

    public static readonly ChoiceSetting<Coordinates> Coordinates = Choice.Of("mobility.coordinates", Emulation.Coordinates.Auto,
        "What the file's x and y are, where it does not show.");

    public static readonly TextSetting DeviceColumn = new("mobility.device_column", "The CSV column that names the device.");

    public static readonly TextSetting XColumn = new("mobility.x_column", "The CSV column of x, or of the longitude.");

    public static readonly TextSetting YColumn = new("mobility.y_column", "The CSV column of y, or of the latitude.");

    public static readonly TableKeys Table = new("mobility");

    /// <summary>The keys that decide what is understood of a file.</summary>
    public static IReadOnlyList<Setting> Reading => [Coordinates, DeviceColumn, XColumn, YColumn, .. Table.All];

    public static IReadOnlyList<Setting> All => [File, Origin, StartS, MaxGapS, MaxSpeedMps, .. Reading];
}
