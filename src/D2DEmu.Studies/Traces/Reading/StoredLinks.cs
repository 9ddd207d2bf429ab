namespace D2DEmu.Studies;

/// <summary>Reads back the rows of links.csv.</summary>
internal sealed class StoredLinks(Trace trace)
{
    private readonly TraceDatabase database = trace.Database;
    private readonly Dictionary<string, LinkState> states = Enum.GetValues<LinkState>().ToDictionary(state => Choice.Word(state));

    /// <summary>The links that existed between two TTIs. Those of a whole replication are stored; any others are added up.</summary>
    public List<LinkRow> Of(StoredReplication replication, int fromTti, int toTti) =>
        replication.Ended && fromTti == 0 && toTti >= replication.EndTti
            ? Stored(replication.Index)
            : Rebuilt(replication.Index, fromTti, Math.Min(toTti, replication.EndTti));

    public LinkState StateIn(TraceRow row, int column) =>
        states.TryGetValue(row.Text(column), out var state) ? state : throw row.Wrong(column);

    private static LinkPackets PacketsIn(TraceRow row, int first) =>
        new(row.Whole(first, 0), row.Whole(first + 1, 0), row.Whole(first + 2, 0), row.Within(first + 3, 0, double.MaxValue));

    private List<LinkRow> Stored(int replication) =>
    [
        .. database.RowsOf(TraceSchema.Links, replication, string.Join(", ", TraceSchema.Links.Columns))
        .Take(Limits.LinkRows).Select(row => new LinkRow
        {
            Replication = replication,
            Name = row.Text(1),
            FormedMs = row.Within(2, 0, Limits.TimeMs),
            ReleasedMs = row.IsNull(3) ? null : row.Within(3, 0, Limits.TimeMs),
            Tx = row.Point(4),
            Rx = row.Point(6),
            Site = row.Int(8),
            Resource = row.IsNull(9) ? null : row.Int(9),
            State = StateIn(row, 10),
            Ttis = row.Int(11),
            InCellTtis = row.Int(12),
            Transmissions = row.Int(13),
            Covered = row.Int(14),
            RateBpsHz = row.Number(15),
            PowerMw = row.Number(16),
            SinrDb = row.Number(17),
            Packets = row.IsNull(18) ? null : PacketsIn(row, 18),
        }),
    ];

    private List<LinkRow> Rebuilt(int replication, int fromTti, int toTti)
    {
        var (timing, links) = (trace.Timing, new SortedDictionary<int, LinkRow>());
        var (fromMs, toMs) = (timing.MsAt(fromTti), timing.MsAt(toTti));
        foreach (var row in Rows(TraceSchema.StateRows, "time_ms, state, site, resource", "time_ms < ?", toMs))
        {
            var (timeMs, released) = (row.Within(1, 0, toMs), row.Text(2) == TraceSchema.Released);
            var link = links.GetValueOrDefault(row.Int(0)) ?? Unnamed(replication, timeMs);
            link = link with { Site = row.Int(3), Resource = row.IsNull(4) ? null : row.Int(4) };
            links[row.Int(0)] = released ? link with { ReleasedMs = timeMs } : link with { State = StateIn(row, 2) };
            if ((released && timeMs <= fromMs && fromTti > 0) || links.Count > Limits.LinkRows)
            {
                links.Remove(row.Int(0));
            }
        }

        Amend(Rows(TraceSchema.Names, "name", "1"), (link, row) => link with { Name = row.Text(1) });
        Amend(Rows(TraceSchema.PositionRows, "tx_x_m, tx_y_m, rx_x_m, rx_y_m", "time_ms <= ?", toMs),
            (link, row) => link with { Tx = row.Point(1), Rx = row.Point(3) });
        var sums = Rows(TraceSchema.LinkPeriodRows, "ttis, in_cell_ttis, transmissions, covered, rate_bps_hz, power_mw, sinr_db",
            "time_ms >= ? AND time_ms < ?", Math.Max(fromMs, timing.MsAt(timing.WarmupTtis)), toMs);
        Amend(sums, (link, row) => link with
        {
            Ttis = link.Ttis + row.Int(1),
            InCellTtis = link.InCellTtis + row.Int(2),
            Transmissions = link.Transmissions + row.Int(3),
            Covered = link.Covered + row.Int(4),
            RateBpsHz = link.RateBpsHz + row.Number(5),
            PowerMw = link.PowerMw + row.Number(6),
            SinrDb = link.SinrDb + row.Number(7),
        });
        Amend(Rows(TraceSchema.LinkPacketRows, string.Join(", ", TraceSchema.LinkPacketRows.Columns[3..]), "time_ms >= ? AND time_ms < ?",
            fromMs, toMs), (link, row) => link with { Packets = link.Packets.GetValueOrDefault() + PacketsIn(row, 1) });
        return [.. links.Values];

        IEnumerable<TraceRow> Rows(TraceTable table, string select, string where, params object[] values) =>
            database.RowsOf(table, replication, $"id, {select}", $"id >= 0 AND {where}", values);

        void Amend(IEnumerable<TraceRow> rows, Func<LinkRow, TraceRow, LinkRow> amend)
        {
            foreach (var row in rows)
            {
                if (links.TryGetValue(row.Int(0), out var link))
                {
                    links[row.Int(0)] = amend(link, row);
                }
            }
        }
    }

    private static LinkRow Unnamed(int replication, double formedMs) => new()
    {
        Replication = replication,
        Name = "",
        FormedMs = formedMs,
        ReleasedMs = null,
        Tx = default,
        Rx = default,
        Site = 0,
        Resource = null,
        State = LinkState.Establishing,
        Ttis = 0,
        InCellTtis = 0,
        Transmissions = 0,
        Covered = 0,
        RateBpsHz = 0,
        PowerMw = 0,
    };
}
