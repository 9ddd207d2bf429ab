namespace D2DEmu.Emulation;

/// <summary>Which message goes over which control channel, and to which handler.</summary>
internal sealed class ControlPlane
{
    private readonly ControlChannel sidelink, downlink, uplink;
    private readonly PostOffice office;
    private readonly CentralScheduler scheduler;

    public ControlPlane(PostOffice office, Timing timing, Backhaul backhaul, CentralScheduler scheduler)
    {
        (this.office, this.scheduler) = (office, scheduler);
        sidelink = new ControlChannel(ControlChannelKeys.Sidelink, timing);
        downlink = new ControlChannel(ControlChannelKeys.Downlink, timing);
        uplink = new ControlChannel(ControlChannelKeys.Uplink, timing);
        Broadcasts = new(MessageKind.Broadcast, downlink, office, (to, in broadcast, now) => to.OnBroadcast(broadcast, now));
        Locations = new(MessageKind.Location, uplink, office, backhaul.OnLocation);
        Grants = new(MessageKind.Grant, downlink, office, (to, in grant, now) => ((Transmitter)to).OnGrant(grant, now));
        Syncs = new(MessageKind.Sync, sidelink, office, (to, in sync, _) => ((Receiver)to).OnSync(sync));
        Reports = new ReportMail(sidelink, office);
    }

    public Letters<Broadcast> Broadcasts { get; }

    public Letters<LocationUpdate> Locations { get; }

    public Letters<Grant> Grants { get; }

    public Letters<Sync> Syncs { get; }

    public ReportMail Reports { get; }

    public Letters<GainReport> Gains => field ??=
        new(MessageKind.Gains, uplink, office, (from, in gains, now) => scheduler.OnGains(((Receiver)from).Peer, gains, now));

    public Letters<PowerCommand> Commands => field ??=
        new(MessageKind.Command, downlink, office, (to, in command, now) => ((Transmitter)to).OnCommand(command, now));

    public void Configure(Scenario scenario)
    {
        sidelink.Configure(scenario);
        downlink.Configure(scenario);
        uplink.Configure(scenario);
    }
}
