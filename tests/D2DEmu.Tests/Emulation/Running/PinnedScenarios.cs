using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>Short random scenarios whose results are pinned. A change here changes them all: new cases go in <see cref="PinnedFeatures"/>.</summary>
internal static class PinnedScenarios
{
    public const int Count = 320;

    private static readonly string[] Controls =
    [
        "power.scheme=dppc", "power.scheme=edppc", "power.scheme=on-off", "power.scheme=max-power", "power.scheme=open-loop",
        "power.scheme=centralized", "power.scheme=sddpc", "power.scheme=sddpc power.update=two-way",
        "power.scheme=sddpc power.update=two-way", "power.scheme=sddpc power.update=delay-compensated",
        "power.scheme=sddpc power.update=predictive",
    ];

    // One in so many scenarios takes one of the values.
    private static readonly (int OneIn, string Choice)[] Choices =
    [
        (3, "power.start=dppc,edppc"), (3, "power.target_db=-5,9,18"), (5, "power.g_min_db=-60"), (6, "power.tolerance_db=0,2"),
        (2, "cell.allocation=random,balanced,one-to-one"), (4, "cell.cues=1,3"), (6, "cell.sites=7"), (3, "cell.hysteresis_m=0"),
        (4, "cell.wrap_around=false"), (6, "links.distance=fixed"), (3, "links.lifetime_ms=30,200"),
        (6, "channel.path_loss_exponent=3,3.76"), (3, "channel.fading=iid,static,none"), (4, "channel.doppler_hz=20,40,auto,200"),
        (6, "channel.estimation_error=0.2"), (8, "channel.shadowing_db=8"), (8, "channel.interference=approximate"),
        (7, "signaling.mode=ideal"), (2, "signaling.start=warm"), (2, "signaling.distance=exact"), (4, "signaling.density=configured"),
        (4, "signaling.timeout_ms=12,30,70,inf"), (2, "signaling.report_period_ms=1,1,2.5,20"), (3, "signaling.sync_period_ms=3,10"),
        (2, "signaling.location_period_ms=10,45"), (2, "signaling.broadcast_period_ms=7,30"), (6, "signaling.location_error_m=40"),
        (6, "signaling.report_error_db=2"), (3, "signaling.sidelink.delay_ms=0,1,11"), (3, "signaling.sidelink.jitter_ms=3,9"),
        (3, "signaling.sidelink.loss=0.1,0.6"), (4, "signaling.sidelink.burst_length=5"), (5, "signaling.downlink.loss=0.3,1"),
        (5, "signaling.downlink.jitter_ms=20"), (5, "signaling.downlink.delay_ms=0,70"), (5, "signaling.uplink.loss=0.3,1"),
        (5, "signaling.uplink.jitter_ms=20"), (2, "mobility.model=walk,walk,waypoint"), (2, "mobility.speed_mps=30,400"),
        (3, "mobility.drift_mps=300"), (4, "mobility.step_ms=1,25"), (8, "run.tti_ms=0.5"), (4, "run.warmup_ms=33"),
        (4, "run.window_ms=7"), (6, "run.replications=2"),
    ];

    private static readonly string[] Changes =
    [
        "power.scheme=dppc,edppc,sddpc,sddpc,centralized,on-off", "power.update=raise-only,two-way,delay-compensated,predictive",
        "power.target_db=6,15", "power.g_min_db=-55", "links.max_power_mw=0.01,1", "links.density_per_m2=2e-5,2e-4", "links.max_range_m=30",
        "signaling.report_period_ms=1,7", "signaling.sidelink.loss=0,1", "signaling.sidelink.delay_ms=0,15", "signaling.timeout_ms=10,500",
        "signaling.distance=exact,averaged", "signaling.broadcast_period_ms=11", "signaling.sync_period_ms=2", "channel.fading=iid",
        "signaling.downlink.loss=1", "cell.cue_power_mw=10",
    ];

    private const string Listed = """
        [[link]]
        name = "a"
        tx = [100, 0]
        rx = [[0, 120, 0], [60, 230, 0], [110, 120, 0]]
        [[link]]
        name = "b"
        tx = [-60, 40]
        rx = [-50, 45]
        [[event]]
        at_ms = 40
        add = { name = "c", tx = [0, 90], rx = [20, 90] }
        [[event]]
        at_ms = 55
        move = { device = "b.rx", to = [-20, 40] }
        [[event]]
        at_ms = 90
        remove = "c"

        """;

    /// <summary>A scenario's text, its <c>--set</c> options, and whether <see cref="Stepper"/> picks its powers.</summary>
    public static (string Toml, string Options, bool HasController) Make(int number)
    {
        var random = new Random(number);
        var options = Options(Choices, random);
        var events = Events(Changes, random);
        var devices = "cell.radius_m=200 cell.guard_m=80 links.density_per_m2=1e-4";
        if (number % 16 == 7)
        {
            options.RemoveAll(option => option.StartsWith("mobility.model", StringComparison.Ordinal));
            devices = "mobility.file=scenarios/grid.fcd.xml mobility.start_s=20 links.max_range_m=90";
        }

        var listed = number % 8 == 3 ? Listed : "";
        devices = number % 16 == 3 ? "" : devices;
        return (listed + events,
            $"run.seed={number} run.duration_ms=150 run.drops=4 {devices} {Controls[number % Controls.Length]} {string.Join(' ', options)}",
            number % 10 == 9);
    }

    public static List<string> Options((int OneIn, string Choice)[] choices, Random random) =>
        [.. choices.Where(entry => random.Next(entry.OneIn) == 0).Select(entry => Pick(entry.Choice, random))];

    public static string Events(string[] changes, Random random) => string.Concat(
        random.GetItems(changes, Math.Max(0, random.Next(-2, 5))).Select(change => Pick(change, random).Split('='))
            .Select(change => Event(random.Next(120), change[0],
                char.IsLetter(change[1][0]) && change[1] != "inf" ? $"\"{change[1]}\"" : change[1])));

    private static string Pick(string choice, Random random) =>
        choice.Split('=') is [var key, var values] ? $"{key}={random.GetItems(values.Split(','), 1)[0]}" : "";

    /// <summary>An own power control that depends on everything it is shown.</summary>
    public sealed class Stepper : IPowerControl
    {
        private double powerMw = 0.001;

        public double PowerMw(in Observation link)
        {
            if (link.IsReportFresh && link.Sinr is { } sinr)
            {
                powerMw = Math.Min(link.LastPowerMw * (sinr < link.TargetSinr ? 1.5 : 0.9), 1) + 1e-4;
            }

            var known = link.ReportAgeMs + link.DistanceM + (link.EnbDistanceM ?? 0) + link.Site + link.Resource + (1e6 * link.DensityPerM2);
            return link.Gain < link.MinimumGain ? 0 : powerMw * (1 + (known / 1e4));
        }
    }
}
