using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>
/// What a CSV column is for, with the headers and units under which people log it. Case, spaces and punctuation do not count.
/// </summary>
/// <param name="Name">As messages call it.</param>
/// <param name="Headers">The likeliest first.</param>
/// <param name="Units">The size of each unit that may end a header.</param>
/// <param name="Fragments">Enough to go by, in a header of which there is only one.</param>
internal sealed record ColumnRole(string Name, string[] Headers, Dictionary<string, double> Units, params string[] Fragments)
{
    private static readonly Dictionary<string, double> Seconds = Sizes(("s sec secs second seconds", 1),
        ("ms msec milli millis milliseconds", 1e-3), ("us usec micros microseconds", 1e-6), ("ns nanos nanoseconds", 1e-9),
        ("min minutes", 60), ("h hours", 3600));

    private static readonly Dictionary<string, double> Metres =
        Sizes(("m metres meters", 1), ("km", 1e3), ("cm", 1e-2), ("mm", 1e-3), ("ft feet", 0.3048));

    private static readonly Dictionary<string, double> Degrees = Sizes(("deg degrees dd", 1), ("e7", 1e-7), ("e6", 1e-6));

    public static ColumnRole Time { get; } = new("time", Words("timesteptime timestamp datetime time t timeutc utctime utc unixtime epoch "
        + "simtime elapsed elapsedtime seconds sec ts zeit zeitstempel temps tiempo date"), Seconds, "time");

    public static ColumnRole Date { get; } = new("date", Words("date utcdate day datum fecha"), []);

    public static ColumnRole Device { get; } = new("device", [.. Words("device node vehicle veh ue user person agent car taxi track trip "
        + "tracker object").SelectMany(word => new[] { word + "id", word, word + "name" }), "imei", "id", "name"], []);

    public static ColumnRole X { get; } = new("x", Words("x posx xpos positionx xposition xcoord xcoordinate easting east"), Metres);

    public static ColumnRole Y { get; } = new("y", Words("y posy ypos positiony yposition ycoord ycoordinate northing north"), Metres);

    public static ColumnRole Longitude { get; } = new("longitude", Words("longitude lon lng long gpslon gpslng längengrad"), Degrees,
        "longitude");

    public static ColumnRole Latitude { get; } = new("latitude", Words("latitude lat gpslat breitengrad"), Degrees, "latitude");

    public static ColumnRole Gain { get; } = new("gain", Words("gain pathgain channelgain rsrp"), Sizes(("db dbm", 1)), "rsrp", "gain");

    /// <summary>In <c>ping_min</c>, min is not minutes.</summary>
    public static ColumnRole Delay { get; } = new("delay", Words("delay latency owd onewaydelay rtt ping"),
        Seconds.Where(unit => unit.Value <= 1).ToDictionary(), "delay", "latency", "rtt");

    public static string KeyOf(string header) =>
        string.Concat(header.ToLowerInvariant().Select(letter => letter is 'µ' or 'μ' ? 'u' : letter).Where(char.IsLetterOrDigit));

    public static bool IsFamiliar(string key) =>
        new[] { Time, Device, X, Y, Longitude, Latitude, Gain, Delay }.Any(role => role.Headers.Any(header => role.Matches(key, header)));

    /// <summary>The column that the user named under a key, or else the likeliest; null if none looks right.</summary>
    public int? Find(Table table, string? given, Setting key)
    {
        var headers = table.Layout.Header;
        var keys = headers.Select(KeyOf).ToArray();
        int[] Where(Func<int, bool> test) => [.. Enumerable.Range(0, keys.Length).Where(test)];
        IEnumerable<int[]> tries = given is not null
            ? [Where(i => headers[i] == given), Where(i => keys[i] == KeyOf(given)), Where(i => Matches(keys[i], KeyOf(given)))]
            : Headers.Select(header => Where(i => Matches(keys[i], header)))
                .Concat(Fragments.Select(part => Where(i => keys[i].Contains(part, StringComparison.Ordinal)))
                    .Where(found => found.Length == 1));
        return tries.FirstOrDefault(found => found.Length > 0) switch
        {
            [var only] => only,
            [var one, var other, ..] => throw table.HeaderError($"both {Numerals.Quote(headers[one])} and {Numerals.Quote(headers[other])} "
                + $"may be the {Name}. " + (headers[one] == headers[other] ? "Rename one." : $"Set {TableOptions.Name(key)}.")),
            _ when given is not null => throw table.HeaderError($"there is no column {Numerals.Quote(given)}, which "
                + $"{TableOptions.Name(key)} names.{Spelling.Hint(given, headers)} {table.ColumnList}"),
            _ => null,
        };
    }

    public BadInputException Missing(Table table, Setting key) =>
        table.HeaderError($"no column looks like the {Name}. Set {TableOptions.Name(key)}. {table.ColumnList}");

    /// <summary>The size of the unit that a header ends in; null if it names none.</summary>
    public double? UnitOf(string header)
    {
        var key = KeyOf(header);
        var words = header.Split([' ', '_', '(', ')', '[', ']', '/', '.', '-'], StringSplitOptions.RemoveEmptyEntries);
        var lastWord = words.Length > 1 ? words[^1] : "";
        var unit = Headers.Where(name => Matches(key, name)).Select(name => key[name.Length..]).MinBy(rest => rest.Length)
            ?? KeyOf(lastWord);
        return Units.TryGetValue(unit, out var size) ? size : null;
    }

    private static string[] Words(string words) => words.Split(' ');

    private static Dictionary<string, double> Sizes(params (string Words, double Size)[] units) =>
        units.SelectMany(unit => Words(unit.Words).Select(word => (word, unit.Size))).ToDictionary();

    private bool Matches(string key, string header) =>
        key.StartsWith(header, StringComparison.Ordinal) && (key.Length == header.Length || Units.ContainsKey(key[header.Length..]));
}
