namespace D2DEmu.Studies;

/// <summary>Tells a report's reader which scenario it is about, since a file's name says nothing of <c>--set</c>.</summary>
internal static class SettingsTable
{
    public static void AddTo(HtmlPage page, Scenario scenario, IEnumerable<Setting> settings) => page
        .Markup("<details><summary>Settings that differ from the defaults</summary>")
        .Table(["Key", "Value"], settings
            .Where(setting => scenario.IsGiven(setting) && Value(scenario, setting) != Value(Scenario.Default, setting))
            .Select(setting => new[] { setting.Key, Value(scenario, setting) }))
        .Markup("</details>");

    private static string Value(Scenario scenario, Setting setting) => TomlValue.Show(scenario.TomlOf(setting) ?? "");
}
