using D2DEmu.Emulation.Messages;

namespace D2DEmu.Emulation.Media;

/// <summary>A message on its way.</summary>
/// <param name="Address">The message's recipient; on the uplink, its sender.</param>
/// <param name="Counted">Whether the device counted in the statistics when the message was sent.</param>
internal readonly record struct Envelope<T>(Address Address, int SentTti, bool Counted, T Body);

/// <summary>Carries the messages of one kind, and tells their <see cref="MessageStream{T}"/> of each message's fate.</summary>
internal interface IMedium
{
    /// <summary>Hands over the messages that arrive in this TTI. Called once in every TTI.</summary>
    void Deliver(int now);

    /// <summary>After the last TTI, tells of each message that is still on its way.</summary>
    void ShowInFlight();
}

/// <inheritdoc/>
internal interface IMedium<T> : IMedium
{
    /// <summary>Whether the medium takes messages in this TTI. If not, a sender holds back a message that is due.</summary>
    bool Accepts(int now) => true;

    /// <summary>Takes a message, which arrives in a later TTI or never. The medium has the stream count it once it is on the air.</summary>
    void Carry(in Envelope<T> message, int now);
}
