using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using static D2DEmu.Emulation.Statistics.Counter;

namespace D2DEmu.Emulation.Statistics;

/// <summary>What a figure that grows with the network stands for.</summary>
internal enum MetricScope
{
    /// <summary>A share or a mean, which does not grow with the number of cells.</summary>
    None,
    Cell,
    Network,
}

/// <summary>A figure that runs report.</summary>
/// <param name="Label">The metric's name for people, with the unit.</param>
/// <param name="Formula">The value from pooled sums; not finite where the metric is undefined.</param>
/// <param name="IsShare">Whether the value lies between 0 and 1.</param>
internal sealed record Metric(string Name, string Label, Func<Tally, double> Formula, bool IsShare = false)
{
    /// <summary>Whether only a whole replication or drop has a value, and no window or batch.</summary>
    public bool IsOfWholeRun { get; init; }

    /// <summary>For a share of trials that each succeed or fail, the number of trials.</summary>
    public Func<Tally, double>? Trials { get; init; }

    /// <summary>What counts the TTIs of the devices that make the trials, where a device makes fewer trials than one in each TTI.</summary>
    public Counter? DeviceTtis { get; init; }

    /// <summary>Whether the settings alone decide the metric, which then has no interval.</summary>
    public bool IsFixed { get; init; }

    /// <summary>Whether a rare bad layout raises the metric far more than a good layout lowers it.</summary>
    public bool HasLongTail { get; init; }

    public MetricScope Scope { get; init; }

    /// <summary>For a percentile of the latency, the share of packets that it covers.</summary>
    public double? LatencyShare { get; init; }

    /// <summary>A share of the packets, blocks or reports of links.</summary>
    public static Metric OfLinkTrials(string name, string label, Counter hits, Func<Tally, double> trials) =>
        new(name, label, tally => tally[hits] / trials(tally), IsShare: true) { Trials = trials, DeviceTtis = LinkTtis };

    /// <summary>With several cells, the label says whether the figure is of one cell or of all.</summary>
    public string LabelFor(bool severalCells) =>
        Label.Insert(Label.IndexOf(" (", StringComparison.Ordinal) is >= 0 and var unit ? unit : Label.Length, ScopeWords(severalCells));

    /// <summary>What follows the metric's name or label to give its scope.</summary>
    public string ScopeWords(bool severalCells) =>
        !severalCells || Scope == MetricScope.None ? "" : Scope == MetricScope.Cell ? " per cell" : ", all cells";

    public double? Of(Tally tally) => Formula(tally) is var value && double.IsFinite(value) ? value : null;
}

/// <summary>Every metric, in the order of the outputs.</summary>
internal static class Metrics
{
    public static readonly Metric CellularCoverage = Share("cellular_coverage", "Cellular coverage", CuesCovered, CueTtis);
    public static readonly Metric D2DCoverage = Share("d2d_coverage", "D2D coverage", Covered, Transmissions);
    public static readonly Metric D2DSuccess = Share("d2d_success", "D2D success", Covered, LinkTtis);
    public static readonly Metric TransmitFraction = Share("transmit_fraction", "Links transmitting", Transmissions, LinkTtis);

    public static readonly Metric SumRate =
        Ratio("sum_rate_bps_hz", "D2D sum rate (bit/s/Hz)", RateBpsHz, CellTtis) with { Scope = MetricScope.Cell };

    public static readonly Metric CellularRate = new("cellular_rate_bps_hz", "CUEs' rate (bit/s/Hz)",
        tally => HasUplink(tally) ? tally[CueRateBpsHz] / tally[CellTtis] : double.NaN)
    { Scope = MetricScope.Cell };

    public static readonly Metric RelayedRate =
        Ratio("relayed_rate_bps_hz", "Relayed rate (bit/s/Hz)", RelayedRateBpsHz, CellTtis) with { Scope = MetricScope.Cell };

    public static readonly Metric TotalRate = new("total_rate_bps_hz", "Total rate (bit/s/Hz)",
        tally => (tally[RateBpsHz] + tally[CueRateBpsHz] + tally[RelayedRateBpsHz]) / tally[CellTtis])
    { Scope = MetricScope.Cell };

    public static readonly Metric SwitchTime = Ratio("switch_ms", "Time to switch (ms)", SwitchMs, SwitchesDone);

    public static readonly Metric SpectralEfficiency =
        Ratio("spectral_efficiency_bps_hz", "Spectral efficiency (bit/s/Hz)", RateBpsHz, ResourceTtis);

    public static readonly Metric MeanPower = Ratio("mean_power_mw", "Mean power (mW)", PowerMw, Transmissions);

    public static readonly Metric PowerEfficiency = new("power_efficiency_bps_hz_w", "Power efficiency (bit/s/Hz/W)",
        tally => SpectralEfficiency.Formula(tally) / (MeanPower.Formula(tally) / 1000));

    public static readonly Metric TargetMet = Share("target_met", "SDDPC targets met", TargetsMet, SddpcTtis);
    public static readonly Metric Iterations = Ratio("iterations", "SDDPC updates per link", Updates, SddpcTtis);
    public static readonly Metric CutOff = Share("cut_off_fraction", "Drops stopped at 100 rounds", CutOffDrops, Ttis);
    public static readonly Metric Links = Ratio("links", "Links", LinkTtis, Ttis) with { Scope = MetricScope.Network };
    public static readonly Metric Moves = Ratio("resource_changes", "Resource changes", ResourceChanges, Runs);
    public static readonly Metric ReportAge = Ratio("report_age_ms", "Report age (ms)", ReportAgeMs, ReportTtis);

    // A mean of indices and not a count of outcomes, so it has no trials.
    public static readonly Metric Fairness =
        Ratio("fairness", "Fairness (Jain's index)", JainIndices, JainCells) with { IsShare = true, IsOfWholeRun = true };

    public static readonly Metric ControlLoad = new("control_bits_per_s", "Signaling load (bit/s)",
        tally => 1000 * (tally[ControlBits] - tally[CopiedBits]) / tally[TimeMs])
    { Scope = MetricScope.Network };

    public static readonly Metric ReportDelivery = Metric.OfLinkTrials("report_delivery", "Reports delivered",
        Tally.Delivered(MessageKind.Report), tally => tally[Tally.Delivered(MessageKind.Report)] + tally[Tally.Lost(MessageKind.Report)]);

    public static readonly Metric ReportCollisions = Share("report_collisions", "Reports sharing a resource", SharedReports, PoolReports);

    public static readonly Metric PoolOverhead =
        Ratio("pool_overhead", "TTIs taken by the pool", PoolTtis, Ttis) with { IsShare = true, IsFixed = true };

    private static readonly MessageKind[] Kinds = Enum.GetValues<MessageKind>();

    /// <summary>What drops and timed runs share.</summary>
    public static IReadOnlyList<Metric> Radio { get; } =
        [CellularCoverage, D2DCoverage, D2DSuccess, TransmitFraction, SumRate, CellularRate, RelayedRate, TotalRate, SpectralEfficiency,
            MeanPower, PowerEfficiency, TargetMet, Links];

    /// <summary>The last is undefined without packets.</summary>
    public static IReadOnlyList<Metric> OfCells { get; } = [.. Radio, PacketMetrics.CellularGoodput];

    public static IReadOnlyList<Metric> Drops { get; } = [.. Radio, Iterations, Fairness, Moves, CutOff];

    public static IReadOnlyList<Metric> Pool { get; } = [ReportDelivery, ReportCollisions, PoolOverhead];

    public static IReadOnlyList<Metric> Timed { get; } =
    [
        .. Radio,
        Count("links_formed", "Links formed", LinksFormed),
        Count("links_released", "Links released", LinksReleased),
        Count("handovers", "Handovers", Handovers),
        Count("mode_switches", "Mode switches", ModeSwitches),
        SwitchTime,
        ReportAge,
        Ratio("establishment_ms", "Time to establish (ms)", SetupMs, Setups),
        Ratio("outage_ms", "Length of an outage (ms)", OutageMs, Outages),
        ControlLoad,
        .. Enum.GetValues<LinkState>().Select(state =>
            Share($"{Choice.Word(state)}_fraction", $"Time {Choice.Word(state)}", Tally.TtisIn(state), LinkTtis)),
        AllKinds("sent", Tally.Sent),
        AllKinds("delivered", Tally.Delivered),
        AllKinds("lost", Tally.Lost),
        Count("messages_in_flight", "Messages in flight at the end", MessagesInFlight),
        .. Kinds.Where(kind => kind != MessageKind.Harq).SelectMany(FatesOf),
        .. Pool,
        Fairness,
        .. ChannelMetrics.All,
        Moves,
    ];

    /// <summary>The metrics of a timed run that has packets, with the packets' metrics first.</summary>
    public static IReadOnlyList<Metric> WithPackets { get; } = [.. PacketMetrics.All, .. Timed, .. FatesOf(MessageKind.Harq)];

    /// <summary>What timed runs of these scenarios report.</summary>
    public static IReadOnlyList<Metric> Of(params IEnumerable<Scenario> scenarios) => scenarios.Any(PacketKeys.HasPackets) ? WithPackets : Timed;

    /// <summary>False for an ad hoc network, in which nobody sends to an eNB.</summary>
    public static bool HasUplink(Tally tally) => tally[CueTtis] > 0 || tally[RelayedTtis] > 0;

    private static Metric Count(string name, string label, Counter counter) =>
        Ratio(name, label, counter, Runs) with { Scope = MetricScope.Network };

    private static Metric Ratio(string name, string label, Counter above, Counter below) =>
        new(name, label, tally => tally[above] / tally[below]);

    private static Metric Share(string name, string label, Counter above, Counter below) =>
        Ratio(name, label, above, below) with { IsShare = true, Trials = tally => tally[below] };

    private static Metric OneKind(MessageKind kind, string fate, Counter counter) =>
        Count($"{Choice.Word(kind)}_{fate}", $"{kind} messages {fate}", counter);

    private static Metric[] FatesOf(MessageKind kind) =>
    [
        OneKind(kind, "sent", Tally.Sent(kind)),
        OneKind(kind, "delivered", Tally.Delivered(kind)),
        OneKind(kind, "lost", Tally.Lost(kind)),
    ];

    private static Metric AllKinds(string fate, Func<MessageKind, Counter> counter) =>
        new($"messages_{fate}", $"Messages {fate}", tally => Kinds.Sum(kind => tally[counter(kind)]) / tally[Runs])
        { Scope = MetricScope.Network };
}
