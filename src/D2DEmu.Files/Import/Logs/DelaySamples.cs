namespace D2DEmu.Files;

/// <summary>A <c>delay_log</c>: the output of ping, fping or irtt, or a CSV column.</summary>
/// <param name="OneWayMs">In the file's order. NaN is a loss.</param>
/// <param name="Scale">What each logged value was multiplied by.</param>
internal sealed record DelaySamples(IReadOnlyList<double> OneWayMs, double Scale, Remarks Remarks)
{
    private static readonly string[] Losses = ["lost", "loss", "timeout", "timedout", "drop", "dropped", "inf", "infinity", "x"];

    private static readonly string[] RoundTrips = ["rtt", "ping", "roundtrip"];

    /// <summary>The program whose output this is, and what shows it; null if there is no sign of one.</summary>
    public static (string Format, string Sign)? Signature(TextInput text) =>
        IrttOutput.Recognises(text) ? ("irtt", "it has irtt's replies")
        : FpingOutput.Recognises(text) ? ("fping", "it has fping's replies")
        : PingOutput.Recognises(text) ? ("ping", "it has ping's heading or replies")
        : null;

    public static DelaySamples Read(LogSource log, TableOptions options, Func<string, Stream>? open = null)
    {
        using var text = new TextFile(log.File, ImportLimits.LogBytes, open, options.Encoding).Open();
        var remarks = new Remarks(text.File);
        var (format, sign) = log.Get(LogSource.Format) is not "auto" and var named ? (named, "the log's \"format\" says so")
            : (options.Columns is null ? Signature(text) : null) ?? ("csv", "it has a column of delays");
        remarks.Recognise(format, sign);
        var probes = new Probes(text, remarks, useTotals: !log.Get(LogSource.IgnoreTotals), checkTotals: !options.Legacy);
        var (logged, usualScale) = format switch
        {
            "ping" => (new PingOutput(text, remarks, probes).Read(), 0.5),
            "fping" => (FpingOutput.Read(text, remarks, probes, options), 0.5),
            "irtt" => (IrttOutput.Read(text, probes), 0.5),
            _ => ReadColumn(text, log, options, remarks),
        };
        if (format is "ping" or "irtt" && options.Where is not null)
        {
            remarks.Warn($"{TableOptions.Name(options.Keys.Where)} does not apply to the format {format}, and is not used.");
        }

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
        using var table = LogTable.Open(text, log, LogKind.Delay, options, remarks);
        var column = LogTable.Values(table, ColumnRole.Delay, log);
        var sample = new RowSample(table, table.Columns.Where(other => !LogTable.Link.Lists(table.Layout.Header[other])));
        var (values, unreadable) = (new List<double>(), 0L);
        while (table.Next())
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
                if (sample.Wants(values.Count))
                {
                    sample.Add(table, values.Count, default);
                }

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

        LogTable.WarnOfSeveralLinks(table, sample);
        if (table.Layout is { HeaderLine: 0, Header.Length: 1 } && options.Columns is null && remarks.Format == "csv")
        {
            remarks.Recognise("csv", "it is a bare list of numbers");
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

        var unitS = ColumnRole.Delay.UnitOf(table, column.Index);
        if (unitS is null && double.IsNaN(log.Get(LogSource.Scale)))
        {
            ColumnRole.Delay.RequireUsableUnit(table, column.Index, LogSource.Scale);
            remarks.Assume("the values are one-way delays in ms");
            if (values.Count(value => value is > 0 and < 0.5) > values.Count(value => value >= 0.5))
            {
                remarks.Warn("its values are taken as ms, and most are below 0.5. For seconds, set the log's \"scale\" to 1000.");
            }
        }

        return (values, 1000 * unitS ?? 1);
    }
}
