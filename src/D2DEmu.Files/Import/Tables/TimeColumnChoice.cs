namespace D2DEmu.Files;

/// <summary>Finds the column of a table that is its clock: by a key, by a known header, or by cells that can only be times.</summary>
internal static class TimeColumnChoice
{
    public static int Of(Table table)
    {
        var (options, key) = (table.Options, table.Options.Keys.TimeColumn);
        var found = ColumnRole.Time.Find(table, options.TimeColumn, key);
        if (options.TimeColumn is not null || (options.Legacy && found is not null))
        {
            return RequireFrameRate(table, found!.Value);
        }

        if (!double.IsNaN(options.FrameRateHz) && ColumnRole.Frame.Find(table, null, key) is { } frame)
        {
            return frame;
        }

        if ((found is null || DateColumn.HoldsDates(table, found.Value))
            && table.Columns.Where(column => HoldsClockTimes(table, column)).ToList() is [var only])
        {
            table.Remarks.Assume($"{table.Quoted(only)} is the time, since it alone holds times of day");
            return only;
        }

        var index = found ?? ColumnRole.Frame.Find(table, null, key) ?? throw ColumnRole.Time.Missing(table, key);
        if (found is not null && !HoldsClockTimes(table, index) && !ColumnRole.Time.Knows(table.Layout.Header[index]))
        {
            RequireToRunOneWay(table, index);
            ColumnRole.Time.DoubtUnlessKnown(table, index, key);
        }

        return RequireFrameRate(table, index);
    }

    public static bool HoldsClockTimes(Table table, int column) => table.Mostly(column, cell => cell.Contains(':', StringComparison.Ordinal)
        && (Timestamp.Parse(cell) ?? Timestamp.Parse($"2000-01-01 {cell}")) is not null);

    private static int RequireFrameRate(Table table, int column)
    {
        var header = table.Layout.Header[column];
        var countsFrames = ColumnRole.Frame.Lists(header) || ColumnRole.KeyOf(table.Layout.Units.ElementAtOrDefault(column) ?? "") is "frame" or "frames";
        return countsFrames && table.Options is { FrameRateHz: double.NaN, TimeUnit: TimeUnit.Auto, Legacy: false }
            ? throw table.HeaderError($"{table.Quoted(column)} counts frames, and the file gives no frame rate. "
                + $"Set {TableOptions.Name(table.Options.Keys.FrameRateHz)} to the frames a second, "
                + $"or {TableOptions.Name(table.Options.Keys.TimeColumn)} to a column of times. {table.ColumnList}")
            : column;
    }

    private static void RequireToRunOneWay(Table table, int column)
    {
        var values = table.FirstNumbers(column);
        var steps = values.Zip(values.Skip(1), (before, after) => after - before).ToList();
        if (Math.Min(steps.Count(step => step > 0), steps.Count(step => step < 0)) > Math.Max(1, steps.Count / 4))
        {
            throw table.HeaderError($"{table.Quoted(column)} goes up and down, and so may not be the time. "
                + $"Set {TableOptions.Name(table.Options.Keys.TimeColumn)}. {table.ColumnList}");
        }
    }
}
