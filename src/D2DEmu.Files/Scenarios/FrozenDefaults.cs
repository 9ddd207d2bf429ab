namespace D2DEmu.Files;

/// <summary>Releases before 1.2.0 wrote some defaults as if they were given, so that these keys no longer followed others.</summary>
internal static class FrozenDefaults
{
    private static readonly Setting[] OfBoth =
        [CellKeys.Cues, CellKeys.Sites, CellKeys.WrapAround, LinkKeys.DensityPerM2, MobilityKeys.Model];

    /// <summary>Lets each such key follow again, if it has the value that it would follow to.</summary>
    /// <param name="stored">As it was written, and never edited.</param>
    /// <param name="version">Of the d2demu that wrote it.</param>
    public static Scenario Thaw(Scenario stored, string version) => stored.WithoutDefaults(version switch
    {
        "1.0.0" => [.. OfBoth, PowerKeys.GMinDb],
        "1.1.0" =>
        [
            .. OfBoth, SignalingKeys.LinkTimeoutMs, SignalingKeys.GrantTimeoutMs, SignalingKeys.CensusTimeoutMs, PoolKeys.PowerDbm,
            PathKeys.D2D.Model, PathKeys.Enb.Model,
        ],
        _ => [],
    });
}
