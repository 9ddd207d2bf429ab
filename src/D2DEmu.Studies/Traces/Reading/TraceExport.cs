namespace D2DEmu.Studies;

/// <summary>One table or view of a trace as CSV. A view is worked out by this program's own SQL, never by the file's.</summary>
internal sealed class TraceExport
{
    private readonly Trace trace;
    private readonly string query;

    public TraceExport(Trace trace, string name, Origin origin)
    {
        this.trace = trace;
        Name = name.Trim().ToLowerInvariant();
        var table = TraceSchema.Tables.FirstOrDefault(candidate => candidate.Name == Name);
        var view = TraceSchema.Views.FirstOrDefault(candidate => candidate.Name == Name);

        // Threads write their replications in turns, and a series of messages is one row.
        query = view is not null ? $"{view.Query} ORDER BY 1, 2, r.rowid"
            : table is not null ? $"SELECT * FROM {table.Name} ORDER BY {(table.Columns[0] == "replication" ? "1, " : "")}rowid"
            : throw origin.Error($"there is no such table.{Spelling.Hint(Name, Names)} A trace has {string.Join(", ", Names)}.");
    }

    /// <summary>The tables and views that are meant for people.</summary>
    public static IReadOnlyList<string> Names =>
    [
        "timeseries", "links", "positions", "states", "messages", "events", "samples", "link_periods", "decisions", "pool_reports",
        "packets", "link_packets", "datagrams", "periods", "cell_periods", "replications", "warnings", "inputs", "meta",
    ];

    public string Name { get; }

    /// <summary>How many rows a table or view has.</summary>
    public static long Count(Trace trace, string name) => trace.Database.Query(name switch
    {
        "messages" => "SELECT total(messages) FROM message_rows",
        _ => $"SELECT count(*) FROM {TableBehind(name).Name}",
    }).Select(row => row.Whole(0)).First();

    /// <returns>The number of rows.</returns>
    public long WriteTo(CsvWriter csv, CancellationToken cancellation = default)
    {
        // An export has the columns that were recorded.
        var (lacking, count) = (trace.Database.Lacking(TableBehind(Name)).ToHashSet(), 0L);
        string[] columns = [.. trace.Database.ColumnsOf(query).TakeWhile(column => !lacking.Contains(column))];
        csv.Header(columns);
        foreach (var row in trace.Database.Query(query))
        {
            cancellation.ThrowIfCancellationRequested();
            for (var column = 0; column < columns.Length; column++)
            {
                _ = row.IsNumber(column) || row.IsNull(column) ? csv.Exact(row.Number(column))
                    : csv.Text(row.IsBytes(column) ? Convert.ToHexString(row.Bytes(column)) : row.Text(column));
            }

            csv.EndRow();
            count++;
        }

        return count;
    }

    private static TraceTable TableBehind(string name) => TraceSchema.Tables.First(t => t.Name == name || t.Name == $"{name[..^1]}_rows");
}
