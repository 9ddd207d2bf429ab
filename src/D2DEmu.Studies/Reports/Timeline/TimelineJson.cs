using System.Buffers;
using System.Text;
using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>
/// Timeline as the page's scripts read it: flat arrays of whole numbers, with places in hundredths of the map's pixels and levels in
/// tenths of a dB. The writer escapes &lt; and &amp;, so a name cannot end the element that holds it.
/// </summary>
internal sealed class TimelineJson(Utf8JsonWriter json, MapSvg map)
{
    // An SINR is infinite where there is neither noise nor interference.
    private const double MostDb = 150;

    private readonly Words names = new(), messages = new();

    public static string Write(Timeline timeline, MapSvg map, Timing timing, IEnumerable<ChartEvent> eventsMs)
    {
        var bytes = new ArrayBufferWriter<byte>(1 << 20);
        using (var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { SkipValidation = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("ttiMs", timing.TtiMs);
            json.WriteBoolean("hasEveryTti", timeline.Caveat is null);
            json.WriteNumber("mostMessages", LinkCloseUp.MostMessages);
            json.WriteNumber("metresPerPixel", 1 / map.PixelsPerM);
            new TimelineJson(json, map).Write(timeline, eventsMs);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private void Write(Timeline timeline, IEnumerable<ChartEvent> eventsMs)
    {
        json.WriteObjects("events", eventsMs, mark =>
        {
            json.WriteNumber("ms", mark.X);
            json.WriteString("label", mark.Label);
        });
        json.WriteObjects("frames", timeline.Map.Frames, Frame);
        json.WriteObjects("histories", timeline.Histories, History);
        json.WriteArray("names", names.All, name => json.WriteStringValue(Printable.Of(name)));
        json.WriteArray("messages", messages.All, json.WriteStringValue);
        json.WriteArray("states", Enum.GetValues<LinkState>().Select(state => Choice.Word(state)), json.WriteStringValue);
        json.WriteArray("colours", MapMarks.Colours, json.WriteStringValue);
        json.WriteObjects("marks", map.Marks.All, mark =>
        {
            json.WriteString("label", mark.Label);
            json.WriteString("path", mark.Path);
            json.WriteBoolean("filled", mark.IsFilled);
        });
    }

    private void Frame(MapFrame frame)
    {
        json.WriteNumber("tti", frame.Tti);
        json.WriteArray("links", frame.Links, link =>
        {
            json.WriteNumberValue(names.IndexOf(link.Name));
            Place(link.Tx);
            Place(link.Rx);
            json.WriteNumberValue(link.Resource);
            json.WriteNumberValue((int)link.State);
            json.WriteNumberValue(MapMarks.IndexOf(link));
            json.WriteNumberValue(link.InCell ? 1 : 0);
        });
        json.WriteArray("relays", frame.Links.Index().Where(link => map.RelayOf(link.Item) is not null), link =>
        {
            json.WriteNumberValue(link.Index);
            Place(map.RelayOf(link.Item)!.Value);
        });
        json.WriteArray("cues", frame.Cues, cue =>
        {
            Place(cue.At);
            json.WriteNumberValue(cue.Resource);
        });
    }

    private void History(LinkHistory history)
    {
        json.WriteString("name", Printable.Of(history.Name));
        json.WriteNumber("from", history.FormedTti);
        json.WriteNumber("ttis", history.Ttis);
        json.WriteNumber("spanTtis", history.SpanTtis);
        json.WriteArray("spans", history.Spans, span =>
        {
            Level(span.LeastMw, span.IsSilent);
            Level(span.MostMw, span.IsSilent);
            Level(span.LeastSinr, span.IsSilent);
            Level(span.MostSinr, span.IsSilent);
            Level(span.Target);
        });
        json.WriteObjects("closeUps", history.CloseUps.Values.Where(part => part.Ttis.Count > 0), CloseUp);
    }

    private void CloseUp(LinkCloseUp part)
    {
        json.WriteNumber("from", part.FirstTti);
        json.WriteArray("ttis", part.Ttis, tti =>
        {
            Level(tti.MostMw, tti.IsSilent);
            Level(tti.MostSinr, tti.IsSilent);
            Level(tti.Target);
        });
        json.WriteArray("messages", part.Messages, message =>
        {
            json.WriteNumberValue(messages.IndexOf(message));
            json.WriteNumberValue(message.SentTti - part.FirstTti);
            json.WriteNumberValue(message.EndTti - message.SentTti);
        });
    }

    private void Place(Point at)
    {
        var (x, y) = map.PixelOf(at);
        json.WriteNumberValue((long)Math.Round(100 * x));
        json.WriteNumberValue((long)Math.Round(100 * y));
    }

    private void Level(float ratio, bool isSilent = false)
    {
        if (isSilent || float.IsNaN(ratio))
        {
            json.WriteNullValue();
        }
        else
        {
            json.WriteNumberValue((long)Math.Round(10 * Math.Clamp(10 * Math.Log10(ratio), -MostDb, MostDb)));
        }
    }

    /// <summary>Strings that are written once, and referred to by number.</summary>
    private sealed class Words
    {
        private readonly Dictionary<string, int> indexOf = [];
        private readonly Dictionary<int, int> indexOfMessage = [];

        public List<string> All { get; } = [];

        public int IndexOf(string word)
        {
            if (!indexOf.TryGetValue(word, out var index))
            {
                indexOf[word] = index = All.Count;
                All.Add(word);
            }

            return index;
        }

        /// <summary>"kind from to fate". The ends are enb, tx and rx, which their first letters tell apart.</summary>
        public int IndexOf(in LinkMessage message)
        {
            var key = ((int)message.Kind << 24) | (message.From[0] << 16) | (message.To[0] << 8) | (message.IsLost ? 1 : 0);
            return indexOfMessage.TryGetValue(key, out var index) ? index
                : indexOfMessage[key] =
                    IndexOf($"{Choice.Word(message.Kind)} {message.From} {message.To} {(message.IsLost ? "lost" : "delivered")}");
        }
    }
}
