namespace D2DEmu.Emulation.Nodes;

/// <summary>What became of a packet. The numbers go into traces.</summary>
internal enum PacketFate
{
    Pending,
    Delivered,

    /// <summary>One of its blocks had its last transmission undecoded.</summary>
    LostRadio,
    LostDeadline,

    /// <summary>It found the queue full.</summary>
    LostQueue,

    /// <summary>Its link was released.</summary>
    LostRelease,
}

/// <param name="Number">Counts a link's packets from 0, in the order of arrival.</param>
/// <param name="ArrivalTti">It arrived at the start of this TTI.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="Counted">Whether its link counted in the statistics then, which one in the guard ring does not.</param>
internal readonly record struct Packet(long Number, int ArrivalTti, int Bytes, bool Counted)
{
    public long Bits => 8L * Bytes;

    /// <summary>From the start of its TTI to the end of this one.</summary>
    public int LatencyTtis(int now) => now + 1 - ArrivalTti;
}
