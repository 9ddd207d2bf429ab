namespace D2DEmu.Emulation.Scenarios;

internal enum LinkDistance
{
    Disk,
    Fixed,
}

internal enum LinkPlacement
{
    Uniform,
    Freeway,
}

/// <summary><c>[links]</c>.</summary>
internal static class LinkKeys
{
    public static readonly NumberSetting DensityPerM2 = new("links.density_per_m2", 5e-5, 0, 100, "Density λ of randomly placed links.")
    {
        Live = true,
        DerivedFrom = "5e-5, or 0 if links are listed or come from a file",
        MarksDefault = true,
        Derive = scenario => scenario.Given(Count!) is { } count ? count / CellArea.MeanM2(scenario)
            : scenario.Parts.Links.Count > 0 || scenario.IsGiven(MobilityFileKeys.File) || When.HasLayouts(scenario) ? 0
            : 5e-5,
    };

    public static readonly IntegerSetting Count = new("links.count", 0, 0, Limits.Links,
        "In place of density_per_m2: exactly this many random links in each cell at the start. λ is this over the cell's area.")
    { IsOptional = true, Replaces = DensityPerM2 };

    public static readonly LogSetting Layouts = new("links.layouts",
        "In place of density_per_m2: a CSV of links and CUEs. Replication or drop i starts from its i-th layout.")
    { Kind = LogKind.Layouts, Replaces = DensityPerM2 };

    public static readonly ChoiceSetting<LinkPlacement> Placement = Choice.Of("links.placement", LinkPlacement.Uniform,
        "Random links and CUEs lie anywhere in the cell, or are cars on the road of [freeway].");

    public static readonly ChoiceSetting<LinkDistance> Distance = Choice.Of("links.distance", LinkDistance.Disk,
        "A receiver lies anywhere within max_range_m of its transmitter, or exactly that far.",
        matters: [When.RandomLinks, When.Uniform]);

    public static readonly NumberSetting MaxRangeM = new("links.max_range_m", 50, 0.1, 10_000, "Longest link R_D.") { Live = true };

    public static readonly NumberSetting MinRangeM = new("links.min_range_m", 5, 0.01, 10_000,
        "R_min: SDDPC's target stops rising below this length.")
    { Live = true, IsOfSchemes = true };

    public static readonly NumberSetting ReleaseRangeM = new("links.release_range_m", 100, 0.1, 100_000,
        "Beyond this, paired devices part, and schemes other than DPPC and EDPPC go cellular.")
    {
        Live = true,
        DerivedFrom = "twice max_range_m",
        Derive = scenario => 2 * scenario.Get(MaxRangeM),
        IsOfSchemes = true,
    };

    private static readonly (NumberSetting Mw, NumberSetting Dbm)
        MaxPower = PowerSettings.InBothUnits("links.max_power", 0.1, 1e-12, "P_max, which caps every scheme."),
        MinPower = PowerSettings.InBothUnits("links.min_power", 0.0002, 1e-15, "P_min: the least power of a loop, and of an action in Python.", ofSchemes: true);

    public static readonly NumberSetting MaxPowerMw = MaxPower.Mw, MaxPowerDbm = MaxPower.Dbm;

    public static readonly NumberSetting MinPowerMw = MinPower.Mw, MinPowerDbm = MinPower.Dbm;

    public static readonly NumberSetting LifetimeMs = new("links.lifetime_ms", double.PositiveInfinity, 1, Limits.TimeMs,
        "Mean life of a randomly placed link. Births keep the density.")
    { Or = double.PositiveInfinity, Live = true, Matters = [When.Timed, When.RandomLinks] };

    public static readonly NumberSetting BandwidthHz = new("links.bandwidth_hz", 180_000, 1, 1e10,
        "Width of a resource. It gives the noise under a noise figure, and turns SINR into bits per second.")
    { Live = true, Matters = [When.Bandwidth] };

    public static IReadOnlyList<Setting> All =>
    [
        DensityPerM2, Count, Layouts, Placement, Distance, MaxRangeM, MinRangeM, ReleaseRangeM, MaxPowerMw, MaxPowerDbm, MinPowerMw,
        MinPowerDbm, LifetimeMs, BandwidthHz, ModeKeys.Selection, ModeKeys.BiasDb, ModeKeys.HysteresisDb,
    ];
}
