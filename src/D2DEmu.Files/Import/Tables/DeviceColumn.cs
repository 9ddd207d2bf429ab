namespace D2DEmu.Files;

/// <summary>Finds the column of a table that names the devices.</summary>
internal static class DeviceColumn
{
    /// <summary>A file of one ship is named after the file, so these name the devices only where there are several.</summary>
    private static readonly ColumnRole Identifiers = new("device",
        ["mmsi", "imsi", "icao24", "icao", "callsign", "shipid", "vesselid", "busid", "pedestrianid", "pedid", "droneid", "uavid"], []);

    private static readonly ColumnRole People = new("device",
        [.. "uid uuid guid usr subject participant volunteer respondent individual animal".Split(' ')
            .SelectMany(word => new[] { word + "id", word })], []);

    /// <summary>Null if the whole file is one device.</summary>
    public static int? Of(Table table, string? given, int time)
    {
        if (given is not null)
        {
            return given == "none" ? null : ColumnRole.Device.Find(table, given, MobilityFileKeys.DeviceColumn);
        }

        if (ColumnRole.Device.Find(table, null, MobilityFileKeys.DeviceColumn) is { } index && NamesDevices(table, index, time))
        {
            return index;
        }

        return Identifier(table) is { } other && table.FirstCells(other).Distinct().Count() > 1 ? other : null;
    }

    /// <summary>A column that can be nothing but the identity of a ship, a phone or the like.</summary>
    public static int? Identifier(Table table) => table.Options.Legacy ? null
        : Identifiers.Find(table, null, MobilityFileKeys.DeviceColumn) ?? (table.Options.Since120 ? Person(table) : null);

    // A uid may also be the key of each row.
    private static int? Person(Table table) => People.Find(table, null, MobilityFileKeys.DeviceColumn) is { } column
        && table.FirstCells(column) is var cells && cells.Distinct().Count() < cells.Count ? column : null;

    private static bool NamesDevices(Table table, int column, int time)
    {
        var (rows, key) = (table.Layout.FirstRows, ColumnRole.KeyOf(table.Layout.Header[column]));
        int Kinds(int of) => rows.Select(row => row.ElementAtOrDefault(of)).Distinct().Count();

        // An "id" that changes with every row, while the time does too, numbers the rows. A "track" with decimals is a course.
        var numbersRows = key is "id" or "name" && rows.Count > 2 && Kinds(column) == rows.Count && Kinds(time) > rows.Count * 0.6;
        var isCourse = key == "track" && !table.Options.Legacy && table.FirstNumbers(column).Exists(value => !double.IsInteger(value));
        return !numbersRows && !isCourse && !rows.All(row => row.ElementAtOrDefault(column) is null or "" or "-");
    }
}
