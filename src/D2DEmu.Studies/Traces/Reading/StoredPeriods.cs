using System.Globalization;

namespace D2DEmu.Studies;

/// <summary>Reads back the periods of a trace, from which every result is a sum.</summary>
internal sealed class StoredPeriods(Trace trace)
{
    private readonly TraceDatabase database = trace.Database;
    private readonly int cells = (int)trace.Scenario.Get(CellKeys.Sites) is > 1 and var sites ? sites : 0;
    private readonly Layout network = new(trace.Database, TraceSchema.Periods, "cellular_sinr_counts");
    private readonly Layout cell = new(trace.Database, TraceSchema.CellPeriods, "checksum");

    /// <summary>In order, without a gap, up to where the replication ends.</summary>
    public IEnumerable<Period> Of(StoredReplication replication)
    {
        using var rows = database.RowsOf(TraceSchema.Periods, replication.Index, "cellular_sinr_counts, d2d_sinr_counts, checksum, digest, "
            + "cellular_wide_sinr_counts, d2d_wide_sinr_counts, latency_counts, *").GetEnumerator();
        using var cellRows = database.RowsOf(TraceSchema.CellPeriods, replication.Index, "checksum, *").GetEnumerator();
        for (var start = 0; start < replication.EndTti;)
        {
            var (row, histogram) = (rows.MoveNext() ? rows.Current : throw Broken(replication, start), new SinrHistogram());
            var numbers = network.Numbers(row, first: 7);
            var tally = trace.Migration.TallyOf(numbers, network.Places);
            var ttis = tally[Counter.Ttis];
            histogram.HasOnlyCore = row.IsNull(4);
            var latencies = row.IsNull(6) ? [] : new long[row.Text(6).Count(',') + 1];
            var whole = TryCounts(row, 0, histogram.Cellular) && TryCounts(row, 1, histogram.D2D)
                && (row.IsNull(6) || TryCounts(row.Text(6), latencies))
                && row.Number(2)
                    == RowChecksum.Of(numbers, SinrHistogram.Core(histogram.Cellular), SinrHistogram.Core(histogram.D2D), latencies)
                && numbers[1] == trace.Timing.MsAt(start) && ttis >= 1 && ttis <= replication.EndTti - start;
            var period = whole
                ? new Period(start, (int)ttis, tally, histogram, Cells(cellRows, numbers[1]) ?? throw Broken(replication, start))
                : throw Broken(replication, start);
            tally.Latencies = LatencyHistogram.FromNumbers(latencies) ?? throw Broken(replication, start);
            var digest = row.Text(3) is { Length: 32 } hex && hex.All(char.IsAsciiHexDigit) ? hex : throw row.Wrong(3);
            yield return period with { Paths = numbers[2], Digest = digest };
            start = period.EndTti;
        }
    }

    private static bool TryCounts(TraceRow row, int column, long[] counts)
    {
        var core = new long[(2 * SinrHistogram.CoreDb) + 2];
        if (!TryCounts(row.Text(column), core))
        {
            return false;
        }

        core.CopyTo(counts, SinrHistogram.BinFrom(-SinrHistogram.CoreDb) - 1);
        return row.IsNull(4) || (TryCounts(row.Text(4 + column), counts) && SinrHistogram.Core(counts).SequenceEqual(core));
    }

    private static bool TryCounts(string json, long[] counts)
    {
        var texts = json.Trim('[', ']').Split(',', counts.Length + 1);
        return texts.Length == counts.Length && Enumerable.Range(0, counts.Length)
            .All(bin => long.TryParse(texts[bin], NumberStyles.None, CultureInfo.InvariantCulture, out counts[bin])
                && counts[bin] < 1L << 50);
    }

    private Tally[]? Cells(IEnumerator<TraceRow> rows, double timeMs)
    {
        var tallies = new Tally[cells];
        for (var site = 0; site < cells; site++)
        {
            if (!rows.MoveNext() || cell.Numbers(rows.Current, first: 1) is not [_, var time, var place, ..] numbers
                || (time, place, rows.Current.Number(0)) != (timeMs, site, RowChecksum.Of(numbers)))
            {
                return null;
            }

            tallies[site] = trace.Migration.TallyOf(numbers, cell.Places);
        }

        return tallies;
    }

    private BadInputException Broken(StoredReplication replication, int tti) =>
        database.Damaged($"the sums of replication {replication.Index} at {TomlValue.Show(trace.Timing.MsAt(tti))} ms are missing or altered");

    /// <summary>Where each counter stands among the numbers that begin a table's rows.</summary>
    private sealed class Layout
    {
        private readonly int count;

        public Layout(TraceDatabase database, TraceTable table, string firstOther)
        {
            var columns = database.ColumnsOf(table).TakeWhile(column => column != firstOther).ToList();
            (count, Places) = (columns.Count, Array.ConvertAll(TraceSchema.Counters, counter => columns.IndexOf(counter)));
            if (!columns.Take(3).SequenceEqual(table.Columns[..3]))
            {
                throw database.Damaged($"its table {table.Name} is altered");
            }
        }

        public int[] Places { get; }

        public double[] Numbers(TraceRow row, int first) => [.. Enumerable.Range(first, count).Select(row.Number)];
    }
}
