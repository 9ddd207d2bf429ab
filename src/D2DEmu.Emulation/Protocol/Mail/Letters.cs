using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>Hands a message to whoever it is for.</summary>
internal delegate void Handler<T>(Device device, in T body, int now);

/// <summary>A kind of message that is sent one at a time.</summary>
internal sealed class Letters<T>(MessageKind kind, ControlChannel channel, PostOffice office, Handler<T> handle)
    : Mail(kind, channel, office)
{
    private const int Lookahead = 6;

    private Batch<Envelope>? open;
    private int openTti = -1;

    /// <param name="device">The recipient; on the uplink, the sender.</param>
    /// <param name="body">What it carries.</param>
    /// <param name="now">The TTI.</param>
    public void Send(Device device, in T body, int now)
    {
        Sent += device.Counted ? 1 : 0;
        var arrival = Channel.SteadyTtis > 0 ? now + Channel.SteadyTtis : Carry(device, now);
        if (arrival == ControlChannel.Lost)
        {
            if (Office.IsWatched)
            {
                Show(device, now, device.Counted, body, MessageFate.Lost, now);
            }

            return;
        }

        if (arrival != openTti)
        {
            (openTti, open) = (arrival, (Batch<Envelope>)(Office.BatchFor(Kind, arrival) ??= new Batch<Envelope>()));
        }

        ref var envelope = ref open!.Next();
        envelope.Device = device;
        envelope.SentTti = now;
        envelope.Counted = device.Counted;
        envelope.Body = body;
    }

    public override void Deliver(Batch batch, int now)
    {
        var countedFrom = Office.CountedFrom(now);
        var envelopes = ((Batch<Envelope>)batch).Items;
        for (var i = 0; i < envelopes.Length; i++)
        {
            ref readonly var envelope = ref envelopes[i];
            if (i + Lookahead < envelopes.Length)
            {
                Prefetch.Fields(envelopes[i + Lookahead].Device, 5);
            }

            var counts = envelope.Counted & (envelope.SentTti >= countedFrom) ? 1 : 0;
            var gone = envelope.Device.Gone && !GoesToEnb;
            if (Office.IsWatched)
            {
                var fate = gone ? MessageFate.Lost : MessageFate.Delivered;
                Show(envelope.Device, envelope.SentTti, envelope.Counted, envelope.Body, fate, now);
            }

            if (gone)
            {
                Lost += counts;
            }
            else
            {
                Delivered += counts;
                handle(envelope.Device, envelope.Body, now);
            }
        }

        batch.Clear();
    }

    public override void ShowInFlight(Batch batch)
    {
        foreach (ref readonly var envelope in ((Batch<Envelope>)batch).Items)
        {
            Show(envelope.Device, envelope.SentTti, envelope.Counted, envelope.Body, MessageFate.InFlight, null);
        }
    }

    private struct Envelope
    {
        public Device Device;
        public int SentTti;
        public bool Counted;
        public T Body;
    }
}
