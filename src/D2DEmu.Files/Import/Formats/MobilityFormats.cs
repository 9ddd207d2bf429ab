namespace D2DEmu.Files;

/// <summary>Recognises a mobility file by its signature, and hands it to its reader. A new format is one file and two lines here.</summary>
internal static class MobilityFormats
{
    private static readonly (string Format, Func<TextInput, bool> Recognises, string Sign)[] Signatures =
    [
        ("xml", text => text.Head.AsSpan().TrimStart().StartsWith('<'), ""),
        ("ns-2", Ns2Movement.Recognises, "it has ns-2's commands"),
        ("ns-3", Ns3Trace.Recognises, "its lines have now=, node= and pos="),
        ("nmea", Nmea.Recognises, "it has NMEA sentences"),
        ("geolife", GeoLife.Recognises, "it has the title of a .plt file"),
        ("the-one", TheOne.Recognises, "a line of bounds comes before rows of time, id, x and y"),
        ("bonnmotion", BonnMotion.Recognises, "each line is a list of waypoints"),
    ];

    /// <summary>The keys that mean nothing to a format with fixed columns and units.</summary>
    private static readonly Setting[] TableOnly =
    [
        MobilityFileKeys.LengthUnit, MobilityFileKeys.AngleUnit, MobilityFileKeys.Table.Columns, MobilityFileKeys.Table.Where,
        MobilityFileKeys.Table.FrameRateHz, MobilityFileKeys.Table.TimeUnit,
    ];

    public static Recording Read(Recording recording, Scenario scenario, TableOptions options, FileClock clock)
    {
        using var text = recording.File.Open();
        var given = scenario.Get(MobilityFileKeys.Format);
        var (format, sign) = given != "auto" ? (given, "mobility.format says so") : Signature(text, options) ?? ("table", "");
        recording.Remarks.Recognise(format, sign);
        Action read = format switch
        {
            "xml" or "sumo-xml" or "gpx" or "kml" => () => ReadXml(text, recording, clock),
            "ns-2" or "sumo-ns-2" => () => Ns2Movement.Read(text, recording, given == "auto" && !options.Legacy ? null : format != "ns-2"),
            "ns-3" => () => Ns3Trace.Read(text, recording),
            "nmea" => () => new Nmea(text, recording, clock).Read(),
            "geolife" => () => GeoLife.Read(text, recording, clock),
            "the-one" => () => TheOne.Read(text, recording),
            "bonnmotion" => () => BonnMotion.Read(text, recording, certain: given != "auto" || options.Legacy),
            _ => () => ReadTable(text, recording, scenario, options, clock),
        };
        read();
        recording.Finish();
        recording.Coordinates = CoordinatesOf(recording, scenario.Get(MobilityFileKeys.Coordinates));
        WarnOfUnusedKeys(recording.Remarks, scenario);
        if (text.GuessedCodePage && recording.Tracks.FirstOrDefault(track => !System.Text.Ascii.IsValid(track.Name)) is { } accented)
        {
            recording.Remarks.Warn($"it is not UTF-8, and was read as Windows-1252. If {Numerals.Quote(accented.Name)} looks wrong, "
                + $"set {MobilityFileKeys.Table.Encoding.Key}.");
        }

        return recording;
    }

    /// <summary>The format that is no table, and what shows it; null if there is no sign of one.</summary>
    public static (string Format, string Sign)? Signature(TextInput text, TableOptions options) => Signatures
        .Where(known => options.Columns is null || known.Format is not ("the-one" or "bonnmotion"))
        .Where(known => known.Recognises(text))
        .Select(known => ((string, string)?)(known.Format, known.Sign))
        .FirstOrDefault();

    private static void ReadXml(TextInput text, Recording recording, FileClock clock)
    {
        using var xml = new XmlInput(text);
        var root = xml.NextElement() ? xml.Name : "";
        if (recording.Remarks.Format == "xml")
        {
            recording.Remarks.Recognise(root == "fcd-export" ? "sumo-xml" : root, $"its XML begins with <{root}>");
        }

        switch (recording.Remarks.Format)
        {
            case "sumo-xml":
                SumoXml.Read(xml, text.Head, recording);
                break;
            case "gpx":
                Gpx.Read(xml, recording, clock);
                break;
            case "kml":
                new Kml(xml, recording, clock).Read();
                break;
            default:
                throw xml.Error($"XML that begins with <{Numerals.Printable(xml.Name, 60)}> holds no movement that can be read. "
                    + "Give GPX, KML, or the <fcd-export> that SUMO writes with --fcd-output.");
        }
    }

    private static void ReadTable(TextInput text, Recording recording, Scenario scenario, TableOptions options, FileClock clock)
    {
        var layout = MovementCsv.LayoutOf(text, scenario, options) ?? throw Unrecognised.Movement(text);
        using var table = new Table(text, layout, options, recording.Remarks);
        if (recording.Remarks.Format == "table")
        {
            var fromSumo = SumoCsv.Recognises(layout) && !OverridesSumo(layout, scenario, options);
            recording.Remarks.Recognise(fromSumo ? "sumo-csv" : "csv", fromSumo ? "it has SUMO's columns" : "its columns name a position");
        }

        if (recording.Remarks.Format == "sumo-csv")
        {
            SumoCsv.Read(table, recording, clock);
        }
        else
        {
            MovementCsv.Read(table, recording, scenario, clock);
        }

        if (!scenario.IsGiven(MobilityFileKeys.YColumn) && !recording.Remarks.Columns.ContainsKey("latitude"))
        {
            PositionColumns.WarnIfYIsUp(table);
        }
    }

    // SUMO's reader has fixed columns, so a key that picks others makes the file an ordinary table.
    private static bool OverridesSumo(TableLayout layout, Scenario scenario, TableOptions options) =>
        scenario.IsGiven(MobilityFileKeys.XColumn)
        || (!options.Legacy && scenario.Get(MobilityFileKeys.YColumn) is { } y && layout.Header.Contains(y) && !SumoCsv.IsOwnY(y))
        || (SumoCsv.HasPlainHeader(layout) && (options.Legacy || scenario.IsGiven(MobilityFileKeys.DeviceColumn)
            || scenario.Get(MobilityFileKeys.LengthUnit) != LengthUnit.Auto));

    // In a list, the keys may be meant for another file.
    private static void WarnOfUnusedKeys(Remarks remarks, Scenario scenario)
    {
        var unused = remarks.Format == "csv" || scenario.Get(MobilityFileKeys.File)!.Count > 1 ? []
            : TableOnly.Take(remarks.Format == "sumo-csv" ? 2 : TableOnly.Length);
        foreach (var key in unused.Where(key => !Equals(scenario.TomlOf(key), Scenario.Default.TomlOf(key))))
        {
            remarks.Warn($"{key.Key} does not apply to the format {remarks.Format}, and is not used.");
        }
    }

    private static Coordinates CoordinatesOf(Recording recording, Coordinates given)
    {
        var coordinates = recording.Coordinates != Coordinates.Auto ? recording.Coordinates
            : given != Coordinates.Auto ? given
            : recording.Evidence.Verdict(recording.Extent);
        if (recording.Coordinates == Coordinates.Auto && given == Coordinates.Auto)
        {
            recording.Remarks.Assume($"x and y are {Choice.Word(coordinates)}");
        }

        return coordinates switch
        {
            Coordinates.Auto => throw recording.File.Error(0, $"x and y, from {recording.Extent}, may be metres or degrees of longitude "
                + "and latitude. Set mobility.coordinates to \"metres\" or \"degrees\"."),
            _ when given != Coordinates.Auto && given != coordinates => throw recording.File.Error(0,
                $"this format holds {Choice.Word(coordinates)}, but mobility.coordinates is \"{Choice.Word(given)}\"."),
            Coordinates.Degrees when recording.Coordinates == Coordinates.Auto && !UnitEvidence.FitsTheGlobe(recording.Extent) =>
                throw recording.File.Error(0, $"x and y, from {recording.Extent}, are not degrees, as mobility.coordinates has it."),
            _ => coordinates,
        };
    }
}
