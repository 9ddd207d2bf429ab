using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using SimSharp;

namespace D2DEmu.Emulation.Running;

/// <summary>What the eNBs hear and send: location updates, grants and broadcasts. <see cref="EnbCommands"/> has the rest.</summary>
internal sealed class EnbSignaling
{
    private readonly Replication run;
    private readonly MessageStream<Broadcast> broadcasts;
    private readonly MessageStream<Grant> grants;

    // By site, the devices that listen to the eNB, and when the eNB broadcasts.
    private readonly List<Address>[] audiences;
    private readonly Periodic[] broadcastTimes;
    private double broadcastTtis;
    private int generation;

    public EnbSignaling(Replication run)
    {
        var (world, plane) = (run.World, run.Plane);
        var sites = Enumerable.Range(0, world.Layout.Sites.Count);
        this.run = run;
        Backhaul = new Backhaul(world.Layout, [.. sites.Select(site => new Enb(site, world.CuesOf(site).Count, world.Layout))]);
        PoolGrants = new PoolGrants(world.Layout);
        audiences = [.. sites.Select(_ => new List<Address>())];
        broadcastTimes = [.. sites.Select(site => new Periodic(world.Draws.For(Purpose.Enb).For(site), MessageKind.Broadcast))];
        broadcasts = plane.Open<Broadcast>(OnBroadcast);
        Locations = plane.Open<LocationUpdate>(OnLocation);
        grants = plane.Open<Grant>(OnGrant);
        Commands = new EnbCommands(run, Backhaul);
    }

    public Backhaul Backhaul { get; }

    public PoolGrants PoolGrants { get; }

    public MessageStream<LocationUpdate> Locations { get; }

    public EnbCommands Commands { get; }

    public void Configure(Scenario scenario)
    {
        Backhaul.Configure(scenario, run.Timing);
        PoolGrants.Configure(scenario, run.Timing);
        Commands.Configure(scenario);
        if (scenario.Get(SignalingKeys.BroadcastPeriodMs) / run.Timing.TtiMs is var ttis && ttis != broadcastTtis)
        {
            // The processes that wait on the old period end when they wake.
            broadcastTtis = ttis;
            generation++;
            for (var site = 0; site < broadcastTimes.Length; site++)
            {
                broadcastTimes[site].SetPeriod(ttis, run.Now);
                run.Clock.Start(Broadcast(site, generation));
            }
        }
    }

    public void Listen(CueAddress cue)
    {
        audiences[cue.Cue.Site].Add(cue);
        Commands.Listen(cue);
    }

    public void Listen(Link link) => audiences[link.Site].AddRange(link.TxAddress, link.RxAddress);

    public void HandOver(Link link, int fromSite)
    {
        audiences[fromSite].RemoveAll(device => device == link.TxAddress || device == link.RxAddress);
        Listen(link);
    }

    /// <summary>Answers what the uplink brought.</summary>
    public void Answer(int now)
    {
        foreach (var link in Backhaul.Awaiting)
        {
            link.AwaitsGrant = false;
            if (Backhaul.Enbs[link.Site].Grant(link, now) is { } grant)
            {
                SendGrant(link.Address, grant with { PoolResource = PoolGrants.ResourceOf(link, now) }, now);
                Commands.Granted(link.Address.Link, grant);
            }
        }

        Backhaul.Awaiting.Clear();
        Commands.Send(now);
    }

    private static void OnBroadcast(Address to, in Broadcast broadcast, int now)
    {
        if (to.Role == Role.Transmitter)
        {
            to.Link.Tx.OnBroadcast(broadcast, now);
        }
        else if (to.Role == Role.Receiver)
        {
            to.Link.Rx.OnBroadcast(broadcast);
        }
    }

    private static void OnGrant(Address to, in Grant grant, int now)
    {
        if (to.Role == Role.Transmitter)
        {
            to.Link.Tx.OnGrant(grant, now);
        }
        else
        {
            to.Link.Rx.OnGrant(grant);
        }
    }

    private void SendGrant(Address transmitter, in Grant grant, int now)
    {
        grants.Send(transmitter, grant, now, site: grant.Site);
        if (grant.PoolResource is not null)
        {
            grants.Send(transmitter.Link.RxAddress, grant, now, site: grant.Site);
        }
    }

    private void OnLocation(Address from, in LocationUpdate update, int now)
    {
        if (from is CueAddress sender)
        {
            Backhaul.Enbs[update.Site].OnCueLocation(sender.Cue.Resource, new PositionFix(update.At, update.Tti, now));
        }
        else
        {
            var link = Backhaul.ContextOf(from.Link.TxAddress, from.Link.Pair.ResourceDraw, update.Site);
            var formerSite = link.Site;
            Backhaul.OnLocation(link, from.Role, update, now);
            PoolGrants.OnLocation(link, formerSite);
        }
    }

    /// <summary>Tells every device of a cell the density, the gain threshold and the target.</summary>
    private IEnumerable<Event> Broadcast(int site, int own)
    {
        while (true)
        {
            yield return run.Clock.At(Math.Max(run.Now, broadcastTimes[site].Next), Phase.Enb);
            if (own != generation)
            {
                yield break;
            }

            broadcastTimes[site].Fires(run.Now);
            Backhaul.Forget(site, run.Now);
            SendToAll(site, Backhaul.Enbs[site].Broadcast(run.Now));
        }
    }

    private void SendToAll(int site, Broadcast broadcast)
    {
        audiences[site].RemoveAll(device => device.Gone && device.Role != Role.Cue);
        broadcasts.SendToAll(site, audiences[site], broadcast, broadcast.Tti);
    }
}
