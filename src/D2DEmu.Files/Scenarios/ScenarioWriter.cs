using System.Text;

namespace D2DEmu.Files;

/// <summary>Writes a scenario with every default filled in. Paths are absolute, so the text means the same wherever it is kept.</summary>
internal static class ScenarioWriter
{
    /// <summary>How every written scenario begins, which tells it from one that somebody typed.</summary>
    public const string Heading = "# Written by D2DEmu, with every default and override filled in.";

    /// <summary>Ends the line of a key that was not given, if its declaration has <see cref="Setting.MarksDefault"/>.</summary>
    public const string DefaultMark = "  # default";

    public static string Write(Scenario scenario) => Write(scenario, Settings.All, setting => Line(scenario, setting));

    /// <summary>With other keys and lines, such as those of an earlier release.</summary>
    public static string Write(Scenario scenario, IEnumerable<Setting> settings, Func<Setting, string?> lineOf)
    {
        var text = new StringBuilder(Heading).Append('\n');
        foreach (var section in settings.GroupBy(setting => setting.Section))
        {
            Table(text, $"[{section.Key}]", section.Select(lineOf));
        }

        foreach (var enb in scenario.Parts.Enbs)
        {
            Table(text, "[[enb]]", Pair("at", TomlValue.FromPoint(enb.At)));
        }

        foreach (var cue in scenario.Parts.Cues)
        {
            Table(text, "[[cue]]", Pair("at", DeviceTables.ToToml(cue.At)), Pair("site", cue.Site));
        }

        foreach (var link in scenario.Parts.Links)
        {
            Table(text, "[[link]]", Pair("name", link.Name), Pair("tx", DeviceTables.ToToml(link.Tx)),
                Pair("rx", DeviceTables.ToToml(link.Rx)), Pair("gain_log", link.GainLog?.ToToml()),
                Pair(PacketKeys.Section, DeviceTables.PacketsToToml(link)));
        }

        foreach (var scripted in scenario.Parts.Events)
        {
            Table(text, "[[event]]", Pair("at_ms", scripted.AtMs), EventTables.ActionText(scripted));
        }

        return text.ToString();
    }

    private static string? Line(Scenario scenario, Setting setting)
    {
        var line = Pair(setting.Name, scenario.TomlOf(setting));
        return line is null || scenario.IsGiven(setting) ? line
            : scenario.AsGiven(setting) is var other && other != setting && setting.Replaces is null ? $"# {line}  # from {other.Name}"
            : setting.MarksDefault && CanBeGiven(scenario, setting) ? line + DefaultMark
            : setting.DerivedFrom is { } rule ? $"# {line}  # {rule}"
            : line;
    }

    // More devices may be listed than the key that counts them takes.
    private static bool CanBeGiven(Scenario scenario, Setting setting) =>
        setting is not IntegerSetting count || scenario.Get(count) <= count.Max;

    private static string? Pair(string key, object? toml) => toml is null ? null : TomlText.Pair(key, toml);

    private static void Table(StringBuilder text, string header, params IEnumerable<string?> lines) =>
        text.Append('\n').Append(header).Append('\n').AppendJoin('\n', lines.OfType<string>()).Append('\n');
}
