using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>The branch of <c>d2demu check</c> for traces.</summary>
internal static class TraceCheck
{
    public static bool Claims(Invocation call, string name) => Trace.Claims(PathOf(call, name));

    /// <summary>Opens the trace that the user named, and refuses it if <c>check</c> would.</summary>
    public static Trace Open(Invocation call, string name) => Open(call, name, trace => TraceAudit.Of(trace, call.Cancellation));

    /// <summary>The same without summing up its results, which the replay is about to do.</summary>
    public static Trace OpenToReplay(Invocation call, string name) =>
        Open(call, name, trace => TraceAudit.CheckAllButResults(trace, call.Cancellation));

    public static int Run(Invocation call, string name)
    {
        using var trace = Trace.Open(PathOf(call, name), name);
        var results = TraceAudit.Of(trace, call.Cancellation);
        var scenario = RecordedRun.Of(trace).Scenario;
        var rows = TraceExport.Names.Select(table => (Table: table, Count: TraceExport.Count(trace, table))).ToList();
        call.Log.Warn(results.WarningDetails);
        if (call.Json)
        {
            call.Out.Write(JsonText.Of(json =>
            {
                json.WriteNumber("format", Summary.Format);
                json.WriteStartObject("trace");
                json.WriteNumber("format", TraceSchema.Format);
                json.WriteString("version", trace.Version);
                json.WriteString("level", Choice.Word(trace.Level));
                json.WriteBoolean("partial", trace.IsPartial);
                json.WriteNumber("replications", trace.Replications.Count);
                json.WriteNumber("end_ms", trace.Timing.MsAt(trace.EndTti));
                json.WriteString("digest", results.Digest);
                json.WriteStartObject("rows");
                rows.ForEach(entry => json.WriteNumber(entry.Table, entry.Count));
                json.WriteEndObject();
                json.WriteEndObject();
                json.WriteWarnings(results.WarningDetails);
            }));
            return ExitCode.Done;
        }

        call.Out.Write(
            $"{Terminal.Harmless(name)} is a {(trace.IsPartial ? "partial" : "whole")} trace of format {TraceSchema.Format}.\n\n");
        new TextTable("ll")
            .Row("Recorded", $"by d2demu {trace.Version}, from {trace.ScenarioName ?? "a scenario made in code"}, "
                + $"at the {Choice.Word(trace.Level)} level")
            .Row("Holds",
                $"{Wording.Count(trace.Replications.Count, "replication")}, up to {TomlValue.Show(trace.Timing.MsAt(trace.EndTti))} ms")
            .Row("Powers", trace.Controller is { } controller
                ? $"from the controller {controller}, whose decisions are stored"
                : "from the scheme")
            .Row("Digest", results.Digest)
            .Row().WriteTo(call.Out);
        ScenarioDescription.Write(call.Out, scenario);
        var tables = new TextTable("lr").Row().Row("Table", "rows");
        rows.ForEach(entry => tables.Row(entry.Table, entry.Count.ToString("N0", CultureInfo.InvariantCulture)));
        tables.WriteTo(call.Out);
        return ExitCode.Done;
    }

    private static Trace Open(Invocation call, string name, Action<Trace> audit)
    {
        var trace = Trace.Open(PathOf(call, name), name);
        try
        {
            audit(trace);
            return trace;
        }
        catch
        {
            trace.Dispose();
            throw;
        }
    }

    private static string PathOf(Invocation call, string name) =>
        InputFile.From(name, "the file", new Origin(null, Folder: call.Terminal.Folder)).Path;
}
