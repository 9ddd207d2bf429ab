using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>A D2D link in a timed run: the true pair, and the two devices that run the protocol on it.</summary>
internal sealed class Link
{
    /// <summary>When its ends send what.</summary>
    internal Periodic Syncs, TxLocations, RxLocations;

    public Link(int id, Pair pair, DeviceRules rules, int resources, int now, Dials dials)
    {
        (Id, Pair, Slot, FormedTti, Site) = (id, pair, pair.Slot, now, pair.Where.Site);
        var (tx, rx) = (pair.Draws.For(Purpose.Transmitter), pair.Draws.For(Purpose.Receiver));
        Tx = new Transmitter(tx, rules, new Camp(Site, resources, pair.Lot), now, (dials, Dials.LaneOf(Slot)));
        Rx = new Receiver(rx, rules, Tx);
        (Syncs, TxLocations) = (Schedule(tx, MessageKind.Sync), Schedule(tx, MessageKind.Location));
        RxLocations = Schedule(rx, MessageKind.Location);
        Recount();
    }

    /// <summary>Counts the links of a replication from 0, in the order in which they form.</summary>
    public int Id { get; }

    public Pair Pair { get; }

    public string Name => Pair.Name;

    public int Slot { get; }

    public int FormedTti { get; }

    public Transmitter Tx { get; }

    public Receiver Rx { get; }

    /// <summary>The state in which it last sent, or stayed silent.</summary>
    public LinkState State { get; set; }

    /// <summary>The eNB that served it then.</summary>
    public int Site { get; set; }

    public static Periodic Schedule(Draws sender, MessageKind kind) => new(sender.For(Purpose.Phase).Uniform((long)kind));

    public void Recount() => Tx.Counted = Rx.Counted = Pair.Where.InCell;
}
