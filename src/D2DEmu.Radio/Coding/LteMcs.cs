namespace D2DEmu.Radio;

/// <summary>
/// A row of LTE's CQI table (TS 36.213, table 7.2.3-1). At γ dB, BLER = ½·erfc((γ − μ)/(σ√2)), with μ = 10·log10(2^(e/0.89) − 1) + 1.1
/// and σ = 0.25 + 0.1/e. This fit ignores the block's length.
/// </summary>
internal sealed class LteMcs(int number, double efficiency) : Mcs(number, efficiency)
{
    // A standard Gaussian exceeds this with the chance of the default target, which spares most runs a search.
    private const double SigmasToDefaultTarget = 1.2815515655446004;

    private readonly double muDb = Decibels.FromRatio(PortableMath.Pow(2, efficiency / 0.89) - 1) + 1.1;
    private readonly double sigmaDb = 0.25 + (0.1 / efficiency);

    /// <summary>MCS 1 to 15.</summary>
    public static IReadOnlyList<Mcs> Table { get; } =
    [
        .. Modulation(bitsPerSymbol: 2, 78, 120, 193, 308, 449, 602)
            .Concat(Modulation(bitsPerSymbol: 4, 378, 490, 616))
            .Concat(Modulation(bitsPerSymbol: 6, 466, 567, 666, 772, 873, 948))
            .Select((efficiency, row) => new LteMcs(row + 1, efficiency)),
    ];

    public override double ThresholdDb(double blerTarget) =>
        muDb + (sigmaDb * (blerTarget == TargetBler ? SigmasToDefaultTarget : SigmasTo(blerTarget)));

    public override double Bler(double sinrDb) => Erfc((sinrDb - muDb) / (sigmaDb * Math.Sqrt(2))) / 2;

    protected override bool IsFalling => true;

    private static IEnumerable<double> Modulation(int bitsPerSymbol, params int[] codeRates) =>
        codeRates.Select(rate => bitsPerSymbol * rate / 1024.0);

    /// <summary>Inverts the Gaussian tail by bisection, which gives the same bits on every machine.</summary>
    private static double SigmasTo(double tail)
    {
        var (low, high) = (-8.0, 8.0);
        while (high - low > 1e-9)
        {
            var middle = (low + high) / 2;
            (low, high) = Erfc(middle / Math.Sqrt(2)) / 2 > tail ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>Abramowitz and Stegun's 7.1.26, within 1.5e-7. A library's erfc would not give the same bits on every machine.</summary>
    private static double Erfc(double x)
    {
        var t = 1 / (1 + (0.3275911 * Math.Abs(x)));
        var series = t * (0.254829592 + (t * (-0.284496736 + (t * (1.421413741 + (t * (-1.453152027 + (t * 1.061405429))))))));
        var tail = series * PortableMath.Exp(-x * x);
        return x >= 0 ? tail : 2 - tail;
    }
}
