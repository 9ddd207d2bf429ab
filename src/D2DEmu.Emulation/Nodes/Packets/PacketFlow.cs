namespace D2DEmu.Emulation.Nodes;

/// <summary>
/// A link's packets, from arrival to fate. The flow cuts them into blocks, and knows how many bits each packet still misses.
/// Which packets wait never depends on what was decoded, since the transmitter cannot know that.
/// </summary>
/// <param name="limit">Packets that may wait, the one that is partly sent among them.</param>
/// <param name="deadlineTtis">The longest latency that still counts.</param>
/// <param name="ended">Told of each packet's fate, once.</param>
internal sealed class PacketFlow(int limit, int deadlineTtis, Action<Packet, PacketFate> ended) : Flow
{
    private const int LongQueue = 10;

    // The ring holds the places from oldest up to end. Head is the first packet that has bits waiting.
    private Entry[] ring = new Entry[4];
    private long oldest, head, end;
    private Queue<(long Place, int DueTti)>? atEnb;
    private int busySinceTti;
    private bool hasOverflowed;

    public int WaitingPackets { get; private set; }

    public long WaitingBits { get; private set; }

    public int? OldestWaitingTti => head < end ? At(head).Packet.ArrivalTti : null;

    /// <summary>Bits that went on the air for packets whose deadline came before their last bit had left.</summary>
    public long ExpiredBits { get; private set; }

    /// <summary>Whether the queue is long, was not empty in the later half of the time since a TTI, and met no limit or deadline.</summary>
    public bool IsGrowing(int sinceTti, int now) =>
        WaitingPackets >= LongQueue && busySinceTti - sinceTti <= now - busySinceTti && !hasOverflowed && now - busySinceTti < deadlineTtis;

    /// <summary>The packets that are neither delivered nor lost.</summary>
    public IEnumerable<Packet> Pending()
    {
        for (var place = oldest; place < end; place++)
        {
            if (!At(place).HasEnded)
            {
                yield return At(place).Packet;
            }
        }
    }

    public void Offer(in Packet packet)
    {
        if (WaitingPackets == 0)
        {
            (busySinceTti, hasOverflowed) = (packet.ArrivalTti, false);
        }

        if (WaitingPackets >= limit)
        {
            hasOverflowed = true;
            ended(packet, PacketFate.LostQueue);
            return;
        }

        if (end - oldest == ring.Length)
        {
            // Doubling repeats the ring, which leaves every place where At looks for it.
            ring = [.. ring, .. ring];
        }

        At(end++) = new Entry { Packet = packet, WaitingBits = packet.Bits, MissingBits = packet.Bits, IsWaiting = true };
        WaitingPackets++;
        WaitingBits += packet.Bits;
        HasBits = true;
    }

    public override Payload Fill(long bits)
    {
        var (first, place, firstBits, taken) = (head, head, Math.Min(bits, At(head).WaitingBits), 0L);
        for (; place < end && bits > 0; place++)
        {
            ref var entry = ref At(place);
            taken = Math.Min(bits, entry.WaitingBits);
            bits -= taken;
            WaitingBits -= taken;
            entry.WaitingBits -= taken;
            if (entry.WaitingBits == 0)
            {
                StopWaiting(ref entry);
            }
        }

        return new Payload(first, place, firstBits, taken);
    }

    public override void OnDecoded(in Payload payload, int now)
    {
        for (var place = Math.Max(payload.First, oldest); place < payload.End; place++)
        {
            ref var entry = ref At(place);
            entry.MissingBits -= place == payload.First ? payload.FirstBits : place == payload.End - 1 ? payload.LastBits : entry.MissingBits;
            if (entry.MissingBits > 0 || entry.IsAtEnb)
            {
                continue;
            }

            if (WayDownTtis is { } ttis)
            {
                entry.IsAtEnb = true;
                (atEnb ??= new()).Enqueue((place, now + ttis));
            }
            else
            {
                End(place, PacketFate.Delivered);
            }
        }
    }

    public override void OnFailed(in Payload payload)
    {
        for (var place = Math.Max(payload.First, oldest); place < payload.End; place++)
        {
            if (!At(place).IsAtEnb)
            {
                End(place, PacketFate.LostRadio);
            }
        }
    }

    /// <summary>The hop has dropped its blocks, so every bit that a packet still misses waits again.</summary>
    public void TakeBackBlocks()
    {
        (head, WaitingPackets, WaitingBits) = (end, 0, 0);
        for (var place = end - 1; place >= oldest; place--)
        {
            ref var entry = ref At(place);
            entry.IsWaiting = !entry.HasEnded && !entry.IsAtEnb;
            entry.WaitingBits = entry.IsWaiting ? entry.MissingBits : 0;
            WaitingBits += entry.WaitingBits;
            WaitingPackets += entry.IsWaiting ? 1 : 0;
            head = entry.IsWaiting ? place : head;
        }

        HasBits = head < end;
    }

    /// <summary>At the end of a TTI, delivers the packets whose way down from the eNB ends in it.</summary>
    public void DeliverRelayed(int now)
    {
        while (atEnb is { Count: > 0 } && atEnb.Peek().DueTti <= now)
        {
            if (atEnb.Dequeue().Place is var place && place >= oldest)
            {
                End(place, PacketFate.Delivered);
            }
        }
    }

    /// <summary>At the end of a TTI, drops the packets for which the next TTI would be too late, and forgets finished packets.</summary>
    public void Expire(int now)
    {
        for (; oldest < end; oldest++)
        {
            ref var entry = ref At(oldest);
            if (entry.Packet.LatencyTtis(now) >= deadlineTtis)
            {
                ExpiredBits += entry.HasEnded || entry.WaitingBits == 0 ? 0 : entry.Packet.Bits - entry.WaitingBits;
                End(oldest, PacketFate.LostDeadline);
                WaitingBits -= entry.WaitingBits;
                StopWaiting(ref entry);
            }
            else if (!entry.HasEnded || oldest == head)
            {
                return;
            }
        }
    }

    public void Release()
    {
        for (var place = oldest; place < end; place++)
        {
            End(place, PacketFate.LostRelease);
        }
    }

    private ref Entry At(long place) => ref ring[place & (ring.Length - 1)];

    private void StopWaiting(ref Entry entry)
    {
        WaitingPackets -= entry.IsWaiting ? 1 : 0;
        entry.IsWaiting = false;
        while (head < end && !At(head).IsWaiting)
        {
            head++;
        }

        HasBits = head < end;
    }

    private void End(long place, PacketFate fate)
    {
        ref var entry = ref At(place);
        if (!entry.HasEnded)
        {
            entry.HasEnded = true;
            DeliveredBits += fate == PacketFate.Delivered ? entry.Packet.Bits : 0;
            RelayedBits += fate == PacketFate.Delivered && entry.IsAtEnb ? entry.Packet.Bits : 0;
            ended(entry.Packet, fate);
        }
    }

    private struct Entry
    {
        public Packet Packet;

        /// <summary>Bits that are in no block yet, and bits that are not yet decoded.</summary>
        public long WaitingBits, MissingBits;
        public bool IsWaiting, IsAtEnb, HasEnded;
    }
}
