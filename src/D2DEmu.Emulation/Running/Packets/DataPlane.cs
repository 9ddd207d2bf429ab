using System.Runtime.InteropServices;
using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Running;

/// <summary>The stages of a TTI that move packets, for every link that has traffic.</summary>
internal sealed class DataPlane : RunPart
{
    private readonly Replication run;
    private readonly Handler<HarqAnswer> sendAnswer;

    // Every route, and the routes that have packets and not just bits.
    private readonly List<Route> routes = [], queued = [];
    private PacketSettings? common;
    private Dictionary<string, PacketSettings?> listed = [];
    private RelayTiming timing;
    private bool anyReleased;

    public DataPlane(Replication run)
    {
        this.run = run;

        // Under ideal signaling an answer is simply known by the next TTI.
        sendAnswer = OnAnswer;
        if (run.Scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol)
        {
            // An answer that does not come counts as a NACK.
            var medium = (DelayMedium<HarqAnswer>)run.Plane.Open<HarqAnswer>(OnAnswer, stream => new DelayMedium<HarqAnswer>(
                stream, run.Plane.ChannelOf(MessageKind.Harq), (Address to, in HarqAnswer lost, int now) =>
                    OnAnswer(to, lost with { IsAck = false }, now))).Medium;
            sendAnswer = (Address to, in HarqAnswer answer, int now) => medium.Carry(new(to, now, to.Counted, answer), now);
        }
    }

    public override void Configure(Scenario scenario)
    {
        common = SettingsOf(scenario);
        timing = new RelayTiming(scenario);
        listed = scenario.Parts.Links.Where(link => link.Packets.Count > 0)
            .ToDictionary(link => link.Name, link => SettingsOf(scenario.With(link.Packets)));
        foreach (var route in Live(routes))
        {
            route.Configure(listed.GetValueOrDefault(route.Link.Name, common)!, timing);
        }
    }

    public Route? NewRoute(Link link) =>
        listed.GetValueOrDefault(link.Name, common) is { } settings ? new Route(run, link, settings, timing) : null;

    public override void Changed(Link link) => link.Route?.Switch(run.Rules.Modes.Relays && link.State == LinkState.Cellular, run.Now);

    public override void Formed(Link link)
    {
        if (link.Route is { } route)
        {
            routes.Add(route);
            queued.AddRange(route.Packets is null ? [] : [route]);
        }
    }

    public override void Released(Link link)
    {
        link.Route?.Packets?.Release();
        anyReleased = true;
    }

    public void QueueArrivals(int now)
    {
        foreach (var route in Live(queued))
        {
            route.TakeArrivals(now);
        }
    }

    /// <summary>Each link that has a power sends a block. One that has no block falls silent, and interferes with nobody.</summary>
    public void SendBlocks(int now)
    {
        var powersMw = run.World.Channel.Pairs.PowerMw;
        foreach (var route in Live(routes))
        {
            powersMw[route.Link.Slot] = route.Sidelink.Send(powersMw[route.Link.Slot], now);
        }
    }

    /// <summary>Once SINRs are known, each receiver decodes and, unless HARQ is blind, answers.</summary>
    public void DecodeBlocks(int now)
    {
        var channel = run.World.Channel;
        foreach (var route in Live(routes))
        {
            var (hop, link) = (route.Sidelink, route.Link);
            if (hop.IsSending && hop.Receive(channel.Pairs.Sinr[link.Slot], channel.KnownGain(link.Slot), now) is var answer
                && !hop.Tx.Settings.IsBlind)
            {
                sendAnswer(link.TxAddress, answer, now);
            }
        }
    }

    /// <summary>Delivers the packets that have come down from an eNB, and drops those that can no longer be in time.</summary>
    public void SettlePackets(int now)
    {
        foreach (var route in Live(queued))
        {
            route.Packets!.DeliverRelayed(now);
            route.Packets.Expire(now);
        }
    }

    private static PacketSettings? SettingsOf(Scenario scenario) =>
        scenario.Get(PacketKeys.Traffic) == TrafficKind.None ? null : new PacketSettings(scenario);

    private static void OnAnswer(Address to, in HarqAnswer answer, int now) => to.Link.Route!.Sidelink.Tx.OnAnswer(answer);

    private ReadOnlySpan<Route> Live(List<Route> list)
    {
        if (anyReleased)
        {
            routes.RemoveAll(route => route.Link.Pair.Released);
            queued.RemoveAll(route => route.Link.Pair.Released);
            anyReleased = false;
        }

        return CollectionsMarshal.AsSpan(list);
    }
}
