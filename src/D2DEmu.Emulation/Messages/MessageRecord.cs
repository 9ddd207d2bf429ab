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
    /// <summary>Its control channel's <c>loss</c> or delay log.</summary>
    Channel,

    /// <summary>Its recipient was no longer there, or its sender went while it waited.</summary>
    Gone,

    /// <summary>It was too weak to be decoded, even alone.</summary>
    Noise,

    /// <summary>It would have been decoded but for other senders on its resource.</summary>
    Collision,

    /// <summary>A newer one took its place while it waited for its control channel.</summary>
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
/// <param name="Kind">Its kind.</param>
/// <param name="Address">Its recipient; on the uplink, its sender.</param>
/// <param name="SentTti">When it was sent.</param>
/// <param name="EndTti">When it arrived or was lost: as it went on its way, in its queue, or on finding its recipient gone.</param>
/// <param name="Fate">Which of those.</param>
/// <param name="Counted">False for the guard ring's. One sent in the warm-up and ending after it has its fate counted nowhere.</param>
/// <param name="Body">Null unless <see cref="MessageInterest.Bodies"/> is wanted.</param>
internal readonly record struct MessageRecord(
    MessageKind Kind, Address Address, int SentTti, int? EndTti, MessageFate Fate, bool Counted, object? Body)
{
    /// <summary>Null unless it was lost.</summary>
    public LossCause? Cause { get; init; }

    /// <summary>Its sender and recipient: <c>enb</c>, a CUE's name, <c>tx</c> or <c>rx</c>.</summary>
    public (string From, string To) Ends => Kind.Ends(Address.Name);
}
