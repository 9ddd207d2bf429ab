namespace D2DEmu.Emulation.Messages;

internal enum MessageFate
{
    Delivered,
    Lost,

    /// <summary>Still on its way when the run ended.</summary>
    InFlight,
}

/// <summary>Why a message was lost. The numbers go into traces, so new ones are added at the end.</summary>
internal enum LossCause
{
    /// <summary>The control channel's <c>loss</c> or delay log.</summary>
    Channel,

    /// <summary>The recipient was no longer there, or the sender went while the message waited.</summary>
    Gone,

    /// <summary>The message was too weak to be decoded, even alone.</summary>
    Noise,

    /// <summary>The message would have been decoded but for other senders on its resource.</summary>
    Collision,

    /// <summary>A newer message took this one's place in the control channel's queue.</summary>
    Replaced,
}

/// <summary>How much of the messages an observer wants.</summary>
internal enum MessageInterest
{
    None,
    Fates,

    /// <summary>Also what each carries, which costs an allocation per message.</summary>
    Bodies,
}

/// <summary>What became of one message.</summary>
/// <param name="Address">The recipient; on the uplink, the sender.</param>
/// <param name="EndTti">When the message arrived or was lost: on leaving, in its queue, or on finding its recipient gone.</param>
/// <param name="Fate">Whether the message arrived, was lost, or was still on its way.</param>
/// <param name="Counted">False in the guard ring. The fate of a message sent in the warm-up is never counted.</param>
/// <param name="Body">Null unless <see cref="MessageInterest.Bodies"/> is wanted.</param>
internal readonly record struct MessageRecord(
    MessageKind Kind, Address Address, int SentTti, int? EndTti, MessageFate Fate, bool Counted, object? Body)
{
    /// <summary>Null unless the message was lost.</summary>
    public LossCause? Cause { get; init; }

    /// <summary>The sender and the recipient: <c>enb</c>, a CUE's name, <c>tx</c> or <c>rx</c>.</summary>
    public (string From, string To) Ends => Kind.Ends(Address.Name);
}
