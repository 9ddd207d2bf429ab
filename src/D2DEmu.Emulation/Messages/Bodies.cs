using D2DEmu.Radio;

namespace D2DEmu.Emulation.Messages;

/// <summary>eNB to all: qλ, G_min and β.</summary>
internal readonly record struct Broadcast(int Tti, CellValues Values);

/// <summary>Device to eNB: where the device thinks it is.</summary>
/// <param name="At">The position, with its error.</param>
internal readonly record struct LocationUpdate(int Tti, int Site, Point At);

/// <summary>eNB to link: resource, d0 and, in a scheduled pool, PSCCH resource. A grant from another site completes a handover.</summary>
internal readonly record struct Grant(int Tti, int Site, int Resource, float EnbDistanceM, int? PoolResource = null)
{
    /// <summary>The cell's M. It stands for system information, and takes no bits.</summary>
    public int Resources { get; init; }

    /// <summary>Null unless the cell relays.</summary>
    public ModeAnswer? Mode { get; init; }
}

/// <summary>Transmitter to eNB, where the cell relays: the pair has gone cellular, or has come back.</summary>
internal readonly record struct ModeRequest(int Tti, int Site, bool IsCellular);

/// <summary>The part of a grant that answers a <see cref="ModeRequest"/>.</summary>
/// <param name="RequestTti">When the newest request that the eNB has was sent; −1 if it has none.</param>
/// <param name="RelayResource">The resource on which the pair takes turns; null if the eNB does not relay it.</param>
internal readonly record struct ModeAnswer(int RequestTti, int? RelayResource);

/// <summary>Transmitter to receiver: a reference signal at known power, which tells the path's gain.</summary>
internal readonly record struct Sync(float Gain);

/// <summary>Receiver to transmitter: the measurements of one TTI. The SINR is NaN while the link's data is silent.</summary>
internal readonly record struct Report(int Tti, float Gain, float DistanceM, float Sinr)
{
    public const int QuietestBits = 8;

    /// <summary>Under <c>sensing</c>, the resource with the least interference. It adds <see cref="QuietestBits"/>.</summary>
    public int? Quietest { get; init; }

    /// <summary>How much earlier the SINR was measured. A link with packets reports the SINR of its newest block.</summary>
    public int SinrAgeTtis { get; init; }

    /// <summary>The gain in the TTI of the SINR, if that is an earlier one.</summary>
    public float EarlierGain { get; init; }

    public int SinrTti => Tti - SinrAgeTtis;

    public float SinrGain => SinrAgeTtis > 0 ? EarlierGain : Gain;
}

/// <summary>Receiver to transmitter: whether the block of a HARQ process is decoded after its transmission in a TTI.</summary>
internal readonly record struct HarqAnswer(int Tti, int Process, bool IsAck);

/// <summary>Receiver to eNB, under a central scheme: the gains on its resource in one TTI.</summary>
/// <param name="Sources">The transmitters heard, the link's own among them.</param>
/// <param name="Gains">The gain from the CUE, then from each of the sources.</param>
/// <param name="ToEnb">The gain from the link's own transmitter to the eNB.</param>
internal sealed record GainReport(int Tti, int Site, int Resource, Address[] Sources, float[] Gains, float ToEnb, float CueToEnb)
{
    public const int BitsPerGain = 24;
}

/// <summary>eNB to link, under a central scheme: its power, which is zero if it is not admitted.</summary>
internal readonly record struct PowerCommand(int Tti, float PowerMw)
{
    /// <summary>How old the link's own gains were when the eNB solved on them. The age is for statistics, and takes no bits.</summary>
    public int GainsAgeTtis { get; init; }
}
