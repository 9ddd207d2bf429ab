using System.Buffers;
using System.Text;
using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>One JSON object, laid out as summary.json is.</summary>
internal static class JsonText
{
    public static string Of(Action<Utf8JsonWriter> writeProperties)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            writeProperties(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan) + "\n";
    }

    /// <summary>Writes <c>warnings</c>, which has the texts, and <c>warning_details</c>.</summary>
    public static void WriteWarnings(this Utf8JsonWriter json, IReadOnlyList<Warning> warnings)
    {
        json.WriteArray("warnings", warnings, warning => json.WriteStringValue(warning.Text));
        json.WriteObjects("warning_details", warnings, warning =>
        {
            json.WriteString("code", warning.Code);
            json.WriteArray("keys", warning.Keys, json.WriteStringValue);
            json.WriteString("text", warning.Text);
        });
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        items.ToList().ForEach(write);
        json.WriteEndArray();
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties) =>
        json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        });
}
