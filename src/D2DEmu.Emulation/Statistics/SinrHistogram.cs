namespace D2DEmu.Emulation.Statistics;

/// <summary>One row of coverage.csv.</summary>
internal readonly record struct CoveragePoint(int ThresholdDb, double? CellularCoverage, double? D2DCoverage, double? D2DSuccess);

/// <summary>One row of sinr.csv: the shares of transmissions below an SINR.</summary>
internal readonly record struct DistributionPoint(int SinrDb, double? D2D, double? Cellular);

/// <summary>Transmissions by SINR. Bin 0 is below −40 dB; bin k holds [k − 41, k − 40) dB; the last bin has no upper end.</summary>
internal sealed class SinrHistogram
{
    public const int LowestDb = -40;
    public const int HighestDb = 60;
    public const int Bins = HighestDb - LowestDb + 2;

    /// <summary>Coverage curves go from this far below 0 dB to as far above, as the paper's do.</summary>
    public const int CoreDb = 18;

    public static IEnumerable<int> CoreThresholdsDb => Enumerable.Range(-CoreDb, (2 * CoreDb) + 1);

    public long[] Cellular { get; } = new long[Bins];

    public long[] D2D { get; } = new long[Bins];

    /// <summary>Whether it is known only how many SINRs lay beyond the core on either side, and not where.</summary>
    public bool HasOnlyCore { get; set; }

    /// <summary>The bin that begins at this SINR.</summary>
    public static int BinFrom(int db) => db - LowestDb + 1;

    /// <summary>The core's bins, with one for all below and one for all above.</summary>
    public static long[] Core(long[] counts) =>
        [counts[..BinFrom(-CoreDb)].Sum(), .. counts[BinFrom(-CoreDb)..BinFrom(CoreDb)], counts[BinFrom(CoreDb)..].Sum()];

    public void Add(SinrHistogram other)
    {
        HasOnlyCore |= other.HasOnlyCore;
        for (var bin = 0; bin < Bins; bin++)
        {
            Cellular[bin] += other.Cellular[bin];
            D2D[bin] += other.D2D[bin];
        }
    }

    /// <summary>The coverage at each threshold, given the tally of the same span.</summary>
    public IEnumerable<CoveragePoint> Coverage(Tally tally) => CoreThresholdsDb.Select(db => new CoveragePoint(
        db,
        Share(Cellular[BinFrom(db)..], tally[Counter.CueTtis]),
        Share(D2D[BinFrom(db)..], tally[Counter.Transmissions]),
        Share(D2D[BinFrom(db)..], tally[Counter.LinkTtis])));

    public IEnumerable<DistributionPoint> Distribution() => Enumerable.Range(LowestDb, Bins - 1).Select(db =>
        HasOnlyCore && Math.Abs(db) > CoreDb
            ? new DistributionPoint(db, null, null)
            : new DistributionPoint(db, Share(D2D[..BinFrom(db)], D2D.Sum()), Share(Cellular[..BinFrom(db)], Cellular.Sum())));

    private static double? Share(long[] counts, double whole) => whole > 0 ? counts.Sum() / whole : null;
}
