namespace D2DEmu.Files;

/// <summary>The refusals of a text that shows no known format: what it seems to be instead, and what would make it readable.</summary>
internal static class Unrecognised
{
    private const string MovementFormats = "SUMO, ns-2, ns-3, BonnMotion, The ONE, GPX, KML, NMEA or GeoLife";
    private const string Example = "a table with a header that names its columns, such as";

    public static BadInputException Movement(TextInput text) => Other(text, MobilityFileKeys.Table, "time", "device", "x", "y")
        ?? text.File.Error(0, $"this is not {MovementFormats}, nor {Example} \"time,device,x,y\". If it is one of them, set mobility.format.");

    public static BadInputException Log(TextInput text, LogKind kind) => kind == LogKind.Gain
        ? Other(text, LogSource.Table, "time", "rsrp") ?? text.File.Error(0, $"this is not {Example} \"time,rsrp\".")
        : Other(text, LogSource.Table, "seq", "delay_ms")
            ?? text.File.Error(0, $"this is not the output of ping, fping or irtt, nor {Example} \"delay_ms\".");

    public static BadInputException Table(TextInput text, params string[] usual) =>
        Other(text, LogSource.Table, usual) ?? text.File.Error(0, $"this is not {Example} \"{string.Join(',', usual)}\".");

    /// <summary>Two columns are too few for movement.</summary>
    public static BadInputException Anything(TextInput text) =>
        (TableLayout.Headless(text) is { Header.Length: 2 } rows && !rows.FirstRows[0].Any(PositionColumns.IsPoint)
            ? Other(text, LogSource.Table, "time", rows.FirstRows[0][1].StartsWith('-') ? "rsrp" : "size_bytes")
            : Other(text, MobilityFileKeys.Table, "time", "device", "x", "y"))
        ?? text.File.Error(0, "this is no kind of file that d2demu reads. It does not begin as a scenario does, has no sign of "
            + $"{MovementFormats}, none of ping, fping or irtt, and is not {Example} \"time,device,x,y\". "
            + "If it is one of them, set mobility.format or log.format, or end a scenario's name in .toml.");

    /// <summary>The advice for rows whose columns have no names.</summary>
    public static string NameTheColumns(TableKeys keys, int count, params string[] usual) =>
        $"Set {TableOptions.Name(keys.Columns)} to the names of its {count} columns, in their order, such as "
        + TomlText.Of(usual.Where(name => name != "device" || count >= usual.Length)
            .Concat(Enumerable.Range(usual.Length + 1, 12).Select(number => $"c{number}")).Take(count).ToArray<object>()) + ".";

    public static bool IsJson(TextInput text) => string.Concat(text.Head.Where(letter => !char.IsWhiteSpace(letter)).Take(3))
        is ['{', '"' or '}', ..] or ['[', '{', ..] or ['[', '[', '-' or (>= '0' and <= '9')];

    private static BadInputException? Other(TextInput text, TableKeys keys, params string[] usual)
    {
        if (string.IsNullOrWhiteSpace(text.Head))
        {
            return text.File.Error(0, "the file is empty.");
        }

        if (IsJson(text))
        {
            return text.File.Error(0, "this is JSON, which is not read. Save it as CSV.");
        }

        if (TableLayout.Headless(text) is not { } rows)
        {
            return null;
        }

        var points = rows.FirstRows[0].Any(PositionColumns.IsPoint);
        return text.File.Error(rows.HeaderLine + 1, "this is not a table with a header: its rows do not say which value is which. "
            + NameTheColumns(keys, rows.Header.Length, points ? ["device", "time", "point"] : usual)
            + (points ? " Its points may have the latitude or the longitude first. Set mobility.point_order to \"lat-lon\" or \"lon-lat\"." : ""));
    }
}
