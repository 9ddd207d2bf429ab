using System.Text.Json;

namespace D2DEmu.Cli;

/// <summary>The distribution of some waiting times, in bins that are each 1% wider than the last.</summary>
internal sealed class Delays
{
    private const double SmallestMs = 0.001, Growth = 1.01;

    // The last bin starts at about five days.
    private readonly long[] bins = new long[2700];
    private double sumMs;

    public long Count { get; private set; }

    public double LastMs { get; private set; }

    public double MaxMs { get; private set; }

    public double MeanMs => sumMs / Count;

    public void Add(double ms)
    {
        bins[BinOf(ms)]++;
        (Count, sumMs, LastMs, MaxMs) = (Count + 1, sumMs + ms, ms, Math.Max(MaxMs, ms));
    }

    /// <summary>Never below the true quantile, and at most 1% above it.</summary>
    public double QuantileMs(double share)
    {
        var (bin, seen) = (0, bins[0]);
        while (seen < share * Count)
        {
            seen += bins[++bin];
        }

        return Math.Min(MaxMs, SmallestMs * Math.Pow(Growth, bin));
    }

    public long CountAbove(double ms) => bins.Skip(BinOf(ms) + 1).Sum();

    public override string ToString() =>
        FormattableString.Invariant($"mean {MeanMs:F2} ms, 99th percentile {QuantileMs(0.99):F2} ms, at most {MaxMs:F2} ms");

    public void Write(Utf8JsonWriter json, string name)
    {
        if (Count == 0)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        json.WriteNumber("mean", Math.Round(MeanMs, 3));
        json.WriteNumber("p50", Math.Round(QuantileMs(0.5), 3));
        json.WriteNumber("p99", Math.Round(QuantileMs(0.99), 3));
        json.WriteNumber("max", Math.Round(MaxMs, 3));
        json.WriteEndObject();
    }

    private int BinOf(double ms) => (int)Math.Min(bins.Length - 1, Math.Ceiling(Math.Log(Math.Max(1, ms / SmallestMs), Growth)));
}
