using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>The headers of a packet log: plain ones, Wireshark's and tshark's.</summary>
internal static partial class PacketColumns
{
    private static readonly string[] CaptureTimes = ["frametimerelative", "frametimeepoch"];

    public static ColumnRole Size { get; } = new("size",
        ["size", "length", "len", "bytes", "bits", "packetsize", "packetlength", "pktsize", "pktlen", "framelen", "framelength",
            "framesize", "iplen", "udplength", "datalen", "payloadsize", "payload", "länge", "wscollength", "wscolpacketlength"],
        new() { ["bytes"] = 1, ["byte"] = 1, ["b"] = 1, ["octets"] = 1, ["bits"] = 0.125, ["bit"] = 0.125, ["kb"] = 1000, ["kib"] = 1024 });

    /// <summary>Under a display filter, only the first holds the gaps between the rows.</summary>
    public static ColumnRole Gap { get; } = new("gap",
        ["frametimedeltadisplayed", "deltatimedisplayed", "frametimedelta", "timedelta", "deltatime", "delta", "deltat", "dt", "gap",
            "timegap", "iat", "ipg", "interarrival", "interarrivaltime", "interpacketgap", "interpackettime", "interval", "timediff"],
        ColumnRole.Time.Units);

    public static IEnumerable<string> Headers(TableOptions options) =>
        [.. Size.Headers, .. CaptureTimes, .. options.Since120 ? Gap.Headers : []];

    public static bool Fits(string[] header) => header.Any(Size.Lists)
        ? header.Any(name => ColumnRole.Time.Knows(name) || SaysGaps(name) || IsField(name))
        : header.Any(name => IsField(name) && name.Contains("time", StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether a header is that of Wireshark's or tshark's list of packets, with the column that describes each.</summary>
    public static bool IsCapture(string[] header) => header.Any(Size.Lists)
        && header.Any(name => ColumnRole.Time.Lists(name) || CaptureTimes.Contains(ColumnRole.KeyOf(name)))
        && header.Any(name => ColumnRole.KeyOf(name) is "info" or "wscolinfo");

    public static bool SaysGaps(string header) => Gap.Lists(header) || GapWords().IsMatch(ColumnRole.KeyOf(header));

    /// <summary>The column in which a capture numbers its packets.</summary>
    public static int? Number(Table table) =>
        Array.FindIndex(table.Layout.Header, name => name is "No." or "Nr." or "frame.number" or "_ws.col.No.") is >= 0 and var found
            ? found : null;

    /// <summary>The header of the times, where the choice among a capture's columns differs from that in other tables.</summary>
    public static string? Time(TextInput text, TableLayout layout, TableOptions options, LoggedTimes given)
    {
        var header = layout.Header;
        var clock = header.FirstOrDefault(name => CaptureTimes.Contains(ColumnRole.KeyOf(name)));
        if (!options.Since120)
        {
            return clock;
        }

        using var table = new Table(text, layout, options, new Remarks(text.File));
        var gaps = Gap.Find(table, null, options.Keys.TimeColumn) is { } listed ? header[listed] : header.FirstOrDefault(SaysGaps);
        if ((given == LoggedTimes.Gaps ? gaps ?? clock : clock) is { } chosen)
        {
            return chosen;
        }

        if (header.Any(ColumnRole.Time.Lists))
        {
            return null;
        }

        var shown = header.FirstOrDefault(name => ShownTime().IsMatch(ColumnRole.KeyOf(name)));
        if (shown is not null || (ColumnRole.Time.Find(table, null, options.Keys.TimeColumn) is { } other && !SaysGaps(header[other]))
            || table.Columns.Any(column => !Gap.Lists(header[column]) && TimeColumnChoice.HoldsClockTimes(table, column))
            || (!double.IsNaN(options.FrameRateHz) && header.Any(ColumnRole.Frame.Lists)))
        {
            return shown;
        }

        return gaps is null && header.Any(IsField) && options.TimeUnit == TimeUnit.Auto
            ? throw table.HeaderError($"no column looks like the time. Export it too, with tshark's -e frame.time_relative. "
                + table.ColumnList)
            : gaps;
    }

    public static double BytesPerUnit(Table table, int column)
    {
        var (header, stated) = (ColumnRole.KeyOf(table.Layout.Header[column]), table.Layout.Units.ElementAtOrDefault(column) ?? "");
        var unit = ColumnRole.KeyOf(stated) is { Length: > 0 } below ? below : header;
        double? corrected = Size.Units.TryGetValue(ColumnRole.KeyOf(stated), out var size) ? size
            : unit.TrimEnd('s').EndsWith("kbit", StringComparison.Ordinal) ? 125
            : null;
        return (table.Options.Since120 ? corrected : null) ?? (header == "bits" ? 0.125 : Size.UnitOf(table, column) ?? 1);
    }

    /// <summary>Names for rows without a header. The sizes are the last whole numbers that do not count the rows.</summary>
    public static string[] Guess(TableLayout? rows)
    {
        var columns = Enumerable.Range(0, rows?.Header.Length ?? 0)
            .Select(column => rows!.FirstRows.Select(row => long.TryParse(row[column], out var whole) ? whole : -1).ToList()).ToList();
        var counts = columns.Count > 2 && columns[0].Zip(columns[0].Skip(1)).All(step => step.Second == step.First + 1);
        var (time, size) = (counts ? 1 : 0, columns.FindLastIndex(column => column.TrueForAll(whole => whole >= 0)));
        time = size == time ? time + 1 : time;
        return size < 0 ? ["time", "size_bytes"]
            : [.. columns.Select((_, column) => column == size ? "size_bytes" : column == time ? "time" : $"c{column + 1}")];
    }

    private static bool IsField(string header) => TsharkExports.IsField(header);

    [GeneratedRegex("timedelta|deltatime|interarrival|since(the)?(prev|last)|time(to|from)(prev|last)")]
    private static partial Regex GapWords();

    [GeneratedRegex("^(wscol(cls|rel|abs|utc)?time|frametime(utc)?)$")]
    private static partial Regex ShownTime();
}
