namespace D2DEmu.Files;

/// <summary>Reads settings from nested tables, dotted keys and quoted dotted keys alike.</summary>
internal static class SettingTables
{
    public static IReadOnlyList<Assignment> Read(TomlTable table, string prefix = "", params string[] except)
    {
        var found = new List<Assignment>();
        Collect(table, prefix, except, found);
        return found;
    }

    private static void Collect(TomlTable table, string prefix, string[] except, List<Assignment> found) => Mistakes.Gather(
        table.Keys.Except(except).Select(Action (name) => () => Collect(prefix + name, table[name], table.OriginOf(name), found)));

    private static void Collect(string key, object value, Origin origin, List<Assignment> found)
    {
        if (IsSection(key))
        {
            Collect(value as TomlTable ?? throw origin.Error(NotATable(key, value)), key + ".", [], found);
        }
        else if ((value is TomlTable || value is List<object> and [TomlTable, ..]) && !Settings.All.Any(setting => setting.Key == key))
        {
            throw origin.Error(UnknownTable(key, value));
        }
        else
        {
            var assignment = Settings.Assign(key, value, origin);
            if (found.Find(other => other.Setting.Excludes(assignment.Setting)) is { } rival)
            {
                throw origin.Error($"{key} and {rival.Setting.Key} are two ways to give the same thing. Keep one of them.");
            }

            var isRepeated = found.Exists(other => other.Setting == assignment.Setting);
            found.Add(isRepeated ? throw origin.Error($"{key} is given twice.") : assignment);
        }
    }

    private static bool IsSection(string key) => Settings.All.Any(setting => setting.Key.StartsWith(key + ".", StringComparison.Ordinal));

    private static string NotATable(string key, object value) => value is List<object> and [TomlTable, ..]
        ? $"[{key}] is written once, in single brackets.{(key == "links" ? " To list a link, write [[link]]." : "")}"
        : $"{key} is a table, [{key}], and cannot be {TomlValue.Show(value)}.";

    private static string UnknownTable(string key, object value)
    {
        var sections = Settings.All.Select(setting => setting.Section).Distinct().ToList();
        var lists = value is TomlTable ? [] : ScenarioReader.Lists;
        var nearest = Spelling.Nearest(key, lists) ?? Spelling.Nearest(key, sections) ?? Spelling.Nearest(key, ScenarioReader.Lists);
        var hint = nearest is null ? $" The tables are {string.Join(", ", sections.Concat(ScenarioReader.Lists).Select(Header))}."
            : $" Did you mean {Header(nearest)}?";
        var shown = key.Length > 60 ? key[..60] + "…" : key;
        return $"unknown table {(value is TomlTable ? $"[{shown}]" : $"[[{shown}]]")}.{hint}";
    }

    private static string Header(string name) => ScenarioReader.Lists.Contains(name) ? $"[[{name}]]" : $"[{name}]";
}
