using D2DEmu.Emulation.Messages;

namespace D2DEmu.Emulation.Media;

/// <summary>Carries HARQ answers with the sidelink's delay, jitter and loss. A lost answer is missed when it was due.</summary>
/// <param name="stream">Counts the answers, and hands over the answers that arrive.</param>
/// <param name="missed">Gets a NACK for each answer that is lost.</param>
internal sealed class HarqMedium(MessageStream<HarqAnswer> stream, ControlChannel channel, Handler<HarqAnswer> missed) : IMedium<HarqAnswer>
{
    private readonly Calendar<Envelope<HarqAnswer>> underWay = new(), lost = new();

    public void Carry(in Envelope<HarqAnswer> message, int now)
    {
        stream.CountSent(message);
        var (arrival, isLost) = channel.PassageOf(MessageKind.Harq, message.Address, now);
        (isLost ? lost : underWay).Add(arrival, now) = message;
        if (isLost)
        {
            stream.Lose(message, now);
        }
    }

    public void Deliver(int now)
    {
        foreach (ref var message in underWay.Take(now))
        {
            stream.Arrive(message, now);
        }

        foreach (ref var message in lost.Take(now))
        {
            missed(message.Address, message.Body with { IsAck = false }, now);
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
