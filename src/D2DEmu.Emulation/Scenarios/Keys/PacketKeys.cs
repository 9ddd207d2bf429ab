namespace D2DEmu.Emulation.Scenarios;

internal enum TrafficKind
{
    None,
    FullBuffer,
    Periodic,
    Poisson,
    Voip,
    Log,
}

internal enum PacketPhase
{
    Random,
    Together,
}

internal enum HarqMode
{
    Feedback,
    Blind,
}

/// <summary><c>[packets]</c>, and a <c>[[link]]</c>'s own table of that name.</summary>
internal static class PacketKeys
{
    public const string Section = "packets";
    public const int LargestBytes = 100_000_000, HighestMcs = 255;
    public const double ShortestPeriodMs = 0.001, LeastOffsetDb = -10;

    private static readonly Condition AnyTraffic = new("packets.traffic is set", HasPackets);

    private static readonly Condition Generated = new("packets.traffic is \"periodic\", \"poisson\" or \"voip\"",
        scenario => Has(scenario, TrafficKind.Periodic, TrafficKind.Poisson, TrafficKind.Voip));

    private static readonly Condition Queued = new("packets.traffic is one that comes in packets, which \"full-buffer\" does not",
        (scenario, kind) => scenario.HasQueues() || (kind.IsLive && scenario.HasPackets()));

    private static readonly Condition Answered = new("packets.harq is \"feedback\"",
        scenario => scenario.OfEachTraffic().Any(own => own.Get(Harq!) == HarqMode.Feedback));

    // The uplink is always adaptive, and always has feedback.
    private static readonly Condition Adaptive = new("packets.mcs is \"adaptive\", or there are CUEs",
        scenario => scenario.HasCues() || scenario.OfEachTraffic().Any(own => double.IsNaN(own.Get(Mcs!))));

    private static readonly Condition Acknowledged = new("packets.harq is \"feedback\", or there are CUEs",
        (scenario, kind) => scenario.HasCues() || Answered.Holds(scenario, kind));

    private static readonly Condition Steered = new("packets.outer_loop is true",
        scenario => scenario.OfEachTraffic().Prepend(scenario).Any(own => own.Get(OuterLoop!)));

    public static readonly ChoiceSetting<TrafficKind> Traffic = Choice.Of("packets.traffic", TrafficKind.None,
        "What links have to send. Under none they always transmit, and there are no blocks to lose.");

    public static readonly IntegerSetting SizeBytes = new("packets.size_bytes", 40, 1, LargestBytes, "A packet's size.")
    { Live = true, Matters = [Generated] };

    public static readonly NumberSetting PeriodMs = new("packets.period_ms", 20, ShortestPeriodMs, Limits.TimeMs,
        "Time between two packets; under poisson, the mean time.")
    { Live = true, Matters = [Generated] };

    public static readonly ChoiceSetting<PacketPhase> Phase = new("packets.phase", PacketPhase.Random,
        "Where in the period a link's periodic packets come: at a place of its own, or at its start as all others' do.",
        Enum.GetValues<PacketPhase>())
    { Matters = [new("packets.traffic is \"periodic\"", scenario => Has(scenario, TrafficKind.Periodic))] };

    public static readonly LogSetting Log = new("packets.log", "A CSV of packets' times and sizes, for traffic = \"log\".")
    { Kind = LogKind.Packets, Matters = [new("packets.traffic is \"log\"", scenario => Has(scenario, TrafficKind.Log))] };

    public static readonly NumberSetting DeadlineMs = new("packets.deadline_ms", double.PositiveInfinity, 0, Limits.TimeMs,
        "A packet that is not delivered within this time is lost.")
    { AboveMin = true, Or = double.PositiveInfinity, Matters = [Queued] };

    public static readonly IntegerSetting Queue = new("packets.queue", 1000, 1, 1_000_000, "Packets that may wait. One more is dropped.")
    { Matters = [Queued] };

    public static readonly NumberSetting Mcs = new("packets.mcs", double.NaN, 0, HighestMcs,
        "The modulation and coding scheme: one of LTE's 1 to 15, or of those in curves.")
    { Or = "adaptive", Live = true, Matters = [AnyTraffic] };

    public static readonly NumberSetting BlerTarget = new("packets.bler_target", Radio.Mcs.TargetBler, 1e-5, 0.9,
        "The share of first transmissions that link adaptation lets fail.")
    { Live = true, Matters = [AnyTraffic, Adaptive] };

    public static readonly FlagSetting OuterLoop = new("packets.outer_loop", true,
        "Whether ACKs and NACKs move the offset. False holds it at offset_db.")
    { Live = true, Matters = [AnyTraffic, Adaptive, Acknowledged] };

    public static readonly NumberSetting OffsetDb = new("packets.offset_db", 0, -60, 60,
        "How far below the reported SINR link adaptation starts out.")
    { Live = true, Matters = [AnyTraffic, Adaptive] };

    public static readonly NumberSetting OffsetMaxDb = new("packets.offset_max_db", 3, LeastOffsetDb, 60,
        "The most to which NACKs raise the offset.")
    { Live = true, Matters = [AnyTraffic, Adaptive, Acknowledged, Steered] };

    public static readonly IntegerSetting Transmissions = new("packets.transmissions", 4, 1, 64, "The most that a block gets.")
    { Live = true, Matters = [AnyTraffic] };

    public static readonly ChoiceSetting<HarqMode> Harq = new("packets.harq", HarqMode.Feedback,
        "A block is sent again after a NACK, or always gets all its transmissions.", Enum.GetValues<HarqMode>())
    { Matters = [AnyTraffic] };

    public static readonly IntegerSetting Processes = new("packets.processes", 8, 1, 256,
        "Blocks that may be unanswered or waiting to be sent again.")
    { Matters = [AnyTraffic, Answered, When.Protocol] };

    public static readonly LogSetting Curves = new("packets.curves",
        "A CSV of mcs, efficiency, sinr_db and bler, in place of LTE's schemes and their error curves.")
    { Kind = LogKind.Curves, Matters = [AnyTraffic] };

    public static IReadOnlyList<Setting> All =>
    [
        Traffic, SizeBytes, PeriodMs, Phase, Log, DeadlineMs, Queue, Mcs, BlerTarget, OuterLoop, OffsetDb, OffsetMaxDb, Transmissions, Harq,
        Processes, Curves,
    ];

    /// <summary>Whether any link has traffic.</summary>
    public static bool HasPackets(this Scenario scenario) => scenario.OfEachTraffic().Any();

    /// <summary>Whether any link's traffic comes in packets, which <c>full-buffer</c> does only through a bridge.</summary>
    public static bool HasQueues(this Scenario scenario) =>
        scenario.OfEachTraffic().Any(own => own.Get(Traffic) != TrafficKind.FullBuffer || scenario.Parts.Datagrams is not null);

    /// <summary>The scenario as the link of this name sees it.</summary>
    public static Scenario OfLink(this Scenario scenario, string name) =>
        scenario.With(scenario.Parts.Links.FirstOrDefault(link => link.Name == name)?.Packets ?? []);

    /// <summary>The scenario as the links with traffic see it: the common one, and one for each <see cref="TrafficGroup"/>.</summary>
    public static IEnumerable<Scenario> OfEachTraffic(this Scenario scenario) =>
        scenario.OfEachTraffic(TrafficGroups.Of(scenario).Select(group => group.Sample));

    public static IEnumerable<Scenario> OfEachTraffic(this Scenario scenario, IEnumerable<ListedLink> links) => links
        .Where(link => link.Packets.Count > 0).Select(link => scenario.With(link.Packets)).Prepend(scenario)
        .Where(own => own.Get(Traffic) != TrafficKind.None);

    private static bool Has(Scenario scenario, params TrafficKind[] kinds) =>
        scenario.OfEachTraffic().Any(own => kinds.Contains(own.Get(Traffic)));
}
