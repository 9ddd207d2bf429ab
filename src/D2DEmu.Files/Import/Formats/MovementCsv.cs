namespace D2DEmu.Files;

/// <summary>Any table with a time, x and y or longitude and latitude, and perhaps a device.</summary>
internal static class MovementCsv
{
    private const double FootM = 0.3048;
    private const int NamesCompared = 1000;

    private static readonly string[] NgsimHeaders = ["vehicleid", "globaltime", "localx", "localy"];

    private static readonly ColumnRole FixStatus = new("fix",
        ["valid", "fix", "fixtype", "fixmode", "fixstatus", "gpsfix", "gpsstatus"], []);

    public static TableLayout? LayoutOf(TextInput text, Scenario scenario, TableOptions options) => TableLayout.Of(text, options,
        new[] { MobilityFileKeys.XColumn, MobilityFileKeys.YColumn, MobilityFileKeys.DeviceColumn, MobilityFileKeys.Table.TimeColumn }
            .Select(scenario.Get).Concat(SumoCsv.Headers));

    public static bool HasPositions(Table table) => SumoCsv.Recognises(table.Layout) || IsNgsim(table) || PositionColumns.ArePresent(table);

    public static void Read(Table table, Recording recording, Scenario scenario, FileClock clock)
    {
        var remarks = recording.Remarks;
        var positions = new PositionColumns(table, scenario, NgsimColumns(table, scenario));
        var time = new TimeColumn(table, clock);
        var given = scenario.Get(MobilityFileKeys.DeviceColumn);
        var device = DeviceColumn.Of(table, given, time.Index);
        var checks = new MovementCsvChecks(table, positions, time, device, given);
        var (stem, geographic) = (recording.File.Stem, positions.Coordinates == Coordinates.Degrees);
        var status = geographic && !table.Options.Legacy ? Array.FindIndex(table.Layout.Header, FixStatus.Lists) : -1;
        recording.Coordinates = positions.Coordinates;
        while (table.Next())
        {
            if (status >= 0 && SaysNoFix(table[status]))
            {
                // A logger then repeats its last place, which may be from another day.
                remarks.Skip($"{table.Quoted(status)} says that there is no fix", table.Line);
            }
            else if (time.Read() is not { } timeS)
            {
                remarks.Skip(time.Lack(), table.Line);
            }
            else if (positions.Read() is not { } at)
            {
                remarks.Skip(positions.Lack(), table.Line);
            }
            else if ((device is null ? stem : table[device.Value]) is var name && name is "" or "-")
            {
                remarks.Skip("no device", table.Line);
            }
            else
            {
                var track = recording.Device(name, table.Line);
                checks.See(track, timeS, at);
                Add(track, timeS, at);
            }
        }

        time.Report();
        recording.Dated = time.Dated;
        if (device is { } index)
        {
            remarks.Columns["device"] = table.Layout.Header[index];
            if (Lookalikes.AmongNames([.. recording.Tracks.Take(NamesCompared).Select(track => track.Name)]) is var (one, other))
            {
                remarks.Warn($"{Numerals.Quote(one)} and {Numerals.Quote(other)} are two devices, though their names are nearly alike.");
            }
        }
        else if (given is null)
        {
            remarks.Assume("all rows are of one device, since no column names one");
        }

        checks.Finish();

        void Add(Track track, double timeS, Point at)
        {
            if (geographic)
            {
                recording.AddFix(track, timeS, at, table.Line, " Set mobility.angle_unit to \"ddmm\" for degrees and minutes, or to "
                    + "another unit, such as \"e7\" or \"semicircles\". For metres, set mobility.coordinates.");
            }
            else
            {
                recording.Add(track, timeS, at, table.Line);
            }
        }
    }

    private static bool SaysNoFix(ReadOnlySpan<char> cell) => cell is ['n' or 'N', ..] && ColumnRole.KeyOf(cell.ToString()) == "nofix";

    private static bool IsNgsim(Table table) =>
        !table.Options.Legacy && !NgsimHeaders.Except(table.Layout.Header.Select(ColumnRole.KeyOf)).Any();

    private static (string, string, double)? NgsimColumns(Table table, Scenario scenario)
    {
        if (!IsNgsim(table))
        {
            return null;
        }

        if (scenario.Get(MobilityFileKeys.LengthUnit) == LengthUnit.Auto)
        {
            table.Remarks.Warn("the headers are NGSIM's, so x and y are taken as feet. If that is right, set mobility.length_unit to \"ft\".");
        }

        return ("Local_X", "Local_Y", FootM);
    }
}
