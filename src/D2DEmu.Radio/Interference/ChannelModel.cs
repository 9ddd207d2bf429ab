namespace D2DEmu.Radio;

/// <summary>The physics of a <see cref="RadioChannel"/>.</summary>
internal sealed record ChannelModel
{
    public required Propagation Propagation { get; init; }

    public required FadingKind Fading { get; init; }

    /// <summary>Null where each device's own travel drives its fading.</summary>
    public required double? DopplerCyclesPerTti { get; init; }

    public required double NoiseMw { get; init; }

    public required double EstimationError { get; init; }

    /// <summary>How near a transmitter must be to be summed exactly; null if all are.</summary>
    public required Reach? Reach { get; init; }

    /// <summary>The reach applies only once there have been more links than this at one time.</summary>
    public int ExactUpToLinks { get; init; }
}

/// <summary>The distances within which an interferer has its own path gain and fading.</summary>
/// <param name="LinkM">From a link's receiver to another link's transmitter.</param>
/// <param name="EnbM">From an eNB to a link's transmitter.</param>
/// <param name="CueFactor">How many times further a CUE counts, being that much stronger.</param>
internal sealed record Reach(double LinkM, double EnbM, double CueFactor);
