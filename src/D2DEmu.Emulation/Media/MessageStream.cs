using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Messages;

namespace D2DEmu.Emulation.Media;

/// <summary>Hands a message to whoever it is for.</summary>
internal delegate void Handler<T>(Address address, in T body, int now);

/// <summary>The messages of one kind, and their counts since the start. Only counted devices' messages are counted.</summary>
internal abstract class MessageStream(MessageKind kind)
{
    private int bitsOnEach;

    public MessageKind Kind => kind;

    public long Sent { get; set; }

    public long Delivered { get; set; }

    public long Lost { get; set; }

    /// <summary>Messages counted as sent that were only a further listener to one transmission.</summary>
    public long Copies { get; set; }

    /// <summary>Bits on top of the fixed size of each message.</summary>
    public long ExtraBits
    {
        get => field + (Sent * bitsOnEach);
        set => field = value - (Sent * bitsOnEach);
    }

    /// <summary>Makes every sidelink message larger from now on. A medium counts one only once it is on the air, if ever.</summary>
    public void AddToEach(int bits)
    {
        var soFar = ExtraBits;
        bitsOnEach = bits;
        ExtraBits = soFar;
    }
}

/// <summary>
/// Gives messages to their medium (on the uplink and downlink, through the cell's queue), and arrivals to the handler.
/// </summary>
internal sealed class MessageStream<T>(ControlPlane plane, Handler<T> handle) : MessageStream(MessageKinds.Carrying<T>())
{
    private readonly bool goesToEnb = MessageKinds.Carrying<T>().Row().Direction == Direction.Uplink;
    private readonly int fixedBits = MessageKinds.Carrying<T>().Row().Bits;
    private readonly ControlQueue[]? queues = plane.QueuesOf(MessageKinds.Carrying<T>().Row().Direction);

    public IMedium<T> Medium { get; set; } = null!;

    /// <summary>Sends a message of its kind's size, in the cell that serves the device.</summary>
    public void Send(Address address, in T body, int now) => Send(address, body, now, extraBits: 0);

    /// <param name="address">The recipient; on the uplink, the sender.</param>
    /// <param name="extraBits">What this message has on top of the size of its kind.</param>
    /// <param name="site">The eNB at the other end, if that may be another than the one that serves the device.</param>
    public void Send(Address address, in T body, int now, int extraBits = 0, int? site = null)
    {
        var message = new Envelope<T>(address, now, address.Counted, body);
        if (extraBits > 0 && message.Counted)
        {
            ExtraBits += extraBits;
        }

        if (queues is not null && message.Counted)
        {
            Sent++;
            if (queues[site ?? address.Site] is var queue && !queue.TrySend(Kind, fixedBits + extraBits))
            {
                plane.MayHoldGone |= address.Gone;
                queue.Add(new Waiting(this, message, fixedBits + extraBits), now);
                return;
            }
        }

        Medium.Carry(message, now);
    }

    /// <summary>Sends one downlink message to the devices of a cell that are present. The message's bits count once.</summary>
    public void SendToAll(int site, List<Address> audience, in T body, int now)
    {
        var listeners = 0;
        foreach (var device in audience)
        {
            listeners += device is { Gone: false, Counted: true } ? 1 : 0;
        }

        Sent += listeners;
        Copies += Math.Max(0, listeners - 1);
        var waiting = listeners == 0 || queues![site].TrySend(Kind, fixedBits) ? null : new List<Envelope<T>>(listeners);
        foreach (var device in audience)
        {
            var message = new Envelope<T>(device, now, device.Counted, body);
            if (!device.Gone && device.Counted && waiting is not null)
            {
                waiting.Add(message);
            }
            else if (!device.Gone)
            {
                Medium.Carry(message, now);
            }
        }

        if (waiting is not null)
        {
            queues![site].Add(new WaitingForAll(this, waiting, fixedBits), now);
        }
    }

    /// <summary>Sends a message that no statistic counts and no queue holds, whoever it is for.</summary>
    public void SendUncounted(Address address, in T body, int now) => Medium.Carry(new Envelope<T>(address, now, false, body), now);

    /// <summary>For media. An uplink or downlink message was counted before its queue, since it may never leave the queue.</summary>
    public void CountSent(in Envelope<T> message) => Sent += message.Counted && queues is null ? 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Arrive(in Envelope<T> message, int now)
    {
        if (message.Address.Gone && !goesToEnb)
        {
            Lose(message, now, LossCause.Gone);
            return;
        }

        Delivered += message.Counted && plane.CountsFate(message.SentTti, now) ? 1 : 0;
        Show(message, MessageFate.Delivered, now);
        handle(message.Address, message.Body, now);
    }

    public void Lose(in Envelope<T> message, int now, LossCause cause = LossCause.Channel)
    {
        Lost += message.Counted && plane.CountsFate(message.SentTti, now) ? 1 : 0;
        Show(message, MessageFate.Lost, now, cause);
    }

    /// <summary>Tells the observers that want to know.</summary>
    public void Show(in Envelope<T> message, MessageFate fate, int? now, LossCause? cause = null)
    {
        if (plane.Interest != MessageInterest.None)
        {
            object? body = plane.Interest == MessageInterest.Bodies ? message.Body : null;
            plane.Show(new MessageRecord(Kind, message.Address, message.SentTti, now, fate, message.Counted, body) { Cause = cause });
        }
    }

    private sealed class Waiting(MessageStream<T> stream, Envelope<T> message, int bits)
        : WaitingMessage(stream.Kind, message.Address, bits)
    {
        public override void Leave(int now) => stream.Medium.Carry(message, now);

        public override void Lose(int now, LossCause cause) => stream.Lose(message, now, cause);

        public override void ShowInFlight() => stream.Show(message, MessageFate.InFlight, null);
    }

    private sealed class WaitingForAll(MessageStream<T> stream, List<Envelope<T>> copies, int bits)
        : WaitingMessage(stream.Kind, null, bits)
    {
        public override void Leave(int now) => copies.ForEach(copy => stream.Medium.Carry(copy, now));

        public override void Lose(int now, LossCause cause) => copies.ForEach(copy => stream.Lose(copy, now, cause));

        public override void ShowInFlight() => copies.ForEach(copy => stream.Show(copy, MessageFate.InFlight, null));
    }
}
