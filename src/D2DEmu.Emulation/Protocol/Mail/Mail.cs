using System.Runtime.CompilerServices;

namespace D2DEmu.Emulation;

/// <summary>The traffic of one kind of message over its control channel, whatever it carries.</summary>
internal abstract class Mail
{
    protected Mail(MessageKind kind, ControlChannel channel, PostOffice office)
    {
        (Kind, Channel, Office, GoesToEnb) = (kind, channel, office, kind is MessageKind.Location or MessageKind.Gains);
        office.Register(this);
    }

    public MessageKind Kind { get; }

    /// <summary>Counted messages since the start.</summary>
    public long Sent { get; protected set; }

    public long Delivered { get; protected set; }

    public long Lost { get; protected set; }

    protected ControlChannel Channel { get; }

    protected PostOffice Office { get; }

    protected bool GoesToEnb { get; }

    /// <summary>Hands over a batch of this kind, and empties it.</summary>
    public abstract void Deliver(Batch batch, int now);

    /// <summary>Tells of each message of a batch that it is still on its way.</summary>
    public abstract void ShowInFlight(Batch batch);

    /// <summary>The TTI in which a message sent now arrives. A lost one is counted, and gives <see cref="ControlChannel.Lost"/>.</summary>
    /// <param name="device">The recipient; on the uplink, the sender.</param>
    /// <param name="now">The TTI.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    protected int Carry(Device device, int now)
    {
        var sidelink = Kind is MessageKind.Sync or MessageKind.Report;
        ref var path = ref GoesToEnb ? ref device.ToEnb : ref sidelink ? ref device.FromPeer : ref device.FromEnb;
        var arrival = Channel.Carry(ref path, device.Draws.For(GoesToEnb ? -1 : sidelink ? -2 : -3), Kind, now);
        Lost += arrival == ControlChannel.Lost && device.Counted ? 1 : 0;
        return arrival;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    protected void Show<T>(Device device, int sentTti, bool counted, T body, MessageFate fate, int? now) =>
        Office.Show(new MessageRecord(Kind, device, sentTti, now, fate, counted, Office.ShowsBodies ? body : null));
}
