namespace D2DEmu.Radio;

/// <summary>The physics of a <see cref="RadioChannel"/>.</summary>
internal sealed record ChannelModel
{
    /// <summary>Of every path between two devices.</summary>
    public required Propagation Propagation { get; init; }

    /// <summary>The propagation of paths to an eNB; null if they are like paths between devices.</summary>
    public Propagation? EnbPropagation { get; init; }

    public required FadingKind Fading { get; init; }

    /// <summary>Null where each device's own travel drives its fading.</summary>
    public required double? DopplerCyclesPerTti { get; init; }

    /// <summary>Whether a path fades independently on each resource.</summary>
    public bool FadingPerResource { get; init; }

    public required double NoiseMw { get; init; }

    /// <summary>Null if eNBs have the devices' noise.</summary>
    public double? EnbNoiseMw { get; init; }

    public required double EstimationError { get; init; }

    /// <summary>How near a transmitter must be to be summed exactly; null if all are.</summary>
    public required Reach? Reach { get; init; }

    /// <summary>The reach applies only once there have been more links than this at one time.</summary>
    public int ExactUpToLinks { get; init; }
}

/// <summary>The distances within which an interferer has its own path gain and fading.</summary>
/// <param name="LinkM">From a link's receiver to another link's transmitter.</param>
/// <param name="LinkToCueM">From a link's receiver to a CUE, which may be much stronger.</param>
/// <param name="EnbM">From an eNB to a link's transmitter.</param>
/// <param name="EnbToCueM">From an eNB to another cell's CUE.</param>
internal sealed record Reach(double LinkM, double LinkToCueM, double EnbM, double EnbToCueM);
