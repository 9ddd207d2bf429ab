using System.Text.RegularExpressions;

namespace D2DEmu.Tests;

/// <summary>Writes the manual's tables of keys. A key that several sections share gets one row.</summary>
internal static class KeyTables
{
    private static readonly string[][] AlikeSections =
        [["channel.d2d", "channel.enb"], ["signaling.sidelink", "signaling.downlink", "signaling.uplink"]];

    private static readonly (LogKind Kind, string Name)[] Logs =
    [
        (LogKind.Gain, "`gain_log`"), (LogKind.Delay, "`delay_log`"), (LogKind.Packets, "`packets.log`"),
        (LogKind.Curves, "`packets.curves`"), (LogKind.Layouts, "`links.layouts`"),
    ];

    /// <summary>The tables of scenario.md, which only name the keys that say how a file is read.</summary>
    public static IEnumerable<string> OfScenario() =>
    [
        .. Settings.All.Except(MobilityFileKeys.Reading)
            .GroupBy(key => AlikeSections.FirstOrDefault(sections => sections.Contains(key.Section))?[0] ?? key.Section)
            .SelectMany(keys => SectionTable([.. keys])),
        $"[These keys](inputs.md#keys) of `[mobility]` say how its file is read, and are not live: {Names(MobilityFileKeys.Reading)}.",
    ];

    /// <summary>The tables of inputs.md.</summary>
    public static IEnumerable<string> OfFiles() =>
    [
        .. FileTable("Of any CSV file", LogSource.Table.Timeless),
        .. FileTable("Of `[mobility]`, `gain_log` and `packets.log`", LogSource.Table.All.Except(LogSource.Table.Timeless)),
        .. FileTable("Of `[mobility]` alone", MobilityFileKeys.Reading.Except(MobilityFileKeys.Table.All)),
        .. Table("Of some logs",
            LogSource.Options.Except(LogSource.Table.All).Select(key => Row($"`{key.Name}` ({LogsWith(key)})", [key])))[..^1],
    ];

    private static string[] SectionTable(Setting[] keys)
    {
        var sections = keys.Select(key => key.Section).Distinct().ToList();
        return Table(string.Join(", ", sections.Select(section => $"`[{section}]`")),
            from key in keys
            group key by (key.Name, key.Live) into alike
            let only = alike.Count() < sections.Count ? $" ({Sections(alike)})" : ""
            select Row($"`{alike.Key.Name}`{(alike.Key.Live ? "" : "†")}{only}", [.. alike]));
    }

    private static string[] FileTable(string heading, IEnumerable<Setting> keys) =>
        Table(heading, keys.Select(key => Row($"`{key.Name}`", [key])));

    private static string[] Table(string heading, IEnumerable<string> rows) =>
        [$"### {heading}", "", "| Key | Default | Allowed | Meaning |", "|---|---|---|---|", .. rows, ""];

    private static string Row(string name, Setting[] alike) =>
        $"| {name} | {Cell(alike, Default)} | {Cell(alike, Allowed)} | {Cell(alike, key => key.Help)} |";

    // Where the sections differ, each text follows the names of its sections.
    private static string Cell(Setting[] alike, Func<Setting, string> textOf)
    {
        var texts = alike.GroupBy(key => textOf(key).Replace("|", "\\|", StringComparison.Ordinal)).ToList();
        return texts is [var same] ? same.Key : string.Join("; ", texts.Select(text => $"{Sections(text)}: {text.Key.TrimEnd('.')}"));
    }

    private static string Sections(IEnumerable<Setting> keys) => string.Join(", ", keys.Select(key => key.Section.Split('.')[^1]));

    private static string Names(IEnumerable<Setting> keys) => string.Join(", ", keys.Select(key => $"`{key.Name}`"));

    private static string LogsWith(Setting key) =>
        string.Join(", ", Logs.Where(log => LogSource.OptionsOf(log.Kind).Contains(key)).Select(log => log.Name));

    private static string Default(Setting key) =>
        key.DerivedFrom ?? (key.DefaultIn(Scenario.Default) is { } value ? $"`{TomlText.Of(key.ToToml(value))}`" : "none");

    // The words of an error message, less what the column's heading says, and with 1e9 for 1000000000.
    private static string Allowed(Setting key) => key switch
    {
        LogSetting => "a [file or table](inputs.md#keys)",
        TextSetting => "text",
        FlagSetting => "true, false",
        _ => Regex.Replace(
            Regex.Replace(key.Allowed, "^(a number from|a number|one of) ", "")
                .Replace("a whole number from", "whole,", StringComparison.Ordinal)
                .Replace(" and up to", ", to", StringComparison.Ordinal).Replace("e+", "e", StringComparison.Ordinal),
            @"\b1(0{5,})\b", power => $"1e{power.Groups[1].Length}"),
    };
}
