namespace D2DEmu.Files;

/// <summary><c>[[event]]</c>, in both directions.</summary>
internal static class EventTables
{
    public static readonly NumberSetting AtMs = new("event.at_ms", 0, 0, Limits.TimeMs, "When it happens.");

    private static readonly string[] Actions = ["set", "move", "add", "remove"];

    public static ScriptedEvent Read(TomlTable table)
    {
        table.AllowOnly("[[event]]", ["at_ms", .. Actions]);
        var atMs = (double)AtMs.Accept(table.Require("at_ms", "[[event]]"), table.OriginOf("at_ms"));
        if (Actions.Where(table.ContainsKey).ToList() is not [var action])
        {
            throw table.Origin.Error("an [[event]] takes exactly one of set, move, add and remove. Several events may share a time.");
        }

        var origin = table.OriginOf(action);
        switch (action, table[action])
        {
            case ("set", TomlTable { Count: > 0 } changes):
                return new ScriptedEvent.Set(atMs, [.. SettingTables.Read(changes).Select(RequireLive)], origin);
            case ("move", TomlTable move):
                move.AllowOnly(action, "device", "to");
                return new ScriptedEvent.Move(atMs, DeviceTables.ReadName(move, "device", action), ReadPoint(move, "to", action), origin);
            case ("add", TomlTable link):
                link.AllowOnly(action, "name", "tx", "rx");
                var name = DeviceTables.ReadName(link, "name", action);
                return new ScriptedEvent.Add(atMs, name, ReadPoint(link, "tx", action), ReadPoint(link, "rx", action), origin);
            case ("remove", _):
                return new ScriptedEvent.Remove(atMs, DeviceTables.ReadName(table, action, "[[event]]"), origin);
            default:
                throw origin.Error($"{action} must be a table such as {Example(action)}.");
        }
    }

    public static Assignment RequireLive(Assignment change) =>
        change.Setting.Live ? change : throw change.Origin.Error($"{change.Setting.Key} cannot change while the network runs.");

    /// <summary>The line of TOML that says what the event does.</summary>
    public static string ActionText(ScriptedEvent scripted) => scripted switch
    {
        ScriptedEvent.Set set => Inline("set", set.Changes.Select(change => (change.Setting.Key, change.Setting.ToToml(change.Value)))),
        ScriptedEvent.Move move => Inline("move", ("device", move.Device), ("to", TomlValue.FromPoint(move.To))),
        ScriptedEvent.Add add => Inline("add", ("name", add.Name), ("tx", TomlValue.FromPoint(add.Tx)), ("rx", TomlValue.FromPoint(add.Rx))),
        _ => TomlText.Pair("remove", ((ScriptedEvent.Remove)scripted).Name),
    };

    private static string Inline(string action, params IEnumerable<(string Key, object Value)> entries)
    {
        var table = new OrderedDictionary<string, object>();
        foreach (var (key, value) in entries)
        {
            table[key] = value;
        }

        return TomlText.Pair(action, table);
    }

    private static Point ReadPoint(TomlTable table, string key, string action) =>
        TomlValue.ToPoint(table.Require(key, action), key, table.OriginOf(key));

    private static string Example(string action) => action switch
    {
        "set" => "{ \"signaling.sidelink.delay_ms\" = 40 }",
        "move" => "{ device = \"cue0\", to = [100, 0] }",
        _ => "{ name = \"late\", tx = [100, 0], rx = [120, 0] }",
    };
}
