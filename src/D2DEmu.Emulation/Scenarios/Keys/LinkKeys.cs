namespace D2DEmu.Emulation;

internal enum LinkDistance
{
    Disk,
    Fixed,
}

/// <summary><c>[links]</c>.</summary>
internal static class LinkKeys
{
    public static readonly NumberSetting DensityPerM2 = new("links.density_per_m2", 5e-5, 0, 100, "Density λ of randomly placed links.")
    {
        Live = true,
        DerivedFrom = "5e-5, or 0 if links are listed or come from a file",
        Derive = scenario => scenario.Parts.Links.Count > 0 || scenario.IsGiven(MobilityFileKeys.File) ? 0 : 5e-5,
    };

    public static readonly ChoiceSetting<LinkDistance> Distance = Choice.Of("links.distance", LinkDistance.Disk,
        "A receiver lies anywhere within max_range_m of its transmitter, or exactly that far.");

    public static readonly NumberSetting MaxRangeM = new("links.max_range_m", 50, 0.1, 10_000, "Longest link R_D.") { Live = true };

    public static readonly NumberSetting MinRangeM = new("links.min_range_m", 5, 0.01, 10_000,
        "R_min: SDDPC's target stops rising below this length.")
    { Live = true };

    public static readonly NumberSetting ReleaseRangeM = new("links.release_range_m", 100, 0.1, 100_000,
        "Beyond this, paired devices part, and schemes other than DPPC and EDPPC go cellular.")
    {
        Live = true,
        DerivedFrom = "twice max_range_m",
        Derive = scenario => 2 * scenario.Get(MaxRangeM),
    };

    public static readonly NumberSetting MaxPowerMw =
        new("links.max_power_mw", 0.1, 1e-12, 1e6, "P_max, which caps every scheme.") { Live = true };

    public static readonly NumberSetting MinPowerMw =
        new("links.min_power_mw", 0.0002, 1e-15, 1e6, "P_min, which binds SDDPC only.") { Live = true };

    public static readonly NumberSetting LifetimeMs = new("links.lifetime_ms", double.PositiveInfinity, 1, Limits.TimeMs,
        "Mean life of a randomly placed link. Births keep the density.")
    { Or = double.PositiveInfinity, Live = true };

    public static readonly NumberSetting BandwidthHz = new("links.bandwidth_hz", 180_000, 1, 1e10,
        "Width of a resource. Only a bridge uses it, to turn SINR into bits per second.")
    { Live = true };

    public static IReadOnlyList<Setting> All =>
        [DensityPerM2, Distance, MaxRangeM, MinRangeM, ReleaseRangeM, MaxPowerMw, MinPowerMw, LifetimeMs, BandwidthHz];
}
