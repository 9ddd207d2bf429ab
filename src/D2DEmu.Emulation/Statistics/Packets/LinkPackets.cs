namespace D2DEmu.Emulation.Statistics;

/// <summary>One link's packets after warm-up, also while it is in the guard ring.</summary>
/// <param name="Bits">Of delivered packets, or of decoded blocks under <c>full-buffer</c>.</param>
/// <param name="Delivered">Packets.</param>
/// <param name="Lost">Packets, to any cause.</param>
/// <param name="LatencySumMs">The summed latency of the delivered packets.</param>
internal record struct LinkPackets(long Bits, long Delivered, long Lost, double LatencySumMs)
{
    public readonly double? Delivery => Delivered + Lost > 0 ? (double)Delivered / (Delivered + Lost) : null;

    public readonly double? LatencyMs => Delivered > 0 ? LatencySumMs / Delivered : null;

    public static LinkPackets operator +(LinkPackets one, LinkPackets other) =>
        new(one.Bits + other.Bits, one.Delivered + other.Delivered, one.Lost + other.Lost, one.LatencySumMs + other.LatencySumMs);
}
