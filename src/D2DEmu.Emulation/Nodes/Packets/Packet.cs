namespace D2DEmu.Emulation.Nodes;

/// <summary>What became of a packet. The numbers go into traces.</summary>
internal enum PacketFate
{
    Pending,
    Delivered,

    /// <summary>One of the packet's blocks had its last transmission undecoded.</summary>
    LostRadio,
    LostDeadline,

    /// <summary>The packet found the queue full.</summary>
    LostQueue,

    /// <summary>The packet's link was released.</summary>
    LostRelease,
}

/// <param name="Number">Counts a link's packets from 0, in the order of arrival.</param>
/// <param name="ArrivalTti">The packet arrived at the start of this TTI.</param>
/// <param name="Counted">Whether the link counted in the statistics at the arrival. A link in the guard ring does not.</param>
internal readonly record struct Packet(long Number, int ArrivalTti, int Bytes, bool Counted)
{
    public long Bits => 8L * Bytes;

    /// <summary>From the start of the packet's arrival TTI to the end of the TTI now.</summary>
    public int LatencyTtis(int now) => now + 1 - ArrivalTti;
}
