namespace D2DEmu.Radio;

/// <summary>A published law of path loss. Distances are in metres, and f is the carrier in GHz.</summary>
internal sealed record LossModel(LossCurve Los, LossCurve Nlos)
{
    /// <summary>Within this distance, the models that have a chance of line of sight always have it.</summary>
    public const double ClearM = 18;

    private const double DeviceHeightM = 1.5;

    /// <summary>How fast the chance of line of sight falls with distance; null if it stays 1.</summary>
    public double? LosDecayM { get; init; }

    /// <summary>The model's own standard deviations of shadowing, if it has any.</summary>
    public (double Los, double Nlos)? ShadowingDb { get; init; }

    /// <summary>The carriers for which the model's source states the model.</summary>
    public (double From, double To) CarriersGhz { get; init; } = (0, double.PositiveInfinity);

    /// <summary>10·α·log d.</summary>
    public static LossModel PowerLaw(double exponent) => Single(new LossCurve(PathLoss.ShortestM, 0, new LossLine(0, 10 * exponent)));

    /// <summary>loss + 10·n·log(D/reference), with D = √(d² + height²) and at least 1 m.</summary>
    public static LossModel LogDistance(double lossDb, double referenceM, double exponent, double heightM = 0) => Single(new LossCurve(
        Math.Sqrt(Math.Max(0, 1 - (heightM * heightM))), heightM, new LossLine(lossDb - (10 * exponent * Log(referenceM)), 10 * exponent)));

    /// <summary>20·log(4πd/λ).</summary>
    public static double FreeSpaceDb(double distanceM, double f) => 20 * Log(4 * Math.PI * distanceM * f / 0.299792458);

    /// <summary>TR 36.843's outdoor model: WINNER+ B1 between devices at 1.5 m, and never less than free space.</summary>
    public static LossModel D2D(double f)
    {
        const double EffectiveHeightM = 0.8, FreeUpToM = 3;
        var free = new LossLine(46.4 + (20 * Log(f / 5)), 20);
        var breakM = 4 * EffectiveHeightM * EffectiveHeightM * f / 0.3;
        var near = new LossLine(27 + (20 * Log(f)), 22.7, FreeUpToM, breakM);
        var far = new LossLine(7.56 - (34.6 * Log(EffectiveHeightM)) + (2.7 * Log(f)), 40, Math.Max(FreeUpToM, breakM));
        var bandDb = f < 1.5 ? 16.33 + (26.16 * Log(f)) : f <= 2 ? 14.78 + (34.97 * Log(f)) : 18.38 + (23 * Log(f));
        var blocked = new LossLine((5.83 * Log(DeviceHeightM)) + bandDb - 5, 44.9 - (6.55 * Log(DeviceHeightM)), FreeUpToM);
        return new LossModel(new LossCurve(1, 0, free, near, far), new LossCurve(1, 0, free, blocked))
        {
            LosDecayM = 36,
            ShadowingDb = (7, 7),
            CarriersGhz = (0.45, 6),
        };
    }

    /// <summary>TR 37.885's urban grid, without blockage by vehicles.</summary>
    public static LossModel V2vUrban(double f) => V2v(new LossLine(38.77 + (18.2 * Log(f)), 16.7), f);

    /// <summary>TR 37.885's highway, likewise.</summary>
    public static LossModel V2vHighway(double f) => V2v(new LossLine(32.4 + (20 * Log(f)), 20), f);

    /// <summary>TR 38.901's urban macro cell, with the eNB at 25 m.</summary>
    public static LossModel Uma(double f)
    {
        var los = TwoSlopes(enbHeightM: 25, f, new LossLine(28 + (20 * Log(f)), 22));
        return new LossModel(los, los.AtLeast(new LossLine(13.54 + (20 * Log(f)), 39.08)))
        {
            LosDecayM = 63,
            ShadowingDb = (4, 6),
            CarriersGhz = (0.5, 100),
        };
    }

    /// <summary>TR 38.901's urban micro cell in a street canyon, with the eNB at 10 m.</summary>
    public static LossModel Umi(double f)
    {
        var los = TwoSlopes(enbHeightM: 10, f, new LossLine(32.4 + (20 * Log(f)), 21));
        return new LossModel(los, los.AtLeast(new LossLine(22.4 + (21.3 * Log(f)), 35.3)))
        {
            LosDecayM = 36,
            ShadowingDb = (4, 7.82),
            CarriersGhz = (0.5, 100),
        };
    }

    /// <summary>min(18/d, 1)·(1 − e^(−d/r)) + e^(−d/r).</summary>
    public double LosProbability(double distanceM) => LosDecayM is { } decayM && distanceM > ClearM
        ? (ClearM / distanceM) + ((1 - (ClearM / distanceM)) * PortableMath.Exp(-distanceM / decayM))
        : 1;

    private static LossModel Single(LossCurve curve) => new(curve, curve);

    private static LossModel V2v(LossLine los, double f) =>
        new(new LossCurve(1, 0, los), new LossCurve(1, 0, new LossLine(36.85 + (18.9 * Log(f)), 30)))
        {
            ShadowingDb = (3, 4),
            CarriersGhz = (0.5, 100),
        };

    /// <summary>From the breakpoint on, the loss rises by 40 dB a decade. Heights count from 1 m above the street there.</summary>
    private static LossCurve TwoSlopes(double enbHeightM, double f, LossLine near)
    {
        var heightM = enbHeightM - DeviceHeightM;
        var breakM = 4 * (enbHeightM - 1) * (DeviceHeightM - 1) * f / 0.3;
        var far = new LossLine(near.AtOneMetreDb - ((40 - near.PerDecadeDb) / 2 * Log((breakM * breakM) + (heightM * heightM))), 40);
        return new LossCurve(10, heightM, near, far);
    }

    private static double Log(double x) => PortableMath.Log10(x);
}
