namespace D2DEmu.Radio;

internal enum LossModelKind
{
    PowerLaw,
    LogDistance,
    D2D,
    V2vUrban,
    V2vHighway,
    Uma,
    Umi,
}

internal enum LineOfSight
{
    Random,
    Always,
    Never,
}

/// <summary>What a scenario says of one kind of path: paths between devices, or paths to an eNB.</summary>
/// <param name="Exponent">Of the power law or of log-distance.</param>
internal sealed record PathSettings(double Exponent)
{
    public LossModelKind Model { get; init; }

    /// <summary>Of the 3GPP models.</summary>
    public double CarrierGhz { get; init; }

    /// <summary>Of log-distance: the loss at <see cref="ReferenceM"/>.</summary>
    public double LossDb { get; init; }

    public double ReferenceM { get; init; } = 1;

    /// <summary>Of log-distance: how far one end is above the other.</summary>
    public double HeightM { get; init; }

    public LineOfSight Los { get; init; }

    /// <summary>Antenna gains less other losses.</summary>
    public double GainDb { get; init; }

    /// <summary>Null for the loss model's own deviation.</summary>
    public double? ShadowingDb { get; init; }

    /// <summary>How far one end moves for the correlation of shadowing, and of line of sight, to fall to 1/e.</summary>
    public double ShadowingDistanceM { get; init; } = 25;

    public LossModel LossModel() => Model switch
    {
        LossModelKind.PowerLaw => Radio.LossModel.PowerLaw(Exponent),
        LossModelKind.LogDistance => Radio.LossModel.LogDistance(LossDb, ReferenceM, Exponent, HeightM),
        LossModelKind.D2D => Radio.LossModel.D2D(CarrierGhz),
        LossModelKind.V2vUrban => Radio.LossModel.V2vUrban(CarrierGhz),
        LossModelKind.V2vHighway => Radio.LossModel.V2vHighway(CarrierGhz),
        LossModelKind.Uma => Radio.LossModel.Uma(CarrierGhz),
        _ => Radio.LossModel.Umi(CarrierGhz),
    };
}
