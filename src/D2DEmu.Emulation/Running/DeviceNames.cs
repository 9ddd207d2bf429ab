using System.Runtime.CompilerServices;

namespace D2DEmu.Emulation;

/// <summary>Leads from a message's address back to a link or CUE. It is kept apart so that devices have no way to the truth.</summary>
internal sealed class DeviceNames
{
    // Messages outlive their links, so an entry lasts as long as anything holds the address.
    private readonly ConditionalWeakTable<Device, object> owners = [];

    public void Add(Link link) => owners.Add(link.Tx, link);

    public void Add(CueDevice device, Cue cue) => owners.Add(device, cue);

    /// <summary>The link that a device is an end of; null for a CUE.</summary>
    public Link? LinkOf(Device device) => OwnerOf(device) as Link;

    /// <summary>A message's sender and recipient: <c>enb</c>, a CUE's name, <c>tx</c> or <c>rx</c>.</summary>
    public (string From, string To) Ends(in MessageRecord message) =>
        EndsOf(message.Kind, message.Device switch { Transmitter => "tx", Receiver => "rx", var cue => ((Cue)OwnerOf(cue)).Name });

    /// <summary>Likewise, given the name of the device that the message is addressed by.</summary>
    public static (string From, string To) EndsOf(MessageKind kind, string device) => kind switch
    {
        MessageKind.Location or MessageKind.Gains => (device, "enb"),
        MessageKind.Sync => ("tx", device),
        MessageKind.Report => ("rx", device),
        _ => ("enb", device),
    };

    private object OwnerOf(Device device) =>
        owners.TryGetValue(device is Receiver receiver ? receiver.Peer : device, out var owner) ? owner : throw new KeyNotFoundException();
}
