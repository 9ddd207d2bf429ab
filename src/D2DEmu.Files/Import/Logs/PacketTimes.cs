namespace D2DEmu.Files;

/// <summary>The times of a packet log, whose column holds either instants or the gap before each packet.</summary>
internal sealed class PacketTimes
{
    private readonly Table table;
    private readonly LoggedTimes given;
    private readonly bool areGaps;
    private readonly int? numberColumn;
    private readonly List<(long Number, double TimeS)> numbered = [];
    private decimal? sumS;

    public PacketTimes(Table table, FileClock clock, LoggedTimes given)
    {
        (this.table, this.given, numberColumn) = (table, given, PacketColumns.Number(table));
        var named = table.Options.TimeColumn is { } name ? ColumnRole.Time.Find(table, name, table.Options.Keys.TimeColumn) : null;
        var saysGaps = table.Options.Since120 && named is not null && PacketColumns.SaysGaps(table.Layout.Header[named.Value]);
        areGaps = given == LoggedTimes.Gaps || (given == LoggedTimes.Auto && saysGaps && !HoldsInstants(named!.Value));

        // In Wireshark's "Time since previous frame", the last word is no unit.
        Column = new TimeColumn(table, clock, usualUnitS: !saysGaps ? null
            : table.Layout.Header[named!.Value].EndsWith(" frame", StringComparison.OrdinalIgnoreCase) ? 1
            : PacketColumns.Gap.UnitOf(table, named.Value));

        // The gap before a packet of another flow is time that passes for this one too.
        table.OnRowLeftOut = areGaps ? () => _ = new TotalRows(table).IsLabelled() ? null : Read() : null;
    }

    public TimeColumn Column { get; }

    private static string Key => TableOptions.Name(LogSource.Times);

    private string Quoted => table.Quoted(Column.Index);

    /// <summary>In seconds; null if the current row has none.</summary>
    public double? Read()
    {
        if (table.Options.Since120 && numbered.Count > 0 && table[Column.Index] is "*REF*")
        {
            throw table.Error("Wireshark counts its times anew from this packet. Unset the time reference, and export again.");
        }

        var timeS = areGaps ? AddGap() : Column.Read();
        if (timeS is not null && numberColumn is { } column && long.TryParse(table[column], out var number)
            && numbered.Count < ImportLimits.Rows)
        {
            numbered.Add((number, timeS.Value));
        }

        return timeS;
    }

    /// <summary>Holds the reading against the times, which are in the order of the rows.</summary>
    public void Finish(List<double> timesS)
    {
        Column.Report();
        if (areGaps)
        {
            table.Remarks.Assume($"{Quoted} holds the gap before each packet");
            CheckForMissingRows();
        }
        else if (given == LoggedTimes.Auto)
        {
            CheckForGaps(timesS);
        }
    }

    // People also write "dt" for a date, and "time_delta" for the time since the start.
    private bool HoldsInstants(int column) => !TsharkExports.IsField(table.Layout.Header[column])
        && (table.Mostly(column, cell => Timestamp.Parse(cell) is not null) || (table.FirstNumbers(column) is { Count: > 5 } first
            && StepsBack(first) == 0 && first.Distinct().Count() > Math.Max(4, first.Count / 10)));

    private static int StepsBack(IEnumerable<double> timesS) => timesS.Zip(timesS.Skip(1)).Count(step => step.Second < step.First);

    // Instants stay near their rows, even if several interfaces were merged or the newest comes first.
    private static bool FollowTheRows(List<double> timesS)
    {
        var rows = timesS.Index().OrderBy(row => row.Item).Select(row => row.Index).Index().ToList();
        return Math.Min(rows.Average(row => Math.Abs(row.Item - row.Index)),
            rows.Average(row => Math.Abs(rows.Count - 1 - row.Item - row.Index)))
            < rows.Count / 10.0;
    }

    // Shuffled instants fill their span evenly from its start, and gaps gather round a usual value.
    private static bool FillTheirSpan(List<double> timesS)
    {
        var (first, last) = (timesS.Min(), timesS.Max());
        return first <= 0.05 * last && timesS.Order().Index().All(row =>
            Math.Abs((row.Item / last) - (row.Index / (timesS.Count - 1.0))) < 0.1);
    }

    // A decimal sum is exact, so the gaps give the same run as the instants that they were taken from.
    private double? AddGap()
    {
        var gapS = Column.ReadDuration() ?? (sumS is null && NumberColumn.IsMissing(table[Column.Index]) ? 0 : null);
        if (gapS is not (>= -ImportLimits.TimeS and <= ImportLimits.TimeS))
        {
            return null;
        }

        sumS = (sumS ?? 0) + (decimal)gapS.Value;
        return (double)sumS;
    }

    private void CheckForMissingRows()
    {
        var steps = numbered.Zip(numbered.Skip(1), (before, after) => after.Number - before.Number).ToList();
        var key = ColumnRole.KeyOf(Column.Header);
        if (steps.Exists(step => step < 0))
        {
            throw table.HeaderError($"{Quoted} holds gaps, but the rows are out of order. "
                + $"Sort them by {table.Quoted(numberColumn!.Value)}.");
        }

        if (steps.Exists(step => step > 1) && !key.Contains("displayed", StringComparison.Ordinal))
        {
            var doubt = $"{table.Quoted(numberColumn!.Value)} skips packets, and the gaps in {Quoted} may count from those. "
                + "Export the time since the capture began, which is tshark's frame.time_relative.";
            table.Remarks.Warn(key == "frametimedelta" && given == LoggedTimes.Auto ? throw table.HeaderError(doubt) : doubt);
        }
    }

    private void CheckForGaps(List<double> timesS)
    {
        var back = StepsBack(timesS);
        var often = back > timesS.Count / 10.0;
        var byNumber = numbered.OrderBy(row => row.Number).Select(row => row.TimeS).ToList();
        var (commonestS, repeats) = timesS.CountBy(timeS => timeS).MaxBy(same => same.Value);
        var steady = commonestS > 0 && repeats >= 3 && repeats > timesS.Count / 2 && (back > 0 || repeats >= timesS.Count - 1);
        if (Column.Dated || (!steady && byNumber.Count == timesS.Count && StepsBack(byNumber) == 0))
        {
            return;
        }

        var advice = $"Set {Key} to \"gaps\" if each is the time since the packet before, or else to \"instants\".";
        if (table.Options.Since120
            && (steady || (often && back > 1 && !FollowTheRows(timesS) && (numbered.Count > 0 || !FillTheirSpan(timesS)))))
        {
            throw table.HeaderError($"{Quoted} does not rise from row to row, and so may hold gaps. {advice}");
        }

        if (often)
        {
            table.Remarks.Warn($"{Quoted} often goes back, and the rows are put in its order. {advice}");
        }
    }
}
