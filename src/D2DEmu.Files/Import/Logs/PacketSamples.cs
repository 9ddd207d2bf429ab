namespace D2DEmu.Files;

/// <summary>Reads <c>packets.log</c>: a CSV with a row for each packet, such as Wireshark and tshark export.</summary>
internal sealed record PacketSamples(PacketLog Log, Remarks Remarks)
{
    /// <summary>From the first packet to the last, and one mean gap more.</summary>
    public double RoundS => Log.GapsMs.Sum() / 1000;

    public double BitsPerS => 8.0 * Log.SizesBytes.Sum(bytes => (long)bytes) / RoundS;

    public static PacketSamples Read(LogSource log, TableOptions options, Func<string, Stream>? open = null)
    {
        var clock = new FileClock(options);
        return clock.Settle(() => Read(new TextFile(log.File, ImportLimits.LogBytes, open, options.Encoding), log, options, clock));
    }

    private static PacketSamples Read(TextFile file, LogSource log, TableOptions options, FileClock clock)
    {
        using var text = file.Open();
        var remarks = new Remarks(file);
        var layout = TableLayout.Of(text, options, [log.Get(LogSource.Column), options.TimeColumn, .. PacketColumns.Headers(options)])
            ?? throw Unrecognised.Table(text, PacketColumns.Guess(TableLayout.Headless(text)));
        var timeColumn = options.TimeColumn ?? PacketColumns.Time(text, layout, options, log.Get(LogSource.Times));
        using var table = new Table(text, layout, options with { TimeColumn = timeColumn }, remarks);
        remarks.Recognise("csv", "it has a column of times and one of sizes");
        var column = PacketColumns.Size.Find(table, log.Get(LogSource.Column), LogSource.Column)
            ?? throw PacketColumns.Size.Missing(table, LogSource.Column);
        var times = new PacketTimes(table, clock, log.Get(LogSource.Times));
        var packets = Packets(table, times, column);
        if (packets.Count == 0)
        {
            throw remarks.Nothing("packets");
        }

        remarks.Columns["size"] = layout.Header[column];
        WarnOfARunningTotal(table, column, packets.ConvertAll(packet => packet.Bytes));
        times.Finish(packets.ConvertAll(packet => packet.TimeS));
        var ordered = packets.OrderBy(packet => packet.TimeS).ToList();
        var meanGapMs = 1000 * (ordered[^1].TimeS - ordered[0].TimeS) / (ordered.Count - 1);
        var unitKey = TableOptions.Name(options.Keys.TimeUnit);
        if (!(meanGapMs >= PacketKeys.ShortestPeriodMs))
        {
            throw file.Error(0, meanGapMs > 0 ? $"its packets are less than a microsecond apart on average. Check {unitKey}."
                : "all its packets have one time, so it gives no rate.");
        }

        if (times.Column.SecondsAssumed && meanGapMs >= 5000)
        {
            remarks.Warn($"{table.Quoted(times.Column.Index)} is taken as seconds, which puts "
                + $"{Numerals.Show(Math.Round(meanGapMs / 1000, 1))} s between packets. Set {unitKey} to say what it is.");
        }

        // Rounding to a nanosecond makes every spelling of the same times give the same run.
        var gapsMs = ordered.Zip(ordered.Skip(1), (before, after) => 1000 * (after.TimeS - before.TimeS)).Prepend(meanGapMs);
        return new PacketSamples(
            new PacketLog([.. gapsMs.Select(gap => Math.Round(gap, 6))], ordered.ConvertAll(packet => packet.Bytes), [.. remarks.Warnings]),
            remarks);
    }

    // Rows that are sorted by size never fall either, but they repeat their sizes.
    private static void WarnOfARunningTotal(Table table, int column, List<int> sizes)
    {
        if (sizes.Count >= 10 && sizes[^1] > 1518 && sizes.Zip(sizes.Skip(1)).All(step => step.Second > step.First))
        {
            table.Remarks.Warn($"{table.Quoted(column)} rises with every row, like a running total, but is taken as each packet's size.");
        }
    }

    private static List<(double TimeS, int Bytes)> Packets(Table table, PacketTimes times, int column)
    {
        var flows = new PacketFlows(table, times.Column.Index, column);
        var unit = PacketColumns.BytesPerUnit(table, column);
        var (sizes, totals) = (new NumberColumn(table, column), new TotalRows(table));
        var packets = new List<(double TimeS, int Bytes)>();
        while (table.Next())
        {
            if (totals.IsLabelled() || totals.IsSum(times.Column.Index, sizes))
            {
                table.Remarks.Skip(TotalRows.Reason, table.Line);
            }
            else if (times.Read() is not (>= -ImportLimits.TimeS and <= ImportLimits.TimeS and var timeS))
            {
                table.Remarks.Skip(times.Column.Lack(), table.Line);
            }
            else if (sizes.Read() is not { } size)
            {
                table.Remarks.Skip(sizes.Lack(), table.Line);
            }
            else if (size < 0 || size * unit > PacketKeys.LargestBytes || (unit <= 1 && !double.IsInteger(size)))
            {
                throw table.Error($"a packet's size cannot be {Numerals.Show(size)}. It is a whole number, of up to 100 MB.");
            }
            else
            {
                flows.See();
                packets.Add((timeS, (int)Math.Ceiling(Math.Round(size * unit, 6))));
                LogTable.RequireRoom(table, packets.Count);
            }
        }

        flows.Finish();
        return packets;
    }
}
