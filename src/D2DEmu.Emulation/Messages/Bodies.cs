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

    /// <summary>Null unless a policy has asked for one.</summary>
    public Survey? Survey { get; init; }

    /// <summary>How much earlier the SINR was measured. A link with packets reports the SINR of its newest block.</summary>
    public int SinrAgeTtis { get; init; }

    /// <summary>The gain in the TTI of the SINR, if that is an earlier one.</summary>
    public float EarlierGain { get; init; }

    public int SinrTti => Tti - SinrAgeTtis;

    public float SinrGain => SinrAgeTtis > 0 ? EarlierGain : Gain;
}

/// <summary>The part of a report that a policy asks for. What it has not asked for is empty.</summary>
/// <param name="InterferenceMw">By resource, with the noise.</param>
/// <param name="Gains">The own gain, by resource.</param>
/// <param name="NeighboursMw">From the strongest interferers on the link's resource, in order; zero once there are no more.</param>
internal sealed record Survey(float[] InterferenceMw, float[] Gains, float[] NeighboursMw);

/// <summary>Receiver to transmitter: whether the block of a HARQ process is decoded after its transmission in a TTI.</summary>
internal readonly record struct HarqAnswer(int Tti, int Process, bool IsAck);

/// <summary>eNB to a link or a CUE, under an algorithm at the eNB. A null leaves that choice to the device's own rule.</summary>
/// <param name="Tti">When it was sent.</param>
/// <param name="PowerMw">Zero is silence.</param>
internal readonly record struct PowerCommand(int Tti, float? PowerMw)
{
    public const int WideBits = 8;

    /// <summary>Whether it has room for a resource and a mode. A scheme under which links keep their grants sends only a power.</summary>
    public bool IsWide { get; init; }

    /// <summary>The eNB that sent it.</summary>
    public int Site { get; init; }

    public int? Resource { get; init; }

    /// <summary>Whether other links were given resources, and this one none and no power.</summary>
    public bool IsLeftOut { get; init; }

    public bool? IsCellular { get; init; }

    /// <summary>How old the link's own gains were when the eNB solved on them. It is there for the statistics, and takes no bits.</summary>
    public int GainsAgeTtis { get; init; }
}
