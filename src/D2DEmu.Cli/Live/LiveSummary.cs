using System.Text.Json;

namespace D2DEmu.Cli;

/// <summary>What a console run measured of the wall clock, beside the usual results: its lag and its bridges.</summary>
internal static class LiveSummary
{
    public static string Figure(Metric metric, double? value) => Wording.Cells(new Estimate(value, null, null), metric.IsShare)[0];

    public static TextTable Pace(LiveRun live)
    {
        var table = new TextTable("ll");
        if (live.Pacer.Lag.Count > 0)
        {
            table.Row("Lag", live.Pacer.Lag.ToString());
        }

        foreach (var bridge in live.Bridges)
        {
            bridge.Describe(table);
        }

        return table;
    }

    public static void Write(LiveRun live, Utf8JsonWriter json)
    {
        json.WriteStartObject("console");
        json.WriteNumber("end_ms", live.NowMs);
        json.WriteNumber("paced_ttis", live.Pacer.Lag.Count);
        live.Pacer.Lag.Write(json, "lag_ms");
        json.WriteObjects("bridges", live.Bridges, bridge => bridge.Write(json));
        json.WriteEndObject();
    }
}
