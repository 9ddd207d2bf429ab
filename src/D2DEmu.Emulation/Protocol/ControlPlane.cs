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
        Broadcasts = office.Open<Broadcast, ToDevice>(MessageKind.Broadcast, downlink, default);
        Locations = office.Open<LocationUpdate, ToBackhaul>(MessageKind.Location, uplink, new ToBackhaul(backhaul));
        Grants = office.Open<Grant, ToDevice>(MessageKind.Grant, downlink, default);
        Syncs = office.Open<Sync, ToDevice>(MessageKind.Sync, sidelink, default);
        Reports = office.Open<Report, ToDevice>(MessageKind.Report, sidelink, default);
    }

    public Mail<Broadcast, ToDevice> Broadcasts { get; }

    public Mail<LocationUpdate, ToBackhaul> Locations { get; }

    public Mail<Grant, ToDevice> Grants { get; }

    public Mail<Sync, ToDevice> Syncs { get; }

    public Mail<Report, ToDevice> Reports { get; }

    public Mail<GainReport, ToScheduler> Gains => field ??= office.Open<GainReport, ToScheduler>(MessageKind.Gains, uplink, new ToScheduler(scheduler));

    public Mail<PowerCommand, ToDevice> Commands => field ??= office.Open<PowerCommand, ToDevice>(MessageKind.Command, downlink, default);

    public void Configure(Scenario scenario)
    {
        sidelink.Configure(scenario);
        downlink.Configure(scenario);
        uplink.Configure(scenario);
    }

    internal readonly struct ToDevice : IHandler<Broadcast>, IHandler<Grant>, IHandler<Sync>, IHandler<Report>, IHandler<PowerCommand>
    {
        public void Handle(Device device, in Broadcast body, int now)
        {
            (device as Transmitter)?.OnBroadcast(body, now);
            (device as Receiver)?.OnBroadcast(body);
        }

        public void Handle(Device device, in Grant body, int now) => ((Transmitter)device).OnGrant(body, now);

        public void Handle(Device device, in Sync body, int now) => ((Receiver)device).OnSync(body);

        public void Handle(Device device, in Report body, int now) => ((Transmitter)device).OnReport(body, now);

        public void Handle(Device device, in PowerCommand body, int now) => ((Transmitter)device).OnCommand(body, now);
    }

    internal readonly struct ToBackhaul(Backhaul backhaul) : IHandler<LocationUpdate>
    {
        public void Handle(Device device, in LocationUpdate body, int now) => backhaul.OnLocation(device, body, now);
    }

    internal readonly struct ToScheduler(CentralScheduler scheduler) : IHandler<GainReport>
    {
        public void Handle(Device device, in GainReport body, int now) => scheduler.OnGains(((Receiver)device).Peer, body, now);
    }
}
