using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary><c>[cell]</c>.</summary>
internal static class CellKeys
{
    public static readonly NumberSetting RadiusM = new("cell.radius_m", 500, 1, 100_000,
        "Cell radius R_C; in a hexagonal layout, from the eNB to a corner.");

    public static readonly NumberSetting GuardM = new("cell.guard_m", 250, 0, 100_000,
        "Width of the ring around the cell whose links interfere but are not counted.")
    {
        DerivedFrom = "250, or 0 on a freeway",
        MarksDefault = true,
        Derive = scenario => When.IsFreeway(scenario) ? 0 : 250,
        Matters = [When.GuardRing],
    };

    public static readonly IntegerSetting Cues = new("cell.cues", 2, 1, 1000, "Cellular users per cell, M. Each owns one resource.")
    {
        DerivedFrom = "2, or the number of [[cue]] tables or of a layout's CUEs",
        MarksDefault = true,
        Derive = scenario => Math.Max(scenario.Parts.Cues.Count, LayoutFile.MostCuesIn(scenario)) is > 0 and var listed
            ? Math.Max(1, listed / scenario.Get(Sites!))
            : 2,
        Matters = [When.GivenCues],
    };

    private static readonly (NumberSetting Mw, NumberSetting Dbm) CuePower =
        PowerSettings.InBothUnits("cell.cue_power", 100, 1e-12, "A CUE's power p0; under fractional control, its highest. 0 is no CUEs.",
            mayBeZero: true);

    public static readonly NumberSetting CuePowerMw = CuePower.Mw, CuePowerDbm = CuePower.Dbm;

    public static readonly ChoiceSetting<CueControlRule> CueControl = Choice.Of("cell.cue_control", CueControlRule.Fixed,
        "A CUE always sends p0, or follows LTE's uplink rule min(p0, P0·C^a) for its loss C to the eNB.", live: true);

    public static readonly NumberSetting CueP0Dbm = new("cell.cue_p0_dbm", -80, -200, 60, "P0 of fractional control.")
    { Live = true, Matters = [When.FractionalCues] };

    public static readonly NumberSetting CueCompensation = new("cell.cue_compensation", 0.8, 0, 1,
        "a: the share of the loss that fractional control makes up for.")
    { Live = true, Matters = [When.FractionalCues] };

    public static readonly NumberSetting TargetDb = new("cell.target_db", 0, -60, 60,
        "The CUEs' SINR target, for cellular_coverage and centralized control.")
    {
        Live = true,
        DerivedFrom = "power.target_db",
        Derive = scenario => scenario.Get(PowerKeys.TargetDb),
    };

    public static readonly NumberSetting MinRateBpsHz = new("cell.min_rate_bps_hz", 0.5, 0, 50,
        "The mean rate that reliable-matching leaves a CUE that shares its resource.")
    { Live = true, IsOfSchemes = true };

    public static readonly ChoiceSetting<Allocation> Allocation = new("cell.allocation", Allocations.All[0],
        "Which CUE's resource a link shares.", Allocations.All)
    {
        Live = true,

        // Sensing lengthens the reports even where there is nothing to choose.
        Matters = [When.SeveralResources with
        {
            Holds = (scenario, kind) => When.SeveralResources.Holds(scenario, kind) || (kind.IsTimed && When.Sensing.Holds(scenario, kind)),
        }],
    };

    public static readonly NumberSetting SensingPeriodMs = new("cell.sensing_period_ms", 200, 1, Limits.TimeMs,
        "Under sensing, a link moves to its quietest resource at intervals of 0.5 to 1.5 times this.")
    { Live = true, Matters = [When.Timed, When.Sensing, When.SeveralResources] };

    public static readonly IntegerSetting Sites = new("cell.sites", 1, 1, Limits.Sites, "Cells: 1, or 7, 19, 37, … in a hexagonal layout.")
    {
        DerivedFrom = "1, or the number of [[enb]] tables",
        MarksDefault = true,
        Derive = scenario => Math.Max(1, scenario.Parts.Enbs.Count),
    };

    public static readonly FlagSetting WrapAround = new("cell.wrap_around", true,
        "Joins the opposite edges of a hexagonal layout, so that no cell is at the border.")
    {
        DerivedFrom = "true, unless devices come from a file",
        MarksDefault = true,
        Derive = scenario => !scenario.IsGiven(MobilityFileKeys.File) && !When.HasLayouts(scenario),
        Matters = [When.Hexagons],
    };

    public static readonly NumberSetting HysteresisM = new("cell.hysteresis_m", 20, 0, 100_000,
        "A link hands over once another eNB is nearer than its own by more than this.")
    { Live = true, Matters = [When.Timed, When.SeveralCells] };

    public static IReadOnlyList<Setting> All =>
    [
        RadiusM, GuardM, Cues, CuePowerMw, CuePowerDbm, CueControl, CueP0Dbm, CueCompensation, TargetDb, Allocation, SensingPeriodMs,
        MinRateBpsHz, Sites, WrapAround, HysteresisM, ModeKeys.Relay, ModeKeys.RelayDelayMs,
    ];

    /// <summary>False for an ad hoc network.</summary>
    public static bool HasCues(this Scenario scenario) => scenario.Get(CuePowerMw) > 0;
}
