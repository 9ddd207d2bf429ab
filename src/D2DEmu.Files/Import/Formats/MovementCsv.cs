using D2DEmu.Emulation;
using D2DEmu.Radio;

namespace D2DEmu.Files;

/// <summary>Any table with a time, x and y or longitude and latitude, and perhaps a device.</summary>
internal static class MovementCsv
{
    public static TableLayout? LayoutOf(TextInput text, Scenario scenario) => TableLayout.Of(text,
        new[] { MobilityFileKeys.XColumn, MobilityFileKeys.YColumn, MobilityFileKeys.DeviceColumn, MobilityFileKeys.Table.TimeColumn }
            .Select(scenario.Get).Concat(SumoCsv.Headers));

    public static bool HasPositions(Table table) => SumoCsv.Recognises(table.Layout)
        || new[] { ColumnRole.X, ColumnRole.Y, ColumnRole.Longitude, ColumnRole.Latitude }
            .Any(role => role.Find(table, null, MobilityFileKeys.XColumn) is not null);

    public static void Read(Table table, Recording recording, Scenario scenario, FileClock clock)
    {
        var options = TableOptions.Of(MobilityFileKeys.Table, scenario);
        var (x, y, geographic) = Positions(table, recording, scenario, options);
        var time = new TimeColumn(table, options, clock);
        var device = DeviceIndex(table, scenario, time);
        var remarks = recording.Remarks;
        (remarks.Format, remarks.Columns["time"]) = ("csv", time.Header);
        (remarks.Columns[geographic ? "longitude" : "x"], remarks.Columns[geographic ? "latitude" : "y"]) = (x.Header, y.Header);
        if (device is { } index)
        {
            remarks.Columns["device"] = table.Layout.Header[index];
        }

        var (stem, elsewhere) = (recording.File.Stem, 0L);
        Action<Track, double, Point, long> add = geographic ? recording.AddFix : recording.Add;
        while (table.Next(remarks))
        {
            if (time.Read() is not { } timeS)
            {
                remarks.Skip(time.Lack(), table.Line);
            }
            else if ((x.Read(), y.Read()) is not ({ } east, { } north))
            {
                remarks.Skip(x.Read() is null ? x.Lack() : y.Lack(), table.Line);
            }
            else if ((device is null ? stem : table[device.Value]) is var name && name is "" or "-")
            {
                remarks.Skip("no device", table.Line);
            }
            else
            {
                var (track, at) = (recording.Device(name, table.Line), new Point(east, north));
                elsewhere += track.Latest.TimeS == timeS && track.Latest.At.DistanceTo(at) > (geographic ? 1e-4 : 5) ? 1 : 0;
                add(track, timeS, at, table.Line);
            }
        }

        recording.Dated = time.Dated;
        if (device is null && elsewhere > 1 && elsewhere > recording.Samples / 4 && scenario.Get(MobilityFileKeys.DeviceColumn) is null)
        {
            throw table.HeaderError("many rows have the same time and another place, as if from several devices. "
                + $"Set mobility.device_column to a column, or to \"none\". {table.ColumnList}");
        }
    }

    private static (NumberColumn X, NumberColumn Y, bool Geographic) Positions(Table table, Recording recording, Scenario scenario,
        TableOptions options)
    {
        var (xKey, yKey, wanted) = (MobilityFileKeys.XColumn, MobilityFileKeys.YColumn, scenario.Get(MobilityFileKeys.Coordinates));
        var (xGiven, yGiven) = (scenario.Get(xKey), scenario.Get(yKey));
        var (longitude, latitude) = (ColumnRole.Longitude.Find(table, null, xKey), ColumnRole.Latitude.Find(table, null, yKey));
        var preferDegrees = wanted != Coordinates.Metres && longitude is not null && latitude is not null;
        var x = (xGiven is null && preferDegrees ? longitude : ColumnRole.X.Find(table, xGiven, xKey) ?? longitude)
            ?? throw Missing(xKey, "x or the longitude");
        var y = (yGiven is null && x == longitude ? latitude : null) ?? ColumnRole.Y.Find(table, yGiven, yKey)
            ?? throw Missing(yKey, "y or the latitude");
        if (x == latitude || y == longitude || x == y)
        {
            throw table.HeaderError("mobility.x_column must name x or the longitude, and mobility.y_column y or the latitude.");
        }

        var geographic = wanted == Coordinates.Degrees || (wanted == Coordinates.Auto && x == longitude && y == latitude);
        var (xRole, yRole) = geographic ? (ColumnRole.Longitude, ColumnRole.Latitude) : (ColumnRole.X, ColumnRole.Y);
        var (xUnit, yUnit) = (xRole.UnitOf(table.Layout.Header[x]), yRole.UnitOf(table.Layout.Header[y]));
        recording.Coordinates = geographic ? Coordinates.Degrees : xUnit is null ? Coordinates.Auto : Coordinates.Metres;
        return (new NumberColumn(table, x, options, xUnit ?? 1), new NumberColumn(table, y, options, yUnit ?? 1), geographic);

        BadInputException Missing(Setting key, string what) =>
            table.HeaderError($"no column looks like {what}. Set {key.Key}. {table.ColumnList}");
    }

    private static int? DeviceIndex(Table table, Scenario scenario, TimeColumn time)
    {
        var given = scenario.Get(MobilityFileKeys.DeviceColumn);
        if (given == "none" || ColumnRole.Device.Find(table, given, MobilityFileKeys.DeviceColumn) is not { } index)
        {
            return null;
        }

        // An "id" that changes with every row, while the time does too, numbers the rows.
        var rows = table.Layout.FirstRows;
        int Kinds(int column) => rows.Select(row => row.ElementAtOrDefault(column)).Distinct().Count();
        var numbersRows = ColumnRole.KeyOf(table.Layout.Header[index]) is "id" or "name" && rows.Count > 2 && Kinds(index) == rows.Count
            && Kinds(Array.IndexOf(table.Layout.Header, time.Header)) > rows.Count * 0.6;
        return given is null && (numbersRows || rows.All(row => row.ElementAtOrDefault(index) is null or "" or "-")) ? null : index;
    }
}
