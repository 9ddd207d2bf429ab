using System.Runtime.CompilerServices;

namespace D2DEmu.Emulation;

/// <summary>A message on its way.</summary>
internal struct Envelope<T>
{
    /// <summary>The recipient; on the uplink, the sender.</summary>
    public Device Device;

    public int SentTti;

    /// <summary>Whether it counts in the statistics, as decided when it was sent.</summary>
    public bool Counted;

    public T Body;
}

/// <summary>The messages of one kind that arrive in one TTI, in the order in which they were sent. It is emptied and used again.</summary>
internal sealed class Batch<T>
{
    private Envelope<T>[] envelopes = [];

    public int Count { get; private set; }

    public ReadOnlySpan<Envelope<T>> Envelopes => envelopes.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Device device, int now, in T body)
    {
        if (Count == envelopes.Length)
        {
            Array.Resize(ref envelopes, Math.Max(4, 2 * Count));
        }

        ref var envelope = ref envelopes[Count++];
        (envelope.Device, envelope.SentTti, envelope.Counted, envelope.Body) = (device, now, device.Counted, body);
    }

    public void Clear() => Count = 0;
}

/// <summary>Hands a message to whoever it is for.</summary>
internal interface IHandler<T>
{
    void Handle(Device device, in T body, int now);
}

/// <summary>The traffic of one kind of message, whatever it carries.</summary>
internal abstract class Mail(MessageKind kind)
{
    public MessageKind Kind => kind;

    /// <summary>Counted messages since the start.</summary>
    public long Sent { get; protected set; }

    public long Delivered { get; protected set; }

    public long Lost { get; protected set; }

    /// <summary>Hands over a batch of this kind, and empties it.</summary>
    public abstract void Deliver(object batch, int now);

    /// <summary>Tells of each message of a batch that it is still on its way.</summary>
    public abstract void ShowInFlight(object batch);
}

/// <summary>Sends and delivers one kind of message. The handler is a struct so that its call is inlined.</summary>
internal sealed class Mail<T, THandler>(MessageKind kind, ControlChannel channel, PostOffice office, THandler handler) : Mail(kind)
    where THandler : struct, IHandler<T>
{
    private readonly bool toEnb = kind is MessageKind.Location or MessageKind.Gains;
    private Batch<T>? open;
    private int openTti = -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Send(Device device, in T body, int now)
    {
        Sent += device.Counted ? 1 : 0;
        var arrival = channel.SteadyTtis > 0 ? now + channel.SteadyTtis : Carry(device, body, now);
        if (arrival != ControlChannel.Lost)
        {
            (arrival == openTti ? open! : Open(arrival)).Add(device, now, body);
        }
    }

    public override void Deliver(object batch, int now)
    {
        var arrived = (Batch<T>)batch;
        var (countedFrom, delivered, lost) = (office.CountedFrom(now), 0, 0);
        var (watched, fromDevice, handle) = (office.IsWatched, toEnb, handler);
        foreach (ref readonly var envelope in arrived.Envelopes)
        {
            var counts = envelope.Counted & (envelope.SentTti >= countedFrom) ? 1 : 0;
            var gone = envelope.Device.Gone && !fromDevice;
            if (watched)
            {
                Show(envelope, gone ? MessageFate.Lost : MessageFate.Delivered, now);
            }

            if (gone)
            {
                lost += counts;
            }
            else
            {
                delivered += counts;
                handle.Handle(envelope.Device, envelope.Body, now);
            }
        }

        (Delivered, Lost) = (Delivered + delivered, Lost + lost);
        arrived.Clear();
    }

    public override void ShowInFlight(object batch)
    {
        foreach (ref readonly var envelope in ((Batch<T>)batch).Envelopes)
        {
            Show(envelope, MessageFate.InFlight, null);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Batch<T> Open(int arrival)
    {
        openTti = arrival;
        return open = office.BatchFor<T>(Kind, arrival);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Carry(Device device, T body, int now)
    {
        var sidelink = Kind is MessageKind.Sync or MessageKind.Report;
        ref var path = ref toEnb ? ref device.ToEnb : ref sidelink ? ref device.FromPeer : ref device.FromEnb;
        var arrival = channel.Carry(ref path, device.Draws.For(toEnb ? -1 : sidelink ? -2 : -3), Kind, now);
        if (arrival == ControlChannel.Lost)
        {
            Lost += device.Counted ? 1 : 0;
            if (office.IsWatched)
            {
                Show(new Envelope<T> { Device = device, SentTti = now, Counted = device.Counted, Body = body }, MessageFate.Lost, now);
            }
        }

        return arrival;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Show(in Envelope<T> envelope, MessageFate fate, int? now) => office.Show(new MessageRecord(
        Kind, envelope.Device, envelope.SentTti, now, fate, envelope.Counted, office.ShowsBodies ? envelope.Body : null));
}
