using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>A <c>delay_log</c>: ping's output, or a CSV column.</summary>
/// <param name="OneWayMs">In the file's order. NaN is a loss.</param>
/// <param name="Scale">What each logged value was multiplied by.</param>
/// <param name="Remarks">What was understood.</param>
internal sealed record DelaySamples(IReadOnlyList<double> OneWayMs, double Scale, Remarks Remarks)
{
    private static readonly string[] Losses = ["lost", "loss", "timeout", "timedout", "drop", "dropped", "inf", "infinity", "x"];

    private static readonly string[] RoundTrips = ["rtt", "ping", "roundtrip"];

    public static DelaySamples Read(LogSource log, Func<string, Stream>? open = null)
    {
        var options = TableOptions.Of(LogSource.Table, log);
        using var text = new TextFile(log.File, ImportLimits.LogBytes, open, options.Encoding).Open();
        var remarks = new Remarks(text.File) { Format = PingOutput.Recognises(text) ? "ping" : "csv" };
        var (logged, usualScale) = remarks.Format == "ping"
            ? (new PingOutput(text, remarks).Read(), 0.5)
            : ReadColumn(text, log, options, remarks);
        var scale = log.Get(LogSource.Scale) is var given && double.IsNaN(given) ? usualScale : given;
        var delays = logged.ConvertAll(delay => Math.Round(delay * scale, 9));
        if (delays.Any(delay => delay > Limits.TimeMs))
        {
            throw text.File.Error(0, "a delay is beyond the limit of 1e9 ms. Is this the right column?");
        }

        if (delays.Count(double.IsNaN) is var lost && lost > delays.Count / 2)
        {
            remarks.Warn($"{lost} of its {delays.Count} messages count as lost.");
        }

        return delays.Count > 0 ? new DelaySamples(delays, scale, remarks) : throw remarks.Nothing("delays");
    }

    private static (List<double> Values, double UnitMs) ReadColumn(TextInput text, LogSource log, TableOptions options, Remarks remarks)
    {
        using var table = LogTable.Open(text, log, "ping's output, nor a table with a header such as \"delay_ms\"");
        var column = LogTable.Values(table, ColumnRole.Delay, log, options, remarks);
        var (values, unreadable) = (new List<double>(), 0L);
        while (table.Next(remarks))
        {
            var value = column.Read();
            if (value < 0 && value != -1)
            {
                throw table.Error($"a delay cannot be {Numerals.Show(value.Value)}.");
            }

            if (table.IsRemark(column.Index))
            {
                remarks.Skip("not a message", table.Line);
            }
            else if (value is not null || NumberColumn.IsMissing(table[column.Index]) || table[column.Index] is "*"
                || Losses.Contains(ColumnRole.KeyOf(table[column.Index].ToString())))
            {
                values.Add(value >= 0 ? value.Value : double.NaN);
                LogTable.RequireRoom(table, values.Count);
            }
            else
            {
                remarks.Skip(column.Lack(), table.Line);
                unreadable++;
            }
        }

        if (unreadable > values.Count(double.IsFinite))
        {
            throw remarks.Nothing("column of delays");
        }

        if (table.Layout.Header.Length == 1 && table.BlankLines > 0)
        {
            remarks.Warn("blank lines are passed over. Write \"-\" for a lost message.");
        }

        if (ColumnRole.KeyOf(column.Header) is var key && double.IsNaN(log.Get(LogSource.Scale))
            && RoundTrips.Any(word => key.Contains(word, StringComparison.Ordinal)))
        {
            remarks.Warn(
                $"{Numerals.Quote(column.Header)} is taken as a one-way delay. For round trips in ms, set the log's \"scale\" to 0.5.");
        }

        return (values, 1000 * ColumnRole.Delay.UnitOf(column.Header) ?? 1);
    }
}
