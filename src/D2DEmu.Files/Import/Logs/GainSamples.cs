using D2DEmu.Emulation;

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
        using var table = LogTable.Open(text, log, "a table with a header such as \"time,rsrp\"");
        var remarks = new Remarks(file) { Format = "csv" };
        var time = new TimeColumn(table, options, clock);
        remarks.Columns["time"] = time.Header;
        var column = LogTable.Values(table, ColumnRole.Gain, log, options, remarks);
        var levels = new Dictionary<double, double>();
        while (table.Next(remarks))
        {
            if (time.Read() is not (>= -ImportLimits.TimeS and <= ImportLimits.TimeS and var timeS))
            {
                remarks.Skip(time.Lack(), table.Line);
            }
            else if (column.Read() is not { } level)
            {
                remarks.Skip(column.Lack(), table.Line);
            }
            else if (Math.Abs(level) > LargestDb)
            {
                // Android, for one, logs the largest integer where it has no reading.
                remarks.Skip($"{Numerals.Quote(column.Header)} is beyond ±{LargestDb} dB", table.Line);
            }
            else if (!levels.TryAdd(timeS, level))
            {
                levels[timeS] = level;
                remarks.Skip("a later row has the same time", table.Line);
            }

            LogTable.RequireRoom(table, levels.Count);
        }

        var (times, values) = (levels.Keys.ToArray(), levels.Values.ToArray());
        Array.Sort(times, values);
        return times.Length > 0 ? new GainSamples(times, values, clock, file, remarks) : throw remarks.Nothing("gains");
    }
}
