using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>A D2D link in a timed run: the true pair, and the two nodes that run the protocol on it.</summary>
internal sealed class Link
{
    /// <summary>When the link's ends send Sync and location updates.</summary>
    internal Periodic Syncs, TxLocations, RxLocations;

    private readonly Transmitter tx;
    private readonly Receiver rx;

    public Link(int id, Pair pair, DeviceRules rules, int resources, int now, Func<Link, Route?> routeOf)
    {
        Id = id;
        Pair = pair;
        Slot = pair.Slot;
        FormedTti = now;
        Site = pair.Where.Site;
        TxAddress = new LinkEnd(this, Role.Transmitter, pair.Draws.For(Purpose.Transmitter));
        RxAddress = new LinkEnd(this, Role.Receiver, pair.Draws.For(Purpose.Receiver));
        Route = routeOf(this);
        tx = new Transmitter(rules, new HomeCell(Site, resources, pair.ResourceDraw), now, Route?.Sidelink.Tx.Adaptation);
        rx = new Receiver(rules, Periodic.PhaseOf(RxAddress.Draws, MessageKind.Report), now, Route?.Sidelink.Rx);
        Syncs = new Periodic(TxAddress.Draws, MessageKind.Sync);
        TxLocations = new Periodic(TxAddress.Draws, MessageKind.Location);
        RxLocations = new Periodic(RxAddress.Draws, MessageKind.Location);
        Recount();
    }

    /// <summary>Counts the links of a replication from 0, in the order in which they form.</summary>
    public int Id { get; }

    public Pair Pair { get; }

    public string Name => Pair.Name;

    public int Slot { get; }

    public int FormedTti { get; }

    public LinkEnd TxAddress { get; }

    public LinkEnd RxAddress { get; }

    /// <summary>Do not keep the node in a field. Reading this property makes the fast path write its newer state back to the node.</summary>
    public Transmitter Tx
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TxLanes?.WriteBack(Slot & (Lanes.Count - 1), tx) ?? tx;
    }

    /// <inheritdoc cref="Tx"/>
    public Receiver Rx => RxLanes?.WriteBack(Slot & (Lanes.Count - 1), rx) ?? rx;

    /// <summary>The state in which the link last sent, or stayed silent.</summary>
    public LinkState State { get; set; }

    /// <summary>The eNB that served the link when it last picked a power.</summary>
    public int Site { get; set; }

    /// <summary>The resource that the link had when it last picked a power.</summary>
    public int Resource { get; set; } = RadioPairs.NoResource;

    /// <summary>Whether the link, at its last pick of a power, took turns on the uplink, on <see cref="Resource"/>.</summary>
    public bool IsRelayed { get; set; }

    /// <inheritdoc cref="Transmitter.Switch"/>
    public ModeSwitch? Switch => tx.Switch;

    /// <summary>The power that the link would have sent with in the pool's last TTI.</summary>
    public float HeldPowerMw { get; set; }

    /// <summary>The way of the link's packets; null unless it has traffic.</summary>
    public Route? Route { get; }

    /// <summary>
    /// Whether a learning agent picks this link's powers, while others run the scheme. The link has a controller's signaling: every report,
    /// and no gains or commands that count. The eNB still plans with the link, so that other links get what they would without the agent.
    /// Only a matching does not, since that would choose the agent's resource and lower a CUE's power for it.
    /// </summary>
    public bool HasAgent
    {
        get;
        set
        {
            field = Rx.ReportsAlways = value;
            Tx.DropWideCommand();
        }
    }

    /// <summary>Null without the fast path.</summary>
    public TransmitterLanes? TxLanes { get; set; }

    /// <inheritdoc cref="TxLanes"/>
    public ReceiverLanes? RxLanes { get; set; }

    /// <summary>Whether the transmitter still has the state, the eNB and the resource with which it last picked a power.</summary>
    public bool IsShownAs(Transmitter transmitter) => transmitter.State == State && transmitter.Site == Site
        && (transmitter.Switch?.RelayResource is { } relay ? IsRelayed && relay == Resource
            : !IsRelayed && transmitter.OccupiedResource == Resource);

    /// <summary>Prefetches the transmitter, which is about to be used.</summary>
    public void PrefetchTx()
    {
        Prefetch.Fields(tx, 4);
        Prefetch.Fields(TxAddress, 1);
    }

    public void Recount() => TxAddress.Counted = RxAddress.Counted = Pair.Where.InCell;
}
