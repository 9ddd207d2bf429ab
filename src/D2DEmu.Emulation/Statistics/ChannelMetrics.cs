using static D2DEmu.Emulation.Statistics.Counter;

namespace D2DEmu.Emulation.Statistics;

/// <summary>What one cell's control channels carried, and how late.</summary>
internal static class ChannelMetrics
{
    public static readonly Metric SidelinkLoad = Load("sidelink", "Sidelink", SidelinkBits);
    public static readonly Metric UplinkLoad = Load("uplink", "Uplink", UplinkBits);
    public static readonly Metric DownlinkLoad = Load("downlink", "Downlink", DownlinkBits);

    public static readonly Metric UplinkWait =
        new("uplink_wait_ms", "Wait for the uplink (ms)", tally => tally[UplinkWaitMs] / tally[UplinkDepartures]);

    public static readonly Metric DownlinkWait =
        new("downlink_wait_ms", "Wait for the downlink (ms)", tally => tally[DownlinkWaitMs] / tally[DownlinkDepartures]);

    public static readonly Metric GainsAge = new("gains_age_ms", "Age of gains (ms)", tally => tally[GainsAgeMs] / tally[CommandedTtis]);

    public static IReadOnlyList<Metric> All { get; } = [SidelinkLoad, UplinkLoad, DownlinkLoad, UplinkWait, DownlinkWait, GainsAge];

    /// <summary>The metrics for a short summary: a channel's if a message had to wait, and the age under a central scheme.</summary>
    public static IEnumerable<Metric> Telling(Tally tally) =>
    [
        .. tally[UplinkWaitMs] > 0 ? [UplinkLoad, UplinkWait] : Array.Empty<Metric>(),
        .. tally[DownlinkWaitMs] > 0 ? [DownlinkLoad, DownlinkWait] : Array.Empty<Metric>(),
        .. tally[GainsAgeMs] > 0 ? [GainsAge] : Array.Empty<Metric>(),
    ];

    private static Metric Load(string name, string label, Counter bits) =>
        new($"{name}_bits_per_s", $"{label} signaling (bit/s)", tally => 1000 * tally[bits] / tally[ChannelCellMs])
        { Scope = MetricScope.Cell };
}
