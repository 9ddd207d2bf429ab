using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>Format 1 of a trace. Tables and columns may be added within a format; none may change its name or meaning.</summary>
internal static class TraceSchema
{
    public const int Format = 1;

    /// <summary>"D2DE", in the place that SQLite's header keeps for telling file formats apart.</summary>
    public const int ApplicationId = 0x44324445;

    /// <summary>The most messages that one row stands for.</summary>
    public const int LongestSeries = 256;

    /// <summary>The last state of a link that has gone.</summary>
    public const string Released = "released";

    private const string PacketSums = "goodput_bits INTEGER, packets_delivered INTEGER, packets_lost INTEGER, latency_sum_ms REAL";

    /// <summary>The column of each <see cref="Counter"/>.</summary>
    public static readonly string[] Counters = Array.ConvertAll(Tally.Names.ToArray(),
        name => name == nameof(Counter.TimeMs) ? "length_ms" : JsonNamingPolicy.SnakeCaseLower.ConvertName(name));

    /// <summary>The columns of the time series. Those of packets come last, so that the older ones keep their places.</summary>
    public static readonly Metric[] SeriesMetrics = [.. Metrics.Timed.Union(Metrics.WithPackets).Where(metric => !metric.IsOfWholeRun)];

    public static readonly TraceTable Meta = new("meta", "key TEXT, value TEXT");
    public static readonly TraceTable Warnings = new("warnings", "replication INTEGER, warning TEXT, code TEXT, keys TEXT");
    public static readonly TraceTable InputChunks = new("input_chunks", "input INTEGER, bytes INTEGER, gzip BLOB");
    public static readonly TraceTable Inputs = new("inputs", "input INTEGER, path TEXT, bytes INTEGER");
    public static readonly TraceTable Events = new("events", "replication INTEGER, time_ms REAL, typed INTEGER, event TEXT, toml TEXT");
    public static readonly TraceTable Names = new("names", "replication INTEGER, id INTEGER, name TEXT, role TEXT");
    public static readonly TraceTable Numbers = new("numbers", "number INTEGER PRIMARY KEY");

    public static readonly TraceTable PositionRows = OfLinks("position_rows", "tx_x_m REAL, tx_y_m REAL, rx_x_m REAL, rx_y_m REAL");
    public static readonly TraceTable StateRows = OfLinks("state_rows", "state TEXT, site INTEGER, resource INTEGER, in_cell INTEGER");
    public static readonly TraceTable SampleRows = OfLinks("sample_rows", "in_cell INTEGER, power_mw REAL, sinr REAL, sinr_db REAL");
    public static readonly TraceTable DecisionRows = OfLinks("decision_rows", "power_mw REAL, resource INTEGER");

    /// <summary>Of a user's algorithm at the eNB, whose requests are counted from 0. Resource −1 is a link that was left out.</summary>
    public static readonly TraceTable EnbDecisionRows =
        OfLinks("enb_decision_rows", "request INTEGER, site INTEGER, power_mw REAL, resource INTEGER, cellular INTEGER")
            with
        { IsOptional = true };

    /// <summary>The same for the CUEs. One is <c>listed</c> if the answer had a list of the CUEs' powers.</summary>
    public static readonly TraceTable CueDecisions = new("cue_decisions",
        "replication INTEGER, time_ms REAL, request INTEGER, site INTEGER, resource INTEGER, power_mw REAL, listed INTEGER")
    { IsOptional = true };

    /// <summary>Its extremes are in hundredths of a dB, which takes a quarter of the room.</summary>
    public static readonly TraceTable LinkPeriodRows = OfLinks("link_period_rows",
        "ttis INTEGER, in_cell_ttis INTEGER, transmissions INTEGER, covered INTEGER, rate_bps_hz REAL, power_mw REAL, "
        + "least_power INTEGER, most_power INTEGER, least_sinr INTEGER, most_sinr INTEGER, sinr_db REAL");

    /// <summary>A row stands for messages that were sent at equal intervals and fared alike.</summary>
    public static readonly TraceTable MessageRows = OfLinks("message_rows",
        "at_rx INTEGER, kind INTEGER, fate INTEGER, counted INTEGER, delay_ms REAL, messages INTEGER, every_ms REAL, cause INTEGER");

    /// <summary>Its time is the start of the report's period.</summary>
    public static readonly TraceTable PoolReportRows =
        OfLinks("pool_report_rows", "resource INTEGER, shared INTEGER, subframe INTEGER, cause INTEGER, counted INTEGER")
            with
        { IsOptional = true };

    /// <summary>A packet's time is that of its arrival.</summary>
    public static readonly TraceTable PacketRows =
        OfLinks("packet_rows", "packet INTEGER, bytes INTEGER, fate INTEGER, after_ms REAL, counted INTEGER") with { IsOptional = true };

    public static readonly TraceTable LinkPacketRows = OfLinks("link_packet_rows", PacketSums) with { IsOptional = true };

    public static readonly TraceTable Datagrams =
        new("datagrams", "replication INTEGER, time_ms REAL, link TEXT, bytes INTEGER") { IsOptional = true };

    public static readonly TraceTable Links = new("links", "replication INTEGER, link TEXT, formed_ms REAL, released_ms REAL, "
        + "tx_x_m REAL, tx_y_m REAL, rx_x_m REAL, rx_y_m REAL, site INTEGER, resource INTEGER, state TEXT, "
        + "ttis INTEGER, in_cell_ttis INTEGER, transmissions INTEGER, covered INTEGER, rate_bps_hz REAL, power_mw REAL, sinr_db REAL, "
        + PacketSums);

    public static readonly TraceTable TimeSeries =
        new("timeseries", $"replication INTEGER, time_ms REAL, digest TEXT, {Reals(SeriesMetrics.Select(metric => metric.Name))}");

    public static readonly TraceTable CellPeriods =
        new("cell_periods", $"replication INTEGER, time_ms REAL, site INTEGER, {Reals(Counters)}, checksum INTEGER");

    public static readonly TraceTable Periods = new("periods", "replication INTEGER, time_ms REAL, paths REAL, "
        + $"{Reals(Counters)}, cellular_sinr_counts TEXT, d2d_sinr_counts TEXT, checksum INTEGER, digest TEXT, "
        + "cellular_wide_sinr_counts TEXT, d2d_wide_sinr_counts TEXT, latency_counts TEXT");

    public static readonly TraceTable Replications = new("replications", "replication INTEGER, end_ms REAL, failure TEXT");

    public static IReadOnlyList<TraceTable> Tables =>
    [
        Meta, TimeSeries, Links, Events, Replications, Warnings, Periods, CellPeriods, Inputs, InputChunks,
        Names, Numbers, PositionRows, StateRows, MessageRows, SampleRows, LinkPeriodRows, DecisionRows, PoolReportRows,
        PacketRows, LinkPacketRows, Datagrams, EnbDecisionRows, CueDecisions,
    ];

    public static IReadOnlyList<TraceView> Views =>
    [
        Named("positions", PositionRows),
        Named("states", StateRows),
        Messages,
        Named("samples", SampleRows),
        Named("link_periods", LinkPeriodRows, $"{string.Join(", ", LinkPeriodRows.Columns[3..^5])}, "
            + "least_power / 100.0 AS least_power_dbm, most_power / 100.0 AS most_power_dbm, "
            + "least_sinr / 100.0 AS least_sinr_db, most_sinr / 100.0 AS most_sinr_db, sinr_db"),
        Named("decisions", DecisionRows),
        Named("enb_decisions", EnbDecisionRows),
        Named("pool_reports", PoolReportRows, $"resource, shared, subframe, {Cause}, counted"),
        Named("packets", PacketRows, $"packet, bytes, CASE fate {Words<PacketFate>()} END AS fate, time_ms + after_ms AS ended_ms, "
            + $"CASE fate WHEN {(int)PacketFate.Delivered} THEN after_ms END AS latency_ms, counted"),
        Named("link_packets", LinkPacketRows),
    ];

    private static string Cause => $"CASE cause {Words<LossCause>()} END AS cause";

    private static string OwnEnd => "CASE WHEN role = 'cue' THEN 'cue' WHEN at_rx THEN 'rx' ELSE 'tx' END";

    /// <summary>Links count from 0 in the order of forming, and CUEs from −1 downwards.</summary>
    public static int IdOfCue(int number) => -1 - number;

    private static string KindsOn(Direction direction) =>
        string.Join(", ", MessageKinds.All.Where(kind => kind.Row().Direction == direction).Select(kind => (int)kind));

    private static TraceTable OfLinks(string name, string columns) =>
        new(name, $"replication INTEGER, time_ms REAL, id INTEGER, {columns}");

    private static TraceView Named(string name, TraceTable rows, string? columns = null) => new(name, $"""
        SELECT r.replication, time_ms, name AS link, role, {columns ?? string.Join(", ", rows.Columns[3..])}
        FROM {rows.Name} r CROSS JOIN names USING (replication, id)
        """);

    private static TraceView Messages => new("messages", $"""
        SELECT r.replication, r.time_ms + number * every_ms AS sent_ms,
          CASE fate WHEN 0 THEN r.time_ms + number * every_ms + delay_ms END AS arrived_ms,
          CASE kind {Words<MessageKind>()} END AS kind, CASE fate {Words<MessageFate>()} END AS fate, name AS link,
          CASE WHEN kind IN ({KindsOn(Direction.Uplink)}) THEN {OwnEnd}
            WHEN kind IN ({KindsOn(Direction.Sidelink)}) THEN CASE WHEN at_rx THEN 'tx' ELSE 'rx' END ELSE 'enb' END AS sender,
          CASE WHEN kind IN ({KindsOn(Direction.Uplink)}) THEN 'enb' ELSE {OwnEnd} END AS recipient, counted, {Cause}
        FROM message_rows r CROSS JOIN names USING (replication, id) CROSS JOIN numbers WHERE number < messages
        """);

    private static string Reals(IEnumerable<string> names) => string.Join(" REAL, ", names) + " REAL";

    private static string Words<T>()
        where T : struct, Enum => string.Join(' ', Enum.GetValues<T>().Select((value, code) => $"WHEN {code} THEN '{Choice.Word(value)}'"));
}
