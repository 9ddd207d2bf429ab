namespace D2DEmu.Emulation.Statistics;

/// <summary>
/// Latency, energy and losses owe much to a few bad layouts. A sample that lacks them has both a low mean and little spread, so Student's
/// interval misses low. By the Cornish-Fisher expansion, the upper half must grow by a share of nearly skewness/√n.
/// </summary>
internal static class LongTail
{
    // The skewness of an exponential distribution. The samples whose intervals miss are those that show little skewness of their own.
    private const double UnseenSkewness = 2;

    /// <summary>The factor for the upper half of an interval.</summary>
    /// <param name="influences">How much each unit raises the estimate, but for a common offset and scale.</param>
    public static double Stretch(IEnumerable<double> influences)
    {
        double[] values = [.. influences];
        var centre = values.Average();
        double Moment(int order) => values.Average(value => Math.Pow(value - centre, order));
        var skewness = Moment(3) / Math.Pow(Moment(2), 1.5);
        return 1 + ((UnseenSkewness + (double.IsFinite(skewness) ? Math.Max(0, skewness) : 0)) / Math.Sqrt(values.Length));
    }
}
