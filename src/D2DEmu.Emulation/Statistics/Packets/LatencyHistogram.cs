using System.Numerics;

namespace D2DEmu.Emulation.Statistics;

/// <summary>
/// Delivered packets by latency in TTIs. A latency is exact below 256, and above keeps eight binary digits, which rounds down by less
/// than 0.8%. A histogram never changes, so tallies can share one.
/// </summary>
internal sealed class LatencyHistogram
{
    private const int Digits = 8;

    private readonly (int Ttis, long Packets)[] bins;

    private LatencyHistogram((int Ttis, long Packets)[] bins)
    {
        this.bins = bins;
        Packets = bins.Aggregate(0L, (sum, bin) => sum + bin.Packets);
    }

    public static LatencyHistogram Empty { get; } = new([]);

    /// <summary>The bins that hold a packet, by rising latency.</summary>
    public IReadOnlyList<(int Ttis, long Packets)> Bins => bins;

    public long Packets { get; }

    public static int BinOf(int ttis)
    {
        var dropped = Math.Max(0, BitOperations.Log2((uint)ttis) + 1 - Digits);
        return ttis >> dropped << dropped;
    }

    /// <summary>From bins that each stand once, in any order.</summary>
    public static LatencyHistogram Of(IEnumerable<(int Ttis, long Packets)> bins) => new([.. bins.Order()]);

    /// <summary>The reverse of <see cref="ToNumbers"/>; null if that method cannot have written these numbers.</summary>
    public static LatencyHistogram? FromNumbers(IReadOnlyList<long> numbers)
    {
        var pairs = numbers.Chunk(2).ToList();
        return pairs.TrueForAll(pair => pair is [> 0 and <= int.MaxValue, > 0 and < 1L << 50])
            && pairs.Zip(pairs.Skip(1)).All(step => step.First[0] < step.Second[0])
            ? new LatencyHistogram([.. pairs.Select(pair => ((int)pair[0], pair[1]))])
            : null;
    }

    /// <summary>Each bin's TTIs and packets in turn, for storing.</summary>
    public long[] ToNumbers() => [.. bins.SelectMany(bin => (long[])[bin.Ttis, bin.Packets])];

    public LatencyHistogram Plus(LatencyHistogram other)
    {
        if (Packets == 0 || other.Packets == 0)
        {
            return Packets == 0 ? other : this;
        }

        var merged = new List<(int Ttis, long Packets)>(bins.Length);
        var next = 0;
        foreach (var (ttis, packets) in bins)
        {
            while (next < other.bins.Length && other.bins[next].Ttis < ttis)
            {
                merged.Add(other.bins[next++]);
            }

            merged.Add((ttis, packets + (next < other.bins.Length && other.bins[next].Ttis == ttis ? other.bins[next++].Packets : 0)));
        }

        return new LatencyHistogram([.. merged, .. other.bins.AsSpan(next)]);
    }

    /// <summary>The least latency that this share of the packets do not exceed; NaN without packets.</summary>
    public double Quantile(double share)
    {
        var soFar = 0L;
        foreach (var (ttis, packets) in bins)
        {
            soFar += packets;
            if ((double)soFar / Packets >= Math.Min(share, 1))
            {
                return ttis;
            }
        }

        return double.NaN;
    }

    public long PacketsUpTo(double ttis) => bins.TakeWhile(bin => bin.Ttis <= ttis).Sum(bin => bin.Packets);
}
