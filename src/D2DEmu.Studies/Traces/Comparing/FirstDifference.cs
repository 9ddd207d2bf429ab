using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>The first stretch of time in which two runs differ.</summary>
/// <param name="FromMs">They agree up to here.</param>
/// <param name="ToMs">They differ by here.</param>
/// <param name="What">What differs, as the subject of a sentence.</param>
internal sealed record FirstDifference(int Replication, double FromMs, double ToMs, string What)
{
    public const string Radio = "powers or SINRs";

    /// <summary>The first link that differs, where both traces hold its every TTI.</summary>
    public SampleDifference? Sample { get; init; }

    public static FirstDifference InWindow(int replication, int tti, int endTti, Timing timing, string what)
    {
        var start = tti - (tti % timing.WindowTtis);
        return new FirstDifference(replication, timing.MsAt(start), timing.MsAt(Math.Min(endTti, start + timing.WindowTtis)), what);
    }

    public string Describe() =>
        $"the {What} first differ in the window from {TomlValue.Show(FromMs)} to {TomlValue.Show(ToMs)} ms of replication {Replication}.";

    /// <summary>Writes the property <c>first_difference</c>.</summary>
    public static void Write(Utf8JsonWriter json, FirstDifference? difference)
    {
        if (difference is null)
        {
            json.WriteNull("first_difference");
            return;
        }

        json.WriteStartObject("first_difference");
        json.WriteNumber("replication", difference.Replication);
        json.WriteNumber("from_ms", difference.FromMs);
        json.WriteNumber("to_ms", difference.ToMs);
        Summary.WriteNumber(json, "time_ms", difference.Sample?.TimeMs);
        json.WriteString("link", difference.Sample?.Link);
        json.WriteEndObject();
    }
}

/// <summary>A link's power and SINR in one TTI of two runs. The SINR is NaN in silence.</summary>
internal sealed record SampleDifference(double TimeMs, string Link, (double PowerMw, double SinrDb) First,
    (double PowerMw, double SinrDb) Second);
