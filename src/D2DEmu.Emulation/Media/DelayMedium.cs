using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Media;

/// <summary>Carries each message for its control channel's delay and jitter, or loses it.</summary>
/// <param name="missed">For a recipient that expects each message: gets a lost one at the time when it was due.</param>
internal sealed class DelayMedium<T>(MessageStream<T> stream, ControlChannel channel, Handler<T>? missed = null) : IMedium<T>
{
    private const int Lookahead = 6;

    private readonly Calendar<Envelope<T>> underWay = new();
    private readonly Calendar<Envelope<T>>? lost = missed is null ? null : new();
    private readonly bool isQueued = stream.Kind.Row().Direction != Direction.Sidelink;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Carry(in Envelope<T> message, int now)
    {
        stream.CountSent(message);

        // Two messages of one path may leave a queue in one TTI, and must not share their draws.
        var drawTti = isQueued ? message.SentTti : now;
        var (arrival, isLost) = channel.PassageOf(stream.Kind, message.Address, drawTti);
        (isLost ? lost : underWay)?.Add(arrival + (now - drawTti), now) = message;
        if (isLost)
        {
            stream.Lose(message, now);
        }
    }

    public void Deliver(int now)
    {
        var arrived = underWay.Take(now);
        for (var i = 0; i < arrived.Length; i++)
        {
            if (i + Lookahead < arrived.Length)
            {
                Prefetch.Fields(arrived[i + Lookahead].Address, 2);
            }

            stream.Arrive(arrived[i], now);
        }

        foreach (ref var message in lost is null ? [] : lost.Take(now))
        {
            missed!(message.Address, message.Body, now);
        }
    }

    public void ShowInFlight()
    {
        foreach (var message in underWay.Waiting())
        {
            stream.Show(message, MessageFate.InFlight, null);
        }
    }
}
