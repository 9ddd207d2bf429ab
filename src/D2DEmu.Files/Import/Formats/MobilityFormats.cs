using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>Recognises a mobility file by its content, and hands it to its reader. A new format is one file and one branch here.</summary>
internal static class MobilityFormats
{
    public static Recording Read(Recording recording, Scenario scenario, FileClock clock)
    {
        using var text = recording.File.Open();
        if (IsXml(text))
        {
            ReadXml(text, recording, clock);
        }
        else if (Ns2Movement.Recognises(text))
        {
            Ns2Movement.Read(text, recording);
        }
        else if (BonnMotion.Recognises(text))
        {
            BonnMotion.Read(text, recording);
        }
        else
        {
            ReadTable(text, recording, scenario, clock);
        }

        recording.Finish();
        recording.Coordinates = CoordinatesOf(recording, scenario.Get(MobilityFileKeys.Coordinates));
        if (text.GuessedCodePage && recording.Tracks.FirstOrDefault(track => !System.Text.Ascii.IsValid(track.Name)) is { } accented)
        {
            recording.Remarks.Warn($"it is not UTF-8, and was read as Windows-1252. If {Numerals.Quote(accented.Name)} looks wrong, "
                + $"set {MobilityFileKeys.Table.Encoding.Key}.");
        }

        return recording;
    }

    /// <summary>Whether the format holds nothing but movement, as a table may.</summary>
    public static bool OnlyMoves(TextInput text) => IsXml(text) || Ns2Movement.Recognises(text) || BonnMotion.Recognises(text);

    private static bool IsXml(TextInput text) => text.Head.AsSpan().TrimStart().StartsWith('<');

    private static void ReadXml(TextInput text, Recording recording, FileClock clock)
    {
        using var xml = new XmlInput(text);
        switch (xml.NextElement() ? xml.Name : "")
        {
            case "fcd-export":
                SumoXml.Read(xml, text.Head, recording);
                break;
            case "gpx":
                Gpx.Read(xml, recording, clock);
                break;
            default:
                throw xml.Error($"XML that begins with <{Numerals.Printable(xml.Name, 60)}> holds no movement that can be read. "
                    + "Give GPX, or the <fcd-export> that SUMO writes with --fcd-output.");
        }
    }

    private static void ReadTable(TextInput text, Recording recording, Scenario scenario, FileClock clock)
    {
        var layout = MovementCsv.LayoutOf(text, scenario) ?? throw text.File.Error(0, string.IsNullOrWhiteSpace(text.Head)
            ? "the file is empty."
            : "this is not SUMO, ns-2, BonnMotion or GPX, nor a table with a header that names its columns, such as \"time,device,x,y\".");
        using var table = new Table(text, layout);
        if (SumoCsv.Recognises(layout) && !scenario.IsGiven(MobilityFileKeys.XColumn))
        {
            SumoCsv.Read(table, recording, scenario, clock);
        }
        else
        {
            MovementCsv.Read(table, recording, scenario, clock);
        }
    }

    private static Coordinates CoordinatesOf(Recording recording, Coordinates given)
    {
        var coordinates = recording.Coordinates != Coordinates.Auto ? recording.Coordinates
            : given != Coordinates.Auto ? given
            : recording.Evidence.Verdict(recording.Extent);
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
