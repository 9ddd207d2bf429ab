namespace D2DEmu.Studies;

/// <summary>Walks one replication's rows of a table in step with the clock. Each row begins with its time and its link's id.</summary>
/// <remarks>
/// With <paramref name="counted"/>, a row begins with those two columns instead, and the first is a count in place of the clock.
/// </remarks>
internal sealed class RowCursor(Trace trace, TraceTable table, int replication, string columns, string? counted = null) : IDisposable
{
    private readonly IEnumerator<TraceRow> rows =
        trace.Database.RowsOf(table, replication, $"{counted ?? "time_ms, id"}, {columns}").GetEnumerator();
    private int dueTti = -1;

    /// <summary>The next row, if its time has come.</summary>
    public TraceRow? Next(int now)
    {
        if (dueTti < 0)
        {
            dueTti = !rows.MoveNext() ? int.MaxValue : counted is null ? rows.Current.Tti(0, trace.Timing) : rows.Current.Int(0);
        }

        if (dueTti > now)
        {
            return null;
        }

        dueTti = -1;
        return rows.Current;
    }

    public void Dispose() => rows.Dispose();
}
