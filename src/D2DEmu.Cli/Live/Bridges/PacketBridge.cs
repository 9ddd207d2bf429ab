using System.Runtime.InteropServices;

namespace D2DEmu.Cli;

/// <summary>The bridge of a link with traffic. Its datagrams are the link's packets, and each is forwarded when that is delivered.</summary>
/// <param name="queueLength">Datagrams that may wait for the link's next TTI, as they do while it is absent or the run is paused.</param>
internal sealed class PacketBridge(BridgeRoute route, int queueLength) : Bridge(route, queueLength)
{
    private readonly Queue<Datagram> arriving = new();
    private readonly List<int> sizes = [];
    private readonly Dictionary<long, Datagram> byPacket = [];

    public override string Status => Carrier?.Route?.Hop.Format is { } format ? $"MCS {format.Mcs.Number}" : "no block yet";

    /// <summary>The link's <see cref="DatagramFeed"/>. The run then offers these packets, in this order.</summary>
    public ReadOnlySpan<int> TakeArrivals()
    {
        sizes.Clear();
        Queue.MoveTo(arriving);
        foreach (var datagram in arriving)
        {
            sizes.Add(datagram.Payload.Length);
        }

        return CollectionsMarshal.AsSpan(sizes);
    }

    public override void PacketOffered(Link link, in Packet packet)
    {
        if (link == Carrier)
        {
            byPacket[packet.Number] = arriving.Dequeue();
        }
    }

    public override void PacketEnded(Link link, in Packet packet, PacketFate fate)
    {
        if (link != Carrier || !byPacket.Remove(packet.Number, out var datagram))
        {
            return;
        }

        if (fate == PacketFate.Delivered)
        {
            Forward(datagram);
        }
        else
        {
            Drop();
        }
    }
}
