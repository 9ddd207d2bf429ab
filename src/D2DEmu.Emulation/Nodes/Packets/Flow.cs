namespace D2DEmu.Emulation.Nodes;

/// <summary>The data that one sender has for one recipient. A <see cref="Hop"/> takes the bits in blocks, and reports each fate.</summary>
internal abstract class Flow
{
    /// <summary>Whether bits wait to be put into a block.</summary>
    public bool HasBits { get; protected set; }

    /// <summary>Since the flow began.</summary>
    public long DeliveredBits { get; protected set; }

    /// <summary>The part of <see cref="DeliveredBits"/> that an eNB delivered.</summary>
    public long RelayedBits { get; protected set; }

    /// <summary>While the flow goes through an eNB, the TTIs from its decoding there to its delivery. Otherwise null.</summary>
    public int? WayDownTtis { get; set; }

    /// <summary>Takes up to this many bits from the head, for a new block.</summary>
    public abstract Payload Fill(long bits);

    /// <summary>A block has been decoded for the first time.</summary>
    public abstract void OnDecoded(in Payload payload, int now);

    /// <summary>A block has had its last transmission undecoded.</summary>
    public abstract void OnFailed(in Payload payload);
}

/// <summary><c>full-buffer</c>: there are always bits, and they belong to no packet.</summary>
internal sealed class FullBuffer : Flow
{
    public FullBuffer() => HasBits = true;

    public override Payload Fill(long bits) => new(0, 0, bits, 0);

    public override void OnDecoded(in Payload payload, int now)
    {
        DeliveredBits += payload.FirstBits;
        RelayedBits += WayDownTtis is null ? 0 : payload.FirstBits;
    }

    public override void OnFailed(in Payload payload)
    {
    }
}

/// <summary>What a block carries: parts of a first and a last packet, and whole packets between them.</summary>
/// <param name="First">The first packet's place in its <see cref="PacketFlow"/>.</param>
/// <param name="End">The place after the last packet.</param>
internal readonly record struct Payload(long First, long End, long FirstBits, long LastBits);
