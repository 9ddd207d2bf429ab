namespace D2DEmu.Emulation;

internal enum AllocationRule
{
    Farthest,
    Random,
    Balanced,
    OneToOne,
}

/// <summary><c>[cell]</c>.</summary>
internal static class CellKeys
{
    public static readonly NumberSetting RadiusM = new("cell.radius_m", 500, 1, 100_000,
        "Cell radius R_C; in a hexagonal layout, from the eNB to a corner.");

    public static readonly NumberSetting GuardM = new("cell.guard_m", 250, 0, 100_000,
        "Width of the ring around the cell whose links interfere but are not counted.");

    public static readonly IntegerSetting Cues = new("cell.cues", 2, 1, 1000, "Cellular users per cell, M. Each owns one resource.")
    {
        DerivedFrom = "2, or the number of [[cue]] tables",
        Derive = scenario => scenario.Parts.Cues.Count > 0 ? Math.Max(1, scenario.Parts.Cues.Count / scenario.Get(Sites!)) : 2,
    };

    public static readonly NumberSetting CuePowerMw = new("cell.cue_power_mw", 100, 1e-12, 1e6, "A CUE's power p0.") { Live = true };

    public static readonly ChoiceSetting<AllocationRule> Allocation = Choice.Of("cell.allocation", AllocationRule.Farthest,
        "Which CUE's resource a link shares.", live: true);

    public static readonly IntegerSetting Sites = new("cell.sites", 1, 1, Limits.Sites, "Cells: 1, or 7, 19, 37, … in a hexagonal layout.")
    {
        DerivedFrom = "1, or the number of [[enb]] tables",
        Derive = scenario => Math.Max(1, scenario.Parts.Enbs.Count),
    };

    public static readonly FlagSetting WrapAround = new("cell.wrap_around", true,
        "Joins the opposite edges of a hexagonal layout, so that no cell is at the border.")
    {
        DerivedFrom = "true, unless devices come from a file",
        Derive = scenario => !scenario.IsGiven(MobilityFileKeys.File),
    };

    public static readonly NumberSetting HysteresisM = new("cell.hysteresis_m", 20, 0, 100_000,
        "A link hands over once another eNB is nearer than its own by more than this.")
    { Live = true };

    public static IReadOnlyList<Setting> All => [RadiusM, GuardM, Cues, CuePowerMw, Allocation, Sites, WrapAround, HysteresisM];
}
