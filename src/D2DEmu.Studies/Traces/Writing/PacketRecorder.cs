namespace D2DEmu.Studies;

/// <summary>Records each link's packets by period, a bridge's datagrams and, for the links whose every TTI is wanted, each packet.</summary>
internal sealed class PacketRecorder(IRunView run, RowBatch batch, TraceWriter writer)
{
    public static double[] Cells(LinkPackets? packets) => packets is { } sums
        ? [sums.Bits, sums.Delivered, sums.Lost, sums.LatencySumMs]
        : [double.NaN, double.NaN, double.NaN, double.NaN];

    public void Offered(Link link, in Packet packet)
    {
        if (link.Route!.IsBridged)
        {
            batch[TraceSchema.Datagrams].Add(run.Index, run.Timing.MsAt(packet.ArrivalTti)).Add(link.Name).Add(packet.Bytes);
        }
    }

    public void Ended(Link link, in Packet packet, PacketFate fate)
    {
        if (writer.Samples(link.Name))
        {
            // A full queue and a release strike at the start of a TTI, and the other fates at its end.
            var afterTtis = packet.LatencyTtis(run.Now) - (fate is PacketFate.LostQueue or PacketFate.LostRelease ? 1 : 0);
            batch[TraceSchema.PacketRows].Add(run.Index, run.Timing.MsAt(packet.ArrivalTti), link.Id, packet.Number, packet.Bytes,
                (int)fate, fate == PacketFate.Pending ? double.NaN : run.Timing.MsAt(afterTtis), packet.Counted ? 1 : 0);
        }
    }

    public void ClosePeriod(Period period)
    {
        foreach (var (id, sums) in period.LinkPackets)
        {
            batch[TraceSchema.LinkPacketRows].Add(run.Index, run.Timing.MsAt(period.StartTti), id).Add(Cells(sums));
        }
    }

    /// <summary>After the last TTI.</summary>
    public void AddPending()
    {
        foreach (var link in run.Links)
        {
            foreach (var packet in link.Route?.Packets?.Pending() ?? [])
            {
                Ended(link, packet, PacketFate.Pending);
            }
        }
    }
}
