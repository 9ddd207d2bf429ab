using System.Globalization;
using System.Text.Json.Nodes;

namespace D2DEmu.Cli;

/// <summary>Says what was understood of a mobility file or a log, as text or as JSON.</summary>
internal sealed class InputDescription
{
    private const int JsonFormat = 1;
    private const int NamesShown = 8;

    private readonly TextTable table = new("ll");
    private readonly JsonObject json = new() { ["format"] = JsonFormat };
    private readonly List<string> roles = [];
    private readonly List<string> warnings = [];
    private JsonObject part = [];
    private string? path;

    public InputDescription(InputSurvey survey, Scenario scenario)
    {
        if (survey.Mobility is { } files)
        {
            Describe(files, MovementChecks.OriginOf(files, scenario));
        }

        if (survey.Gain is { } gain)
        {
            Describe(gain);
        }

        if (survey.Delay is { } delay)
        {
            Describe(delay);
        }

        if (survey.Packets is { } packets)
        {
            Describe(packets);
        }

        if (survey.Curves is { } curves)
        {
            Describe(curves);
        }

        json["unusable"] = List(survey.Unusable);
        foreach (var cause in survey.Unusable)
        {
            table.Row().Row("Unusable", cause);
        }
    }

    private InputDescription()
    {
    }

    public IReadOnlyList<Warning> Warnings => [.. Warning.OfFile(warnings.Distinct())];

    /// <summary>Describes each packet log and table of curves that a scenario's links use: as text, and as JSON.</summary>
    public static IEnumerable<(TextTable Text, JsonObject Json)> OfTraffic(Scenario scenario)
    {
        var (files, traffic) = (scenario.Parts.Inputs as InputFiles ?? new InputFiles(), scenario.OfEachTraffic().ToList());
        var logs = traffic.Where(own => own.Get(PacketKeys.Traffic) == TrafficKind.Log).Select(own => own.Get(PacketKeys.Log));
        var curves = traffic.Select(own => own.Get(PacketKeys.Curves));
        return Each(logs, (description, log) => description.Describe(files.PacketsOf(log)))
            .Concat(Each(curves, (description, log) => description.Describe(files.CurvesOf(log))));

        static IEnumerable<(TextTable, JsonObject)> Each(IEnumerable<LogSource?> logs, Action<InputDescription, LogSource> describe) =>
            logs.OfType<LogSource>().DistinctBy(log => TomlText.Of(log.ToToml())).Select(log =>
            {
                var description = new InputDescription { path = log.File.Path };
                description.json.Clear();
                describe(description, log);
                return (description.table, description.json);
            });
    }

    public void Write(TextWriter output, string name, bool asJson)
    {
        if (asJson)
        {
            output.Write(JsonText.Of(writer =>
            {
                foreach (var (key, value) in json)
                {
                    writer.WritePropertyName(key);
                    value!.WriteTo(writer);
                }

                writer.WriteWarnings(Warnings);
            }));
            return;
        }

        output.Write($"{Terminal.Harmless(name)} is a valid {string.Join(" and ", roles)}.\n");
        table.WriteTo(output);
    }

    private static string Show(double number) => Numerals.Show(number);

    private static JsonArray List<T>(params IEnumerable<T> items) => [.. items.Select(item => item as JsonNode ?? JsonValue.Create(item))];

    private void Describe(MobilityFiles files, Point origin)
    {
        var (recording, extent, names) = (files.Recordings[0], files.Extent, files.Devices);
        var map = new LocalMap(extent.Middle);
        var size = files.InDegrees ? map.ToMetres(extent.Max) - map.ToMetres(extent.Min) : extent.Size;
        Begin("mobility", "mobility file", recording.Remarks);
        Add("Devices", $"{names.Count}: {string.Join(", ", names.Take(NamesShown))}{(names.Count > NamesShown ? ", …" : "")}", "devices",
            List(names));
        Add("Samples", Show(recording.Samples), "samples", recording.Samples);
        AddTime(files.FirstS, files.LastS, files.Clock);
        Add("Units", files.InDegrees ? "degrees, as [longitude, latitude]" : "metres", "units", Choice.Word(recording.Coordinates));
        Add("Extent", $"{extent}: {Show(Math.Round(size.X, 1))} m by {Show(Math.Round(size.Y, 1))} m",
            "extent", List(List(extent.Min.X, extent.Min.Y), List(extent.Max.X, extent.Max.Y)));
        Add("Origin", $"[{Show(origin.X)}, {Show(origin.Y)}]", "origin", List(origin.X, origin.Y));
        End(recording.Remarks, files.Clock);
    }

    private void Describe(GainSamples gain)
    {
        Begin("gain_log", "gain log", gain.Remarks);
        Add("Samples", Show(gain.TimesS.Length), "samples", gain.TimesS.Length);
        AddTime(gain.TimesS[0], gain.TimesS[^1], gain.Clock);
        AddSpread("Values", gain.LevelsDb, "dB", ", before reference_dbm is subtracted", "values_db");
        End(gain.Remarks, gain.Clock);
    }

    private void Describe(DelaySamples delay)
    {
        var (count, lost) = (delay.OneWayMs.Count, delay.OneWayMs.Count(double.IsNaN));
        Begin("delay_log", "delay log", delay.Remarks);
        Add("Messages", Show(count), "messages", count);
        Add("Lost", $"{lost} ({Show(Math.Round(100.0 * lost / count, 1))}%)", "lost", lost);
        var halved = delay is { Remarks.Format: "ping" or "fping" or "irtt", Scale: 0.5 } ? ": round trips are halved" : "";
        Add("Scale", $"{Show(delay.Scale)}{halved}", "scale", delay.Scale);
        AddSpread("Delay", [.. delay.OneWayMs.Where(double.IsFinite)], "ms", ", one way", "one_way_ms");
        End(delay.Remarks);
    }

    private void Describe(PacketSamples packets)
    {
        var sizes = packets.Log.SizesBytes;
        Begin("packet_log", "packet log", packets.Remarks);
        Add("Packets", Show(sizes.Count), "packets", sizes.Count);
        AddSpread("Sizes", [.. sizes.Select(bytes => (double)bytes)], "bytes", "", "size_bytes");
        AddSpread("Gaps", [.. packets.Log.GapsMs.Skip(1)], "ms", "", "gap_ms");
        Add("Rate", $"{Show(Math.Round(packets.BitsPerS, 1))} b/s, in a round of {Show(packets.RoundS)} s", "offered_bps",
            Math.Round(packets.BitsPerS, 3));
        End(packets.Remarks);
    }

    private void Describe(CurveSamples curves)
    {
        Begin("curves", "table of error curves", curves.Remarks);
        Add("Points", Show(curves.Points), "points", curves.Points);
        var schemes = new JsonArray();
        foreach (var mcs in curves.Curves.Table)
        {
            double? fromDb = mcs.ThresholdDb(Mcs.TargetBler) is <= CurveSamples.LargestDb and var db ? Math.Round(db, 2) : null;
            table.Row($"MCS {mcs.Number}", $"efficiency {Show(mcs.Efficiency)}, "
                + (fromDb is null ? "always fails" : $"BLER at most {Show(Mcs.TargetBler)} from {Show(fromDb.Value)} dB"));
            schemes.Add(new JsonObject { ["mcs"] = mcs.Number, ["efficiency"] = mcs.Efficiency, ["threshold_db"] = fromDb });
        }

        part["schemes"] = schemes;
        End(curves.Remarks);
    }

    private void Begin(string key, string role, Remarks remarks)
    {
        json[key] = part = [];
        roles.Add(role);
        table.Row();
        if (path is not null)
        {
            Add("File", path, "file", path);
        }

        Add("Format", $"{remarks.Format} ({role})", "file_format", remarks.Format);
        Add("Because", remarks.Sign, "recognised_by", remarks.Sign);
        if (remarks.Columns.Count > 0)
        {
            Add("Columns", string.Join(", ", remarks.Columns.Select(column => $"{column.Key} = \"{column.Value}\"")),
                "columns", new JsonObject(remarks.Columns.Select(column => KeyValuePair.Create(column.Key, (JsonNode?)column.Value))));
        }
    }

    private void End(Remarks remarks, FileClock? clock = null)
    {
        warnings.AddRange(remarks.Doubts);
        List<string> assumed = [.. remarks.Assumed, .. clock?.UtcAssumed == true ? ["times without a zone are in UTC"] : Array.Empty<string>()];
        part["assumed"] = List(assumed);
        assumed.ForEach(what => table.Row("Assumed", what));
        part["skipped"] = List(remarks.Skipped.Select(rows =>
            new JsonObject { ["reason"] = rows.Reason, ["rows"] = rows.Count, ["first_line"] = rows.FirstLine }));
        var skipped = remarks.Skipped.Select(rows => $"{Wording.Count(rows.Count, "row")}, from line {rows.FirstLine}: {rows.Reason}");
        foreach (var rows in skipped.DefaultIfEmpty("nothing"))
        {
            table.Row("Skipped", rows);
        }
    }

    private void AddTime(double firstS, double lastS, FileClock clock)
    {
        // Times of day without a date lie in the first days of the calendar.
        var zero = clock.ZeroTicks is not { } ticks ? null : new DateTime(Math.Abs(ticks)).ToString(
            ticks < 365 * TimeSpan.TicksPerDay ? "HH:mm:ss.FFF" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture);
        Add("Time", $"{Show(firstS)} to {Show(lastS)} s{(zero is null ? "" : $", counted from {zero}")}", "time_s", List(firstS, lastS));
        part["counted_from"] = zero;
        warnings.AddRange(clock.Warnings);
    }

    private void AddSpread(string label, double[] values, string unit, string remark, string key)
    {
        part[key] = null;
        if (values.Length > 0)
        {
            var (min, mean, max) = (values.Min(), Math.Round(values.Average(), 3), values.Max());
            Add(label, $"{Show(min)} to {Show(max)} {unit}, mean {Show(mean)} {unit}{remark}",
                key, new JsonObject { ["min"] = min, ["mean"] = mean, ["max"] = max });
        }
    }

    private void Add(string label, string text, string key, JsonNode value)
    {
        table.Row(label, text);
        part[key] = value;
    }
}
