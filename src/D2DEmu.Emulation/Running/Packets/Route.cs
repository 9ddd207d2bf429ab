using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>The way of one link's data: from its source into a flow, and over the sidelink's hop or through the eNB.</summary>
internal sealed class Route
{
    private readonly Replication run;
    private readonly Draws trafficDraws;
    private readonly DatagramFeed? datagrams;
    private IEnumerator<Arrival>? arrivals;
    private RelayTiming timing;
    private int sourceStartTti, requestAnsweredAt;
    private long offered;

    public Route(Replication run, Link link, PacketSettings settings, RelayTiming timing)
    {
        this.run = run;
        this.timing = timing;
        Link = link;
        trafficDraws = link.Pair.Draws.For(Purpose.Traffic);
        datagrams = run.Scenario.Parts.Datagrams is { } source && source.Links.Contains(link.Name) ? source.Open(link.Name) : null;
        Packets = IsBridged || settings.Traffic != TrafficKind.FullBuffer ? new PacketFlow(settings.Queue, settings.DeadlineTtis, End) : null;
        Flow = Packets ?? (Flow)new FullBuffer();
        Sidelink = new Hop(settings, Flow, link.Pair.Draws.For(Purpose.Decoding));
        StartSource();
    }

    public Link Link { get; }

    public Flow Flow { get; }

    /// <summary>The flow, if it has packets; null under <c>full-buffer</c>.</summary>
    public PacketFlow? Packets { get; }

    public Hop Sidelink { get; }

    /// <summary>The hop to the eNB; null until the pair has first gone through it.</summary>
    public Hop? Uplink { get; private set; }

    /// <summary>The hop that takes the flow's bits at present.</summary>
    public Hop Hop => Flow.WayDownTtis is null ? Sidelink : Uplink!;

    public bool IsBridged => datagrams is not null;

    private PacketSettings Settings => Sidelink.Tx.Settings;

    /// <summary>An event has changed the settings.</summary>
    public void Configure(PacketSettings next, RelayTiming nextTiming)
    {
        timing = nextTiming;
        Flow.WayDownTtis = Flow.WayDownTtis is null ? null : timing.WayDownTtis;
        Uplink?.Tx.Configure(next.OnUplink.Value);
        var isSameSource = next.PeriodMs == Settings.PeriodMs && next.SizeBytes == Settings.SizeBytes;
        Sidelink.Tx.Configure(next);
        if (!isSameSource && next.Traffic != TrafficKind.Log)
        {
            StartSource();
        }
    }

    /// <summary>Changes over to the other hop. Bits that are not yet decoded go back to the head of the flow.</summary>
    public void Switch(bool throughEnb, int now)
    {
        if (throughEnb != Flow.WayDownTtis is not null)
        {
            Hop.Tx.DropBlocks(now);
            Packets?.TakeBackBlocks();
            Uplink ??= new Hop(Settings.OnUplink.Value, Flow, Link.Pair.Draws.For(Purpose.UplinkDecoding));
            Flow.WayDownTtis = throughEnb ? timing.WayDownTtis : null;
            requestAnsweredAt = now;
        }
    }

    /// <summary>Whether a relayed pair has a block to send, and the eNB knows of it.</summary>
    public bool IsReadyForTurn(int now) => now >= requestAnsweredAt && (Flow.HasBits || Uplink!.Tx.HasBlockToSend);

    /// <summary>Offers the flow the packets that arrive in this TTI.</summary>
    public void TakeArrivals(int now)
    {
        foreach (var bytes in datagrams is null ? [] : datagrams(now))
        {
            Offer(bytes, now);
        }

        for (; arrivals?.Current.AfterMs < (now + 1 - sourceStartTti) * Settings.TtiMs; arrivals.MoveNext())
        {
            Offer(arrivals.Current.Bytes, now);
        }
    }

    private void StartSource()
    {
        if (Packets is not null && !IsBridged)
        {
            sourceStartTti = run.Now;
            arrivals = Traffic.Of(Settings, trafficDraws.For(run.Now), run.Now * Settings.TtiMs).GetEnumerator();
            arrivals.MoveNext();
        }
    }

    private void Offer(int bytes, int now)
    {
        var packet = new Packet(offered++, now, bytes, Link.TxAddress.Counted);
        foreach (var observer in run.Observers)
        {
            observer.PacketOffered(Link, packet);
        }

        if (Link.IsRelayed && !Flow.HasBits && Uplink!.Tx.BlocksOut == 0)
        {
            requestAnsweredAt = now + timing.RequestTtis;
        }

        Packets!.Offer(packet);
    }

    private void End(Packet packet, PacketFate fate)
    {
        foreach (var observer in run.Observers)
        {
            observer.PacketEnded(Link, packet, fate);
        }
    }
}
