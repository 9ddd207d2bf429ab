namespace D2DEmu.Emulation.Scenarios;

internal enum SidelinkMedium
{
    Delay,
    Pool,
}

internal enum PoolSelection
{
    /// <summary>LTE's mode 2.</summary>
    Random,

    /// <summary>LTE's mode 1.</summary>
    Scheduled,
}

/// <summary><c>[signaling.pool]</c>, and the key that turns it on.</summary>
internal static class PoolKeys
{
    public static readonly ChoiceSetting<SidelinkMedium> Medium = Choice.Of("signaling.sidelink.medium", SidelinkMedium.Delay,
        "Reports and Sync meet only the delay and loss set here, or must first be decoded on the PSCCH pool and the PSBCH.");

    public static readonly NumberSetting PeriodMs = new("signaling.pool.period_ms", 40, 0, Limits.TimeMs,
        "The sidelink control period, a whole number of TTIs. LTE's FDD values are 40, 80, 160 and 320.")
    { AboveMin = true, Live = true };

    public static readonly IntegerSetting Subframes = new("signaling.pool.subframes", 8, 2, 40,
        "L: the first L TTIs of each period are the pool's, and carry no D2D data.")
    { Live = true };

    public static readonly IntegerSetting ResourceBlocks = new("signaling.pool.resource_blocks", 22, 2, 100,
        "B: the pool has L·⌊B/2⌋ resources.")
    { Live = true };

    public static readonly ChoiceSetting<PoolSelection> Selection = Choice.Of("signaling.pool.selection", PoolSelection.Random,
        "A receiver draws its resource in each period (LTE's mode 2), or its eNB grants one (mode 1).", live: true);

    public static readonly NumberSetting PowerDbm = new("signaling.pool.power_dbm", 0, -150, 60, "The power of reports and Sync.")
    { Live = true, DerivedFrom = "links.max_power_dbm", Derive = scenario => scenario.Get(LinkKeys.MaxPowerDbm) };

    /// <summary>The keys of <c>[signaling.pool]</c>.</summary>
    public static IReadOnlyList<Setting> All => [PeriodMs, Subframes, ResourceBlocks, Selection, PowerDbm];
}
