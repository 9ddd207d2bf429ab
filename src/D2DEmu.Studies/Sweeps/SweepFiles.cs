using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>The files that a sweep leaves in its folder.</summary>
internal static class SweepFiles
{
    public static void Add(OutputFolder folder, SweepResults results, Metric chosen, Summary summary, bool withReport)
    {
        // First, since it is what marks the other files as a sweep's, should the process die between them.
        folder.Add(ResultFiles.Sweep, output => WriteCsv(new CsvWriter(output), results));
        folder.Add(ResultFiles.Scenario, ScenarioWriter.Write(results.Sweep.Scenario));
        foreach (var file in withReport ? SweepReport.Render(results, chosen, summary) : [])
        {
            folder.Add(file.Name, file.Text);
        }

        folder.Add(ResultFiles.Summary, summary.ToJson());
    }

    public static Summary SummaryOf(SweepResults results, TimeSpan wallTime)
    {
        var digest = new Digest();
        foreach (var row in results.Rows)
        {
            digest.Add(row.Digest);
        }

        var failed = results.Rows.Count(row => row.Failure is not null);
        return new Summary([])
        {
            Digest = digest.Hex,
            Controller = results.Sweep.Algorithm?.Name,
            IsPartial = results.IsPartial || failed > 0,
            Failure = failed > 0 ? $"{failed} of {results.Rows.Count} points failed." : null,
            Warnings = results.Warnings,
            WallTime = wallTime,
            Extra = json => WritePoints(json, results),
        };
    }

    private static void WriteCsv(CsvWriter csv, SweepResults results)
    {
        var sweep = results.Sweep;
        csv.Header([
            .. sweep.Axes.Select(axis => axis.Key),
            .. sweep.Reported.SelectMany(metric => CsvWriter.IntervalColumns(metric.Name)),
            .. sweep.Reported.SelectMany(metric => CsvWriter.IntervalColumns(metric.Name + "_diff")),
            sweep.Sample + "s", "paired",
        ]);
        foreach (var row in results.Rows)
        {
            foreach (var value in row.Point.Values)
            {
                _ = value.Shown is double number ? csv.Exact(number) : csv.Text(value.Label);
            }

            foreach (var estimate in sweep.Reported.Select(row.Of).Concat(sweep.Reported.Select(row.DifferenceIn)))
            {
                csv.Interval(estimate);
            }

            csv.Number(row.Samples).Number(row.IsPaired ? 1 : 0).EndRow();
        }
    }

    private static void WritePoints(Utf8JsonWriter json, SweepResults results)
    {
        json.WriteString("against", results.Sweep.Against?.Key);
        json.WriteObjects("points", results.Rows, row =>
        {
            json.WriteStartObject("values");
            foreach (var value in row.Point.Values)
            {
                json.WritePropertyName(value.Change.Setting.Key);
                json.WriteRawValue(value.Shown is bool || (TomlValue.Number(value.Shown) is { } number && double.IsFinite(number))
                    ? value.Label
                    : JsonSerializer.Serialize(value.Label));
            }

            json.WriteEndObject();
            json.WriteNumber(results.Sweep.Sample + "s", row.Samples);
            json.WriteNumber("baseline", results.Sweep.BaselineOf(row.Point).Index);
            json.WriteBoolean("paired", row.IsPaired);
            json.WriteString("failure", row.Failure);
            Summary.WriteEstimates(json, "metrics",
                results.Sweep.Reported.Select(metric => KeyValuePair.Create(metric.Name, row.Of(metric))));
            Summary.WriteEstimates(json, "differences",
                results.Sweep.Reported.Select(metric => KeyValuePair.Create(metric.Name, row.DifferenceIn(metric))));
        });
    }
}
