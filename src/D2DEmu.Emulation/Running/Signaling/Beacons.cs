using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>What devices send by the clock alone: a transmitter's Sync on the PSBCH, and every device's location updates.</summary>
internal sealed class Beacons
{
    private const int Lookahead = 3;

    private readonly Replication run;
    private readonly MessageStream<Sync> syncs;
    private readonly MessageStream<LocationUpdate> locations;
    private readonly CueAddress[] cues;
    private readonly Periodic[] cueLocations;
    private readonly List<int> due = [];
    private double syncTtis, locationTtis, locationErrorM;
    private int nextCueLocation, cuesSeenRevision;

    // By slot, the next TTI in which the link sends either.
    private int[] nextTtis = [];

    public Beacons(Replication run, EnbSignaling enbs)
    {
        this.run = run;
        syncs = run.Plane.Open((Address to, in Sync sync, int _) => to.Link.Rx.OnSync(sync), run.Plane.Pool is { } pool
            ? stream => new Psbch(stream, run.Plane.ChannelOf(MessageKind.Sync), pool, to => to.Link.Slot)
            : null);
        locations = enbs.Locations;
        cues = [.. run.World.Cues.Select(cue => new CueAddress(cue))];
        cueLocations = Array.ConvertAll(cues, cue => new Periodic(cue.Draws, MessageKind.Location));
        Array.ForEach(cues, enbs.Listen);
    }

    public void Configure(Scenario scenario)
    {
        syncTtis = scenario.Get(SignalingKeys.SyncPeriodMs) / run.Timing.TtiMs;
        locationTtis = scenario.Get(SignalingKeys.LocationPeriodMs) / run.Timing.TtiMs;
        locationErrorM = scenario.Get(SignalingKeys.LocationErrorM);
        nextCueLocation = 0;
        Array.ForEach(cues, cue => cue.Counted = scenario.HasCues());
        foreach (ref var schedule in cueLocations.AsSpan())
        {
            schedule.SetPeriod(locationTtis, run.Now);
        }

        foreach (var link in run.Links)
        {
            Add(link);
        }
    }

    public void Add(Link link)
    {
        if (nextTtis.Length is var before && link.Slot >= before)
        {
            Array.Resize(ref nextTtis, run.Table.BySlot.Length);
            nextTtis.AsSpan(before).Fill(Timing.Never);
        }

        link.Syncs.SetPeriod(syncTtis, run.Now);
        link.TxLocations.SetPeriod(locationTtis, run.Now);
        link.RxLocations.SetPeriod(locationTtis, run.Now);
        nextTtis[link.Slot] = 0;
    }

    public void Remove(Link link) => nextTtis[link.Slot] = Timing.Never;

    public void SendFromLinks(int now)
    {
        due.Clear();
        Lanes.FindAtMost(nextTtis, now, due);
        for (var i = 0; i < due.Count; i++)
        {
            if (i + (2 * Lookahead) < due.Count)
            {
                Prefetch.Fields(run.Table[due[i + (2 * Lookahead)]], 4);
                Prefetch.Fields(run.Table[due[i + Lookahead]].RxAddress, 2);
            }

            Send(run.Table[due[i]], now);
        }
    }

    public void SendFromCues(int now)
    {
        if (now < nextCueLocation && run.World.Revision == cuesSeenRevision)
        {
            return;
        }

        nextCueLocation = Timing.Never;
        cuesSeenRevision = run.World.Revision;
        for (var i = 0; i < cues.Length; i++)
        {
            var cue = cues[i].Cue;
            cues[i].Gone = !cue.Present;
            if (cue.Present && cueLocations[i].Fires(now))
            {
                SendLocation(cues[i], cue.Site, cue.At, now);
            }

            nextCueLocation = cue.Present ? Math.Min(nextCueLocation, cueLocations[i].Next) : nextCueLocation;
        }
    }

    private void Send(Link link, int now)
    {
        if (link.Syncs.Fires(now) && run.Rules.Modes.HasSidelink)
        {
            // A receiver that is given its distance has no use for the gain, and six blocks of fading are costly.
            var gain = run.Rules.KnowsDistance ? run.World.Channel.MeanGain(link.Slot) : run.World.Channel.SyncGain(link.Slot);
            syncs.Send(link.RxAddress, new Sync(gain), now);
        }

        if (link.TxLocations.Fires(now))
        {
            SendLocation(link.TxAddress, link.Site, link.Pair.TxAt, now);
        }

        if (link.RxLocations.Fires(now))
        {
            SendLocation(link.RxAddress, link.Site, link.Pair.RxAt, now);
        }

        nextTtis[link.Slot] = Math.Min(link.Syncs.Next, Math.Min(link.TxLocations.Next, link.RxLocations.Next));
    }

    private void SendLocation(Address sender, int site, Point at, int now)
    {
        var error = locationErrorM > 0 ? sender.Draws.For(Purpose.LocationError).For(now).Gaussians() * locationErrorM : default;
        locations.Send(sender, new LocationUpdate(now, site, at + error), now);
    }
}
