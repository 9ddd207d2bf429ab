namespace D2DEmu.Cli;

/// <summary>
/// The bridge of a link without traffic. It carries B·log2(1 + SINR), and nothing while the link is absent, silent or under β.
/// A relayed pair carries that of its turns on the uplink.
/// It only observes: the link sends as its scheme says, whether or not there are datagrams.
/// </summary>
internal sealed class ShannonBridge(BridgeRoute route, int queueLength) : Bridge(route, queueLength)
{
    private readonly List<Datagram> sent = [];
    private Coverage coverage;
    private double bandwidthHz, rateBps, capacityBits;

    public override string Status => ShowRate(rateBps);

    protected override double? LinkRateBps => TimeS > 0 ? capacityBits / TimeS : 0;

    public override void Started(IRunView run)
    {
        base.Started(run);
        TakeSettings();
    }

    public override void EventFired(ScriptedEvent change) => TakeSettings();

    public override void TtiMeasured()
    {
        base.TtiMeasured();
        var sinr = Carrier is null ? 0 : Run.World.Channel.Pairs.Sinr[Carrier.Pair.Uplink?.Slot ?? Carrier.Slot];
        rateBps = coverage.Holds(sinr) ? bandwidthHz * Math.Log2(1.0 + sinr) : 0;
        var bits = rateBps * (Run.Timing.TtiMs / 1000);
        capacityBits += bits;
        Queue.Serve(bits, sent);
        sent.ForEach(Forward);
        sent.Clear();
    }

    private void TakeSettings() => (bandwidthHz, coverage) = (Run.Scenario.Get(LinkKeys.BandwidthHz), new Coverage(Run.Scenario));
}
