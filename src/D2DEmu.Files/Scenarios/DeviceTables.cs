namespace D2DEmu.Files;

/// <summary><c>[[enb]]</c>, <c>[[cue]]</c> and <c>[[link]]</c>, in both directions.</summary>
internal static class DeviceTables
{
    public const int LongestName = 200;

    public static readonly IntegerSetting Site = new("cue.site", 0, 0, Limits.Sites - 1,
        "Index of its eNB, from 0; by default the nearest to where it starts.");

    public static ListedEnb ReadEnb(TomlTable table)
    {
        table.AllowOnly("[[enb]]", "at");
        return new ListedEnb(TomlValue.ToPoint(table.Require("at", "[[enb]]"), "at", table.OriginOf("at")), table.Origin);
    }

    public static ListedCue ReadCue(TomlTable table)
    {
        table.AllowOnly("[[cue]]", "at", "site");
        int? site = table.TryGetValue("site", out var index) ? (int)(long)Site.Accept(index, table.OriginOf("site")) : null;
        return new ListedCue(ReadPlacement(table, "at", "[[cue]]"), site, table.Origin);
    }

    public static ListedLink ReadLink(TomlTable table, int index)
    {
        table.AllowOnly("[[link]]", "name", "tx", "rx", "gain_log", PacketKeys.Section);
        return new ListedLink(
            table.ContainsKey("name") ? ReadName(table, "name", "[[link]]") : $"pair{index}",
            ReadPlacement(table, "tx", "[[link]]"),
            ReadPlacement(table, "rx", "[[link]]"),
            table.TryGetValue("gain_log", out var log) ? LogSource.From(log, LogKind.Gain, "gain_log", table.OriginOf("gain_log")) : null,
            table.Origin)
        { Packets = ReadPackets(table) };
    }

    /// <summary>A link's own <c>packets</c> table; null if it has none.</summary>
    public static object? PacketsToToml(ListedLink link) => link.Packets.Count == 0 ? null
        : link.Packets.ToDictionary(own => own.Setting.Name, own => own.Setting.ToToml(own.Value));

    public static string ReadName(TomlTable table, string key, string tableName) => table.Require(key, tableName) switch
    {
        string { Length: > 0 and <= LongestName } name => name,
        var other =>
            throw table.OriginOf(key).Error($"{key} must be a name in quotes, of 1 to {LongestName} characters, not {TomlValue.Show(other)}."),
    };

    public static object ToToml(Placement placement) => placement switch
    {
        Placement.Fixed point => TomlValue.FromPoint(point.At),
        Placement.Route route => route.Waypoints.Select(object (stop) => new object[] { stop.TimeMs, stop.At.X, stop.At.Y }).ToArray(),
        _ => ((Placement.Device)placement).Name,
    };

    private static IReadOnlyList<Assignment> ReadPackets(TomlTable link) => link.GetValueOrDefault(PacketKeys.Section) switch
    {
        null => [],
        TomlTable own => SettingTables.Read(own, $"{PacketKeys.Section}."),
        var other => throw link.OriginOf(PacketKeys.Section)
            .Error($"a link's packets must be a table such as {{ traffic = \"voip\" }}, not {TomlValue.Show(other)}."),
    };

    private static Placement ReadPlacement(TomlTable table, string key, string tableName) => table.Require(key, tableName) switch
    {
        string { Length: > 0 } device => new Placement.Device(device, table.OriginOf(key)),
        List<object> rows and [List<object>, ..] => new Placement.Route(ReadWaypoints(rows, key, table.OriginOf(key))),
        List<object> { Count: 2 } point => new Placement.Fixed(TomlValue.ToPoint(point, key, table.OriginOf(key))),
        var other => throw table.OriginOf(key).Error(
            $"{key} must be a point [x, y], waypoints [[time_ms, x, y], …] or a device's name in quotes, not {TomlValue.Show(other)}."),
    };

    private static List<Waypoint> ReadWaypoints(List<object> rows, string key, Origin origin)
    {
        var route = new List<Waypoint>();
        foreach (var row in rows)
        {
            var name = $"waypoint {route.Count + 1} of {key}";
            if (row is not List<object> { Count: 3 } cells || TomlValue.Number(cells[0]) is not ({ } timeMs and >= 0 and <= Limits.TimeMs))
            {
                throw origin.Error(
                    $"{name} must be [time_ms, x, y] with a time from 0 to {TomlValue.Show(Limits.TimeMs)}, not {TomlValue.Show(row)}.");
            }

            if (route.Count > 0 && timeMs <= route[^1].TimeMs)
            {
                throw origin.Error(
                    $"{name} is at {TomlValue.Show(timeMs)} ms, after one at {TomlValue.Show(route[^1].TimeMs)} ms. Times must rise.");
            }

            route.Add(new Waypoint(timeMs, TomlValue.ToPoint(cells[1..], $"the position in {name}", origin)));
        }

        return route;
    }
}
