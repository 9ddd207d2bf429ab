using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>What a link's blocks have done over some TTIs.</summary>
internal struct BlockTotals
{
    public long Transmissions, FirstTransmissions, FirstFailures;

    /// <summary>TTIs in which the link had a power and bits, but no free HARQ process.</summary>
    public long StalledTtis;

    /// <summary>Bits of decoded blocks, under <c>full-buffer</c> only.</summary>
    public long FullBufferBits;

    /// <summary>Σ power over its transmissions.</summary>
    public double PowerMw;
}

/// <summary>The data of one link: its source of packets, and the HARQ nodes at its two ends.</summary>
internal sealed class PacketLink
{
    /// <summary>Since the statistics last took them.</summary>
    internal BlockTotals Totals;

    private readonly Replication run;
    private readonly Link link;
    private readonly Draws trafficDraws;
    private readonly DatagramFeed? datagrams;
    private IEnumerator<Arrival>? arrivals;
    private int sourceStartTti, newestProcess, process = HarqTransmitter.NoProcess;
    private long offered;

    public PacketLink(Replication run, Link link, PacketSettings settings)
    {
        this.run = run;
        this.link = link;
        trafficDraws = link.Pair.Draws.For(Purpose.Traffic);
        datagrams = run.Scenario.Parts.Datagrams is { } source && source.Links.Contains(link.Name) ? source.Open(link.Name) : null;
        var hasQueue = datagrams is not null || settings.Traffic != TrafficKind.FullBuffer;
        Tx = new HarqTransmitter(settings, hasQueue ? new PacketQueue(settings.Queue, settings.DeadlineTtis, End) : null);
        Rx = new HarqReceiver(settings.Processes, link.Pair.Draws.For(Purpose.Decoding));
        StartSource();
    }

    public Link Link => link;

    public HarqTransmitter Tx { get; }

    public HarqReceiver Rx { get; }

    public bool IsBridged => datagrams is not null;

    /// <summary>Since the link formed: of delivered packets, or of decoded blocks under <c>full-buffer</c>.</summary>
    public long DeliveredBits { get; private set; }

    /// <summary>That of its newest block; null before the first.</summary>
    public BlockFormat? Format => Tx[newestProcess].Format;

    /// <summary>An event has changed the settings.</summary>
    public void Configure(PacketSettings next)
    {
        var isSameSource = next.PeriodMs == Tx.Settings.PeriodMs && next.SizeBytes == Tx.Settings.SizeBytes;
        Tx.Configure(next);
        if (!isSameSource && next.Traffic != TrafficKind.Log)
        {
            StartSource();
        }
    }

    /// <summary>Queues the packets that arrive in this TTI.</summary>
    public void TakeArrivals(int now)
    {
        foreach (var bytes in datagrams is null ? [] : datagrams(now))
        {
            Offer(bytes, now);
        }

        for (; arrivals?.Current.AfterMs < (now + 1 - sourceStartTti) * Tx.Settings.TtiMs; arrivals.MoveNext())
        {
            Offer(arrivals.Current.Bytes, now);
        }
    }

    /// <summary>Sends a block if the scheme has picked a power and there is one to send.</summary>
    /// <returns>The power that goes on the air.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Send(float powerMw, int now)
    {
        process = powerMw > 0 ? Tx.Send(powerMw, now) : HarqTransmitter.NoProcess;
        if (process == HarqTransmitter.NoProcess)
        {
            Totals.StalledTtis += powerMw > 0 && Tx.IsStalled ? 1 : 0;
            return 0;
        }

        newestProcess = process;
        Totals.Transmissions++;
        Totals.PowerMw += powerMw;
        return powerMw;
    }

    /// <summary>Decodes the block that was sent in this TTI, if any, and settles the fates of packets.</summary>
    /// <returns>The receiver's answer, if it gives one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public HarqAnswer? Receive(RadioChannel channel, int now)
    {
        HarqAnswer? answer = null;
        if (process != HarqTransmitter.NoProcess)
        {
            ref readonly var block = ref Tx[process];
            var reception = Rx.Receive(process, block, channel.Pairs.Sinr[link.Slot], channel.KnownGain(link.Slot), now);
            Settle(block, reception);
            answer = Tx.Settings.IsBlind ? null : new HarqAnswer(process, reception != Reception.Undecoded);
        }

        Tx.Queue?.Expire(now);
        return answer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(in Block block, Reception reception)
    {
        Totals.FirstTransmissions += block.IsFirst ? 1 : 0;
        Totals.FirstFailures += block.IsFirst && reception == Reception.Undecoded ? 1 : 0;
        switch (reception)
        {
            case Reception.Decoded when Tx.Queue is null:
                Totals.FullBufferBits += block.Format.Bits;
                DeliveredBits += block.Format.Bits;
                break;
            case Reception.Decoded:
                Tx.Queue.OnDecoded(block.Packets);
                break;
            case Reception.Undecoded when block.IsLast:
                Tx.Queue?.OnFailed(block.Packets);
                break;
        }
    }

    private void StartSource()
    {
        if (Tx.Queue is not null && datagrams is null)
        {
            sourceStartTti = run.Now;
            arrivals = Traffic.Of(Tx.Settings, trafficDraws.For(run.Now)).GetEnumerator();
            arrivals.MoveNext();
        }
    }

    private void Offer(int bytes, int now)
    {
        var packet = new Packet(offered++, now, bytes, link.TxAddress.Counted);
        foreach (var observer in run.Observers)
        {
            observer.PacketOffered(link, packet);
        }

        Tx.Queue!.Offer(packet);
    }

    private void End(Packet packet, PacketFate fate)
    {
        DeliveredBits += fate == PacketFate.Delivered ? packet.Bits : 0;
        foreach (var observer in run.Observers)
        {
            observer.PacketEnded(link, packet, fate);
        }
    }
}
