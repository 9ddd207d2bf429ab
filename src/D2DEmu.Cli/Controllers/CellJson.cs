using System.Text.Json;

namespace D2DEmu.Cli;

/// <summary>The JSON of a controller at the eNB: what it says in its greeting, what it is shown, and what it answers.</summary>
internal static class CellJson
{
    /// <summary>Null for a controller at the transmitters.</summary>
    /// <exception cref="FormatException">Its message is the rule that the greeting breaks.</exception>
    public static EnbNeeds? NeedsIn(JsonElement greeting)
    {
        var (at, gains, fading) = (Member(greeting, "at"), Member(greeting, "gains"), Member(greeting, "fading"));
        if (at is null || Is(at, "tx"))
        {
            return null;
        }

        return !Is(at, "enb") ? throw new FormatException("Its \"at\" must be \"enb\", or \"tx\" for the transmitters.")
            : fading is { ValueKind: not (JsonValueKind.True or JsonValueKind.False) }
                ? throw new FormatException("Its \"fading\" must be true or false.")
            : new EnbNeeds(gains is null || Is(gains, "cues") ? EnbGains.Cues
                : Is(gains, "all") ? EnbGains.All
                : Is(gains, "none") ? EnbGains.None
                : throw new FormatException("Its \"gains\" must be \"none\", \"cues\" or \"all\"."), fading?.GetBoolean() ?? true);

        static bool Is(JsonElement? value, string word) => value is { ValueKind: JsonValueKind.String } text && text.ValueEquals(word);
    }

    public static void Write(Utf8JsonWriter json, CellView cell)
    {
        json.WriteNumber("replication"u8, cell.Replication);
        json.WriteNumber("site"u8, cell.Site);
        Write(json, "enb_at"u8, cell.At);
        json.WriteNumber("noise_mw"u8, cell.Device.NoiseMw);
        json.WriteNumber("enb_noise_mw"u8, cell.EnbNoiseMw);
        json.WriteNumber("max_power_mw"u8, cell.Device.MaxPowerMw);
        json.WriteNumber("target_sinr"u8, cell.TargetSinr);
        json.WriteNumber("cue_target_sinr"u8, cell.CueTargetSinr);
        json.WriteNumber("headroom"u8, cell.Headroom);
        json.WriteStartArray("cues"u8);
        foreach (var cue in cell.Cues)
        {
            json.WriteStartObject();
            Write(json, "at"u8, cue.At);
            json.WriteNumber("max_power_mw"u8, cue.MaxPowerMw);
            ControllerRequests.Write(json, "gain"u8, cue.Gain);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("links"u8);
        foreach (var link in cell.Links)
        {
            Write(json, link);
        }

        json.WriteEndArray();
    }

    /// <exception cref="FormatException">Its message is the rule that the answer breaks.</exception>
    public static CellDecision DecisionIn(JsonElement answer) => new()
    {
        Resources =
            List(answer, "resources", "whole numbers", item => Number(item) is { } number && number == (int)number ? (int?)number : null),
        PowersMw = List(answer, "powers_mw", "numbers", Number),
        CuePowersMw = List(answer, "cue_powers_mw", "numbers", Number),
        Cellular = List<bool>(answer, "cellular", "true, false",
            item => item.ValueKind is JsonValueKind.True or JsonValueKind.False ? item.GetBoolean() : null),
    };

    private static JsonElement? Member(JsonElement line, string name) =>
        line.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static double? Number(JsonElement item) => item.ValueKind == JsonValueKind.Number ? item.GetDouble() : null;

    private static T?[]? List<T>(JsonElement answer, string name, string items, Func<JsonElement, T?> read)
        where T : struct
    {
        return Member(answer, name) is not { } list ? null
            : list.ValueKind != JsonValueKind.Array ? throw Wrong()
            : [.. list.EnumerateArray().Select(item => item.ValueKind == JsonValueKind.Null ? (T?)null : read(item) ?? throw Wrong())];

        FormatException Wrong() => new($"Its \"{name}\" must be a list of {items} and nulls.");
    }

    private static void Write(Utf8JsonWriter json, LinkView link)
    {
        json.WriteStartObject();
        json.WriteNumber("id"u8, link.Id);
        json.WriteString("name"u8, link.Name);
        json.WritePropertyName("in_cell"u8);
        json.WriteRawValue(link.InCell is not { } inCell ? "null"u8 : inCell ? "true"u8 : "false"u8, skipInputValidation: true);
        json.WriteBoolean("cellular"u8, link.IsCellular);
        Write(json, "tx"u8, link.Tx);
        Write(json, "rx"u8, link.Rx);
        json.WriteNumber("resource"u8, link.Resource);
        json.WriteNumber("age_ms"u8, link.AgeMs);
        Write(json, "gain"u8, link.Gain);
        Write(json, "to_enb"u8, link.ToEnb);
        Write(json, "from_cues"u8, link.FromCues);
        if (link.Measured is { Needs.Gains: EnbGains.All, Bands: var bands })
        {
            json.WriteStartArray("from_links"u8);
            for (var band = 0; band < bands; band++)
            {
                WriteList(json, link.FromLinks(band));
            }

            json.WriteEndArray();
        }
        else
        {
            json.WriteNull("from_links"u8);
        }

        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, ReadOnlySpan<byte> name, (double X, double Y)? position)
    {
        if (position is var (x, y))
        {
            json.WriteStartArray(name);
            json.WriteNumberValue(x);
            json.WriteNumberValue(y);
            json.WriteEndArray();
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private static void Write(Utf8JsonWriter json, ReadOnlySpan<byte> name, ReadOnlySpan<float> gains)
    {
        if (gains.IsEmpty)
        {
            json.WriteNull(name);
            return;
        }

        json.WritePropertyName(name);
        WriteList(json, gains);
    }

    // As doubles, so that a program reads the very numbers that a built-in scheme has.
    private static void WriteList(Utf8JsonWriter json, ReadOnlySpan<float> gains)
    {
        json.WriteStartArray();
        foreach (var gain in gains)
        {
            json.WriteNumberValue((double)Math.Min(gain, float.MaxValue));
        }

        json.WriteEndArray();
    }
}
