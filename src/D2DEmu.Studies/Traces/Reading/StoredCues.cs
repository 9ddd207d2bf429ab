namespace D2DEmu.Studies;

/// <summary>Adds up the rows of cues.csv from a trace.</summary>
internal sealed class StoredCues(Trace trace)
{
    public List<CueRow> Of(StoredReplication replication, int fromTti, int toTti)
    {
        var (timing, cues) = (trace.Timing, new OrderedDictionary<int, CueRow>());
        var (fromMs, toMs) = (timing.MsAt(Math.Max(fromTti, timing.WarmupTtis)), timing.MsAt(Math.Min(toTti, replication.EndTti)));
        foreach (var row in Rows(TraceSchema.Names, "name", "1").Take(Limits.Cues))
        {
            cues[IdIn(row)] = new CueRow(replication.Index, row.Text(1), default, 0, 0);
        }

        Amend(Rows(TraceSchema.StateRows, "site, resource", "1"), (cue, row) => cue with { Site = row.Int(1), Resource = row.Int(2) });
        Amend(Rows(TraceSchema.PositionRows, "tx_x_m, tx_y_m", "time_ms <= ?", toMs), (cue, row) => cue with { At = row.Point(1) });
        const string Sums = "transmissions, covered, rate_bps_hz, power_mw, sinr_db";
        Amend(Rows(TraceSchema.LinkPeriodRows, Sums, "time_ms >= ? AND time_ms < ?", fromMs, toMs), (cue, row) =>
        {
            cue.Add(new SlotTotals(row.Int(1), row.Int(2), 0, 0, row.Number(3), row.Number(4), row.Number(5)));
            return cue;
        });
        return [.. cues.Values];

        IEnumerable<TraceRow> Rows(TraceTable table, string select, string where, params object[] values) =>
            trace.Database.RowsOf(table, replication.Index, $"id, {select}", $"id < 0 AND {where}", values);

        void Amend(IEnumerable<TraceRow> rows, Func<CueRow, TraceRow, CueRow> amend)
        {
            foreach (var row in rows)
            {
                if (cues.TryGetValue(IdIn(row), out var cue))
                {
                    cues[IdIn(row)] = amend(cue, row);
                }
            }
        }
    }

    private static int IdIn(TraceRow row) => row.Int(0, least: int.MinValue);
}
