namespace D2DEmu.Tests;

/// <summary>Pinned random scenarios with a feature laid over them. A new feature adds a row, which leaves the other rows' pins alone.</summary>
internal static class PinnedFeatures
{
    // One in so many scenarios takes one of the values.
    private static readonly (int OneIn, string Choice)[] Packets =
    [
        (1, "packets.traffic=full-buffer,periodic,poisson,voip"), (2, "packets.size_bytes=40,1500"), (2, "packets.period_ms=1,5"),
        (3, "packets.deadline_ms=4,30"), (3, "packets.queue=1,4"), (3, "packets.mcs=1,4,12"), (3, "packets.transmissions=1,2"),
        (5, "packets.harq=blind"), (3, "packets.processes=1,32"), (5, "packets.bler_target=0.01,0.3"), (5, "packets.offset_db=-2,2"),
        (6, "packets.outer_loop=false"),
    ];

    private static readonly (int OneIn, string Choice)[] Pool =
    [
        (1, "signaling.mode=protocol"), (1, "signaling.sidelink.medium=pool"), (1, "signaling.pool.period_ms=10,20,40"),
        (1, "signaling.pool.subframes=2,4"), (2, "signaling.pool.resource_blocks=2,6"), (2, "signaling.pool.selection=scheduled"),
        (4, "signaling.pool.power_dbm=-45"),
    ];

    private static readonly (int OneIn, string Choice)[] LinkBudget =
    [
        (1, "channel.d2d.model=3gpp-d2d,3gpp-v2v-urban,3gpp-v2v-highway,3gpp-umi,log-distance"), (1, "channel.enb.model=3gpp-uma,3gpp-umi"),
        (1, "links.max_power_mw=20,200"), (1, "channel.noise_dbm=-114"), (3, "channel.d2d.los=always,never"), (3, "channel.carrier_ghz=5.9"),
        (3, "channel.enb.gain_db=14"), (3, "cell.cue_control=fractional"), (4, "channel.d2d.shadowing_distance_m=5"),
    ];

    private static readonly (int OneIn, string Choice)[] Baselines = [(1, "power.scheme=wmmse,fplinq,flashlinq,itlinq,tpc")];

    private static readonly (int OneIn, string Choice)[] ControlRates =
    [
        (1, "signaling.mode=protocol"), (1, "signaling.uplink.rate_bps=3000,40000,500000"), (2, "signaling.downlink.rate_bps=2000,30000"),
        (2, Baselines[0].Choice),
    ];

    private static readonly (int OneIn, string Choice)[] Allocation =
    [
        (1, "cell.allocation=greedy,sensing,sensing"), (1, "cell.cues=2,5"), (1, "cell.sensing_period_ms=15,40"),
        (2, "channel.fading_per_resource=true"), (4, "packets.traffic=poisson"), (5, "signaling.sidelink.medium=pool"),
    ];

    private static readonly (int OneIn, string Choice)[] Relay =
    [
        (1, "cell.relay=true"), (1, "links.mode_selection=range,loss,loss,loss,cellular"), (1, "links.mode_bias_db=-30,-15"),
        (3, "links.mode_hysteresis_db=0"), (2, "packets.traffic=full-buffer,periodic,poisson"), (3, "cell.relay_delay_ms=0,30"),
        (3, "cell.cue_control=fractional"),
    ];

    private static readonly (int OneIn, string Choice)[] Matchings =
    [
        (1, "power.scheme=matching,reliable-matching"), (1, "cell.cues=3,8"), (1, "channel.noise_dbm=-114"),
            (1, "links.max_power_mw=1,200"),
        (2, "channel.fading_per_resource=true"), (3, "cell.cue_control=fractional"), (3, "power.outage=0.1"), (3, "power.tolerance_db=3"),
    ];

    private static readonly Feature[] All =
    [
        new("packets", 48, Packets, ["packets.size_bytes=10,900", "packets.period_ms=2", "packets.mcs=2", "packets.transmissions=3"]),
        new("relay", 32, Relay, ["links.mode_selection=cellular,direct,loss", "links.mode_bias_db=-50,0"]),
        new("pool", 24, Pool, ["signaling.pool.period_ms=15", "signaling.pool.resource_blocks=4"]),
        new("budget", 24, LinkBudget, ["cell.cue_power_mw=50"]),
        new("baselines", 24, Baselines, ["power.scheme=wmmse,tpc,flashlinq"]),
        new("rates", 16, ControlRates, ["signaling.uplink.rate_bps=9000,100000000", "signaling.downlink.rate_bps=5000,100000000"]),
        new("matchings", 20, Matchings, ["power.scheme=matching,reliable-matching,centralized,sddpc", "cell.cue_power_mw=50"]),
        new("together", 24, [.. Packets, .. Pool, .. LinkBudget, (2, Baselines[0].Choice)], ["packets.period_ms=2"]),
        new("allocation", 24, Allocation, ["cell.allocation=greedy,sensing,farthest", "cell.sensing_period_ms=7"]),
    ];

    public static IEnumerable<(string Name, string Toml, string Options, bool HasController)> Make() =>
        All.SelectMany(feature => Enumerable.Range(0, feature.Count).Select(number => Make(feature, number)));

    private static (string, string, string, bool) Make(Feature feature, int number)
    {
        var seed = (1000 * feature.Name.Sum(letter => letter)) + number;
        var (toml, options, hasController) = PinnedScenarios.Make(seed);
        var random = new Random(~seed & int.MaxValue);
        toml += PinnedScenarios.Events(feature.Changes, random);
        options += $" {string.Join(' ', PinnedScenarios.Options(feature.Choices, random))}";
        if ((toml + options).Contains("sensing", StringComparison.Ordinal))
        {
            (toml, options) = (toml.Replace("centralized", "tpc"), options.Replace("centralized", "tpc"));
        }

        return ($"{feature.Name}-{number}", toml, options, hasController);
    }

    private sealed record Feature(string Name, int Count, (int OneIn, string Choice)[] Choices, string[] Changes);
}
