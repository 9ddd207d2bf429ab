using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary><c>mode = "protocol"</c>: devices measure the true world, and tell each other by messages.</summary>
internal sealed class ProtocolSignaling : ISignaling
{
    private readonly Replication run;
    private readonly RadioChannel channel;
    private readonly Backhaul backhaul;
    private readonly ControlPlane plane;
    private readonly EnbSignaling enbs;
    private readonly Sounding sounding;
    private readonly Periodic[] cueLocations;
    private readonly CueDevice[] cues;
    private double syncTtis, reportTtis, locationTtis, locationErrorM, reportErrorDb;

    public ProtocolSignaling(Replication run, PostOffice office)
    {
        var (world, scheduler) = (run.World, new CentralScheduler());
        (this.run, channel, sounding) = (run, world.Channel, new Sounding(run));
        backhaul = new Backhaul(world.Layout, [.. world.Layout.Sites.Select((_, site) => new Enb(site, world.CuesOf(site).Count, world.Layout))]);
        plane = new ControlPlane(office, run.Timing, backhaul, scheduler);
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
        (syncTtis, reportTtis) = (scenario.Get(SignalingKeys.SyncPeriodMs) / ttiMs, scenario.Get(SignalingKeys.ReportPeriodMs) / ttiMs);
        (locationTtis, locationErrorM) = (scenario.Get(SignalingKeys.LocationPeriodMs) / ttiMs, scenario.Get(SignalingKeys.LocationErrorM));
        reportErrorDb = scenario.Get(SignalingKeys.ReportErrorDb);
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
        SetPeriods(link);
        enbs.Audiences[link.Site].AddRange(link.Tx, link.Rx);
    }

    public void Released(Link link) => link.Tx.Gone = link.Rx.Gone = true;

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
        var pairs = channel.Pairs;
        var (powers, sinrs, lengths, reports) = (pairs.PowerMw, pairs.Sinr, pairs.LengthM, plane.Reports);
        var (noisy, centralized) = (reportErrorDb > 0, run.Rules.RunsCentralized);
        foreach (var link in run.Links)
        {
            if (now >= link.NextBeacon)
            {
                SendBeacons(link, now);
            }

            var (rx, slot) = (link.Rx, link.Slot);
            if (rx.Synchronised && link.Reports.Fires(now))
            {
                var report = new Report(now, channel.KnownGain(slot), rx.DistanceM(lengths[slot]), powers[slot] > 0 ? sinrs[slot] : float.NaN);
                report = noisy ? WithError(report, rx) : report;
                if (rx.Sends(report))
                {
                    reports.Send(link.Tx, report, now);
                }

                if (centralized && link.Tx.IsEstablished)
                {
                    SendGains(link, now);
                }
            }
        }

        SendCueLocations(now);
        enbs.Answer(now);
    }

    private void SetPeriods(Link link)
    {
        link.Syncs.SetPeriod(syncTtis, run.Now);
        link.Reports.SetPeriod(reportTtis, run.Now);
        link.TxLocations.SetPeriod(locationTtis, run.Now);
        link.RxLocations.SetPeriod(locationTtis, run.Now);
        link.NextBeacon = 0;
    }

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

        link.NextBeacon = Math.Min(link.Syncs.Next, Math.Min(link.TxLocations.Next, link.RxLocations.Next));
    }

    private void SendCueLocations(int now)
    {
        for (var i = 0; i < cues.Length; i++)
        {
            var cue = run.World.Cues[i];
            cues[i].Gone = !cue.Present;
            if (cue.Present && cueLocations[i].Fires(now))
            {
                SendLocation(cues[i], cue.Site, cue.At, now);
            }
        }
    }

    private void SendLocation(Device device, int site, Point at, int now)
    {
        var error = locationErrorM > 0 ? device.Draws.For(Purpose.LocationError).For(now).Gaussians() * locationErrorM : default;
        plane.Locations.Send(device, new LocationUpdate(now, site, at + error), now);
    }

    private void SendGains(Link link, int now)
    {
        var report = sounding.Measure(link, now);
        GainBits += link.Rx.Counted ? MessageBits.PerGain * report.Gains.Length : 0;
        plane.Gains.Send(link.Rx, report, now);
    }

    private Report WithError(Report report, Receiver rx)
    {
        var errorsDb = rx.Draws.For(Purpose.ReportError).For(report.Tti).Gaussians() * reportErrorDb;
        return report with { Gain = (float)(report.Gain * Decibels.ToRatio(errorsDb.X)), Sinr = (float)(report.Sinr * Decibels.ToRatio(errorsDb.Y)) };
    }
}
