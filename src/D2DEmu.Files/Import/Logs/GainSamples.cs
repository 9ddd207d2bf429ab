namespace D2DEmu.Files;

/// <summary>The logged values of a <c>gain_log</c>, in order of time. Of those with one time, the last in the file stands.</summary>
internal sealed record GainSamples(double[] TimesS, double[] LevelsDb, FileClock Clock, TextFile File, Remarks Remarks)
{
    private const double LargestDb = 300;

    public static GainSamples Read(LogSource log, TableOptions options, Func<string, Stream>? open = null)
    {
        var clock = new FileClock(options);
        return clock.Settle(() => Read(new TextFile(log.File, ImportLimits.LogBytes, open, options.Encoding), log, options, clock));
    }

    private static GainSamples Read(TextFile file, LogSource log, TableOptions options, FileClock clock)
    {
        using var text = file.Open();
        var (remarks, given) = (new Remarks(file), log.Get(LogSource.Format));
        if ((given == "auto" && options.Columns is null ? DelaySamples.Signature(text)?.Format : given) is "ping" or "fping" or "irtt")
        {
            throw file.Error(0, "this is a log of delays, and holds no gains. Give it as a delay_log.");
        }

        using var table = LogTable.Open(text, log, LogKind.Gain, options, remarks);
        var fromSrsUe = given == "srsue" || (given == "auto" && !options.Legacy && HasSrsUeHeader(table));
        remarks.Recognise(fromSrsUe ? "srsue" : "csv", given != "auto" ? "the log's \"format\" says so"
            : fromSrsUe ? "it has the columns of srsUE's metrics, whose time is in ms" : "it has a column of times and one of levels");
        var column = new GainColumn(table, log);
        var time = new TimeColumn(table, clock, usualUnitS: fromSrsUe ? 1e-3 : null);
        if (time.Index == column.Index && !options.Legacy)
        {
            throw table.HeaderError($"the log has no column of values besides its time, {table.Quoted(time.Index)}. {table.ColumnList}");
        }

        var sample = new RowSample(table, [time.Index, column.Index]);
        var levels = Levels(table, time, column, sample, fromSrsUe);
        var (times, values) = (levels.Keys.ToArray(), levels.Values.ToArray());
        if (times.Length == 0)
        {
            throw remarks.Nothing("gains");
        }

        Array.Sort(times, values);
        time.Report();
        LogTable.RequireOneLink(table, sample);
        column.RequirePlausible(values, log.Get(LogSource.ReferenceDbm));
        return new GainSamples(times, values, clock, file, remarks);
    }

    // Its columns have changed from version to version, but these have stayed.
    private static bool HasSrsUeHeader(Table table) =>
        table.Layout.Header.Select(ColumnRole.KeyOf).Intersect(["time", "rsrp", "pl", "cfo", "dlmcs", "dlsnr"]).Count() == 6;

    private static Dictionary<double, double> Levels(Table table, TimeColumn time, GainColumn column, RowSample sample, bool fromSrsUe)
    {
        var (levels, remarks) = (new Dictionary<double, double>(), table.Remarks);
        var totals = new TotalRows(table);
        while (table.Next())
        {
            if (totals.IsLabelled())
            {
                remarks.Skip(TotalRows.Reason, table.Line);
            }
            else if (time.Read() is not (>= -ImportLimits.TimeS and <= ImportLimits.TimeS and var timeS))
            {
                remarks.Skip(time.Lack(), table.Line);
            }
            else if (column.Read() is not { } level)
            {
                remarks.Skip(column.Lack(), table.Line);
            }
            else if (level == 0 && (fromSrsUe || column.ZeroIsMissing))
            {
                remarks.Skip($"{Numerals.Quote(column.Header)} is 0, as from a receiver without a cell", table.Line);
            }
            else if (Math.Abs(level) > LargestDb)
            {
                // Android, for one, logs the largest integer where it has no reading.
                remarks.Skip($"{Numerals.Quote(column.Header)} is beyond ±{LargestDb} dB", table.Line);
            }
            else if (column.IsPlaceholder(level))
            {
                remarks.Skip($"{Numerals.Quote(column.Header)} is {Numerals.Show(level)}, which no receiver reports", table.Line);
            }
            else
            {
                if (sample.Wants(timeS))
                {
                    sample.Add(table, timeS, new Point(level, 0));
                }

                if (!levels.TryAdd(timeS, level))
                {
                    levels[timeS] = level;
                    remarks.Skip("a later row has the same time", table.Line);
                }
            }

            LogTable.RequireRoom(table, levels.Count);
        }

        return levels;
    }
}
