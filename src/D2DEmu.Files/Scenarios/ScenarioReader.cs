namespace D2DEmu.Files;

/// <summary>Turns the text of a scenario into settings, listed devices and events.</summary>
internal static class ScenarioReader
{
    /// <summary>The tables that a scenario may repeat.</summary>
    public static readonly string[] Lists = ["enb", "cue", "link", "event"];

    public static Scenario Read(string text, Origin source, IInputSource inputs)
    {
        var root = TomlReader.Read(text, source);
        IReadOnlyList<Assignment> settings = [];
        var parts = new ScenarioParts { Name = source.Source, Inputs = inputs };
        Mistakes.Gather(
            () => settings = SettingTables.Read(root, except: Lists),
            () => parts = parts with { Enbs = [.. Mistakes.ReadEach(Listed(root, "enb"), DeviceTables.ReadEnb)] },
            () => parts = parts with { Cues = [.. Mistakes.ReadEach(Listed(root, "cue"), DeviceTables.ReadCue)] },
            () => parts = parts with { Links = [.. Mistakes.ReadEach(Listed(root, "link").Index(), ReadLink)] },
            () => parts = parts with { Events = [.. Mistakes.ReadEach(Listed(root, "event"), EventTables.Read)] });
        return Scenario.Default.With(settings).With(parts).WithoutDefaults(MarkedAsDefault(text, settings));
    }

    private static IEnumerable<Setting> MarkedAsDefault(string text, IReadOnlyList<Assignment> settings)
    {
        var lines = text.StartsWith(ScenarioWriter.Heading, StringComparison.Ordinal) ? text.Split('\n') : [];
        return from given in settings
               let line = lines.ElementAtOrDefault((int)given.Origin.Line - 1) ?? ""
               where given.Setting.MarksDefault && line.TrimEnd().EndsWith(ScenarioWriter.DefaultMark, StringComparison.Ordinal)
               select given.Setting;
    }

    private static ListedLink ReadLink((int Index, TomlTable Table) listed) => DeviceTables.ReadLink(listed.Table, listed.Index);

    private static IEnumerable<TomlTable> Listed(TomlTable root, string name) => root.GetValueOrDefault(name) switch
    {
        null => [],
        List<object> list when list.TrueForAll(item => item is TomlTable) => list.Cast<TomlTable>(),
        _ => throw root.OriginOf(name).Error(
            $"each {name} is a table in double brackets: [[{name}]].{(name == "link" ? " Settings for all links go under [links]." : "")}"),
    };
}
