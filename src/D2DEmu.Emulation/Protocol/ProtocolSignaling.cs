using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary><c>mode = "protocol"</c>: devices measure the true world, and tell each other by messages.</summary>
internal sealed class ProtocolSignaling : ISignaling
{
    private const int Lookahead = 3;

    private readonly List<int> beaconing = [];
    private readonly Replication run;
    private readonly RadioChannel channel;
    private readonly Backhaul backhaul;
    private readonly ControlPlane plane;
    private readonly EnbSignaling enbs;
    private readonly Sounding sounding;
    private readonly Periodic[] cueLocations;
    private readonly CueDevice[] cues;
    private readonly Reporting reporting;
    private double syncTtis, locationTtis, locationErrorM;
    private int nextCueLocation, cuesSeenRevision;

    // By slot, the next TTI in which the link sends a Sync or a location update.
    private int[] nextBeacons = [];

    public ProtocolSignaling(Replication run, PostOffice office)
    {
        var (world, scheduler) = (run.World, new CentralScheduler());
        (this.run, channel, sounding) = (run, world.Channel, new Sounding(run));
        backhaul = new Backhaul(world.Layout,
            [.. world.Layout.Sites.Select((_, site) => new Enb(site, world.CuesOf(site).Count, world.Layout))]);
        plane = new ControlPlane(office, run.Timing, backhaul, scheduler);
        reporting = new Reporting(channel, plane.Reports);
        enbs = new EnbSignaling(run, backhaul, scheduler, plane);
        cues = [.. world.Cues.Select(cue => new CueDevice(cue.Body.Draws, cue.Resource) { Counted = true })];
        cueLocations = Array.ConvertAll(cues, cue => Link.Schedule(cue.Draws, MessageKind.Location));
        foreach (var (cue, device) in world.Cues.Zip(cues))
        {
            enbs.Audiences[cue.Site].Add(device);
            run.Names.Add(device, cue);
        }
    }

    /// <summary>Bits of the gains in counted gain reports, on top of each message's fixed size.</summary>
    public long GainBits { get; private set; }

    public void Configure(Scenario scenario)
    {
        var ttiMs = run.Timing.TtiMs;
        (syncTtis, nextCueLocation) = (scenario.Get(SignalingKeys.SyncPeriodMs) / ttiMs, 0);
        (locationTtis, locationErrorM) = (scenario.Get(SignalingKeys.LocationPeriodMs) / ttiMs, scenario.Get(SignalingKeys.LocationErrorM));
        reporting.Configure(run.Rules, scenario.Get(SignalingKeys.ReportPeriodMs) / ttiMs, run.Now);
        reporting.OnDue = run.Rules.RunsCentralized ? SendGains : null;
        plane.Configure(scenario);
        enbs.Configure(scenario);
        foreach (ref var schedule in cueLocations.AsSpan())
        {
            schedule.SetPeriod(locationTtis, run.Now);
        }

        foreach (var link in run.Links)
        {
            SetPeriods(link);
        }
    }

    public void Formed(Link link)
    {
        if (link.Slot >= nextBeacons.Length)
        {
            var before = nextBeacons.Length;
            Array.Resize(ref nextBeacons, channel.Pairs.Gain.Length);
            nextBeacons.AsSpan(before).Fill(Timing.Never);
        }

        SetPeriods(link);
        reporting.Add(link, run.Now);
        enbs.Audiences[link.Site].AddRange(link.Tx, link.Rx);
    }

    public void Released(Link link)
    {
        link.Tx.Gone = link.Rx.Gone = true;
        nextBeacons[link.Slot] = Timing.Never;
        reporting.Remove(link);
    }

    public void Crossed(Link link) => reporting.Recount(link);

    public void HandedOver(Link link, int fromSite)
    {
        enbs.Audiences[fromSite].RemoveAll(device => device == link.Tx || device == link.Rx);
        enbs.Audiences[link.Site].AddRange(link.Tx, link.Rx);
    }

    public void BeforePowers(int now)
    {
        if (now == 0 && run.Scenario.Get(SignalingKeys.Start) == SignalingStart.Warm)
        {
            WarmStart.Apply(run, backhaul);
        }
    }

    public void AfterSinrs(int now)
    {
        SendBeacons(now);
        reporting.Send(now);
        if (now >= nextCueLocation || run.World.Revision != cuesSeenRevision)
        {
            SendCueLocations(now);
        }

        enbs.Answer(now);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendBeacons(int now)
    {
        for (var first = 0; first < nextBeacons.Length; first += Lanes.Count)
        {
            var due = Vector512.LessThanOrEqual(nextBeacons.From(first), Vector512.Create(now)).ExtractMostSignificantBits();
            for (; due != 0; due &= due - 1)
            {
                beaconing.Add(first + BitOperations.TrailingZeroCount(due));
            }
        }

        for (var i = 0; i < beaconing.Count; i++)
        {
            if (i + (2 * Lookahead) < beaconing.Count)
            {
                Prefetch.Fields(run.Table[beaconing[i + (2 * Lookahead)]], 4);
                Prefetch.Fields(run.Table[beaconing[i + Lookahead]].Rx, 2);
            }

            SendBeacons(run.Table[beaconing[i]], now);
        }

        beaconing.Clear();
    }

    private void SendGains(Link link, int now)
    {
        if (link.Tx.IsEstablished)
        {
            var report = sounding.Measure(link, now);
            GainBits += link.Rx.Counted ? MessageBits.PerGain * report.Gains.Length : 0;
            plane.Gains.Send(link.Rx, report, now);
        }
    }

    private void SetPeriods(Link link)
    {
        link.Syncs.SetPeriod(syncTtis, run.Now);
        link.TxLocations.SetPeriod(locationTtis, run.Now);
        link.RxLocations.SetPeriod(locationTtis, run.Now);
        nextBeacons[link.Slot] = 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SendBeacons(Link link, int now)
    {
        if (link.Syncs.Fires(now))
        {
            // A receiver that is given its distance has no use for the gain, and six blocks of fading are costly.
            plane.Syncs.Send(link.Rx, new Sync(run.Rules.KnowsDistance ? channel.MeanGain(link.Slot) : channel.SyncGain(link.Slot)), now);
        }

        if (link.TxLocations.Fires(now))
        {
            SendLocation(link.Tx, link.Tx.Site, link.Pair.TxAt, now);
        }

        if (link.RxLocations.Fires(now))
        {
            SendLocation(link.Rx, link.Tx.Site, link.Pair.RxAt, now);
        }

        nextBeacons[link.Slot] = Math.Min(link.Syncs.Next, Math.Min(link.TxLocations.Next, link.RxLocations.Next));
    }

    private void SendCueLocations(int now)
    {
        (nextCueLocation, cuesSeenRevision) = (Timing.Never, run.World.Revision);
        for (var i = 0; i < cues.Length; i++)
        {
            var cue = run.World.Cues[i];
            cues[i].Gone = !cue.Present;
            if (cue.Present && cueLocations[i].Fires(now))
            {
                SendLocation(cues[i], cue.Site, cue.At, now);
            }

            nextCueLocation = cue.Present ? Math.Min(nextCueLocation, cueLocations[i].Next) : nextCueLocation;
        }
    }

    private void SendLocation(Device device, int site, Point at, int now)
    {
        var error = locationErrorM > 0 ? device.Draws.For(Purpose.LocationError).For(now).Gaussians() * locationErrorM : default;
        plane.Locations.Send(device, new LocationUpdate(now, site, at + error), now);
    }
}
