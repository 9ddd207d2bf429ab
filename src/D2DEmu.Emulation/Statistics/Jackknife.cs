using MathNet.Numerics.Distributions;

namespace D2DEmu.Emulation.Statistics;

/// <summary>
/// 95% intervals for functions of pooled sums, from independent units: replications, groups of drops, or batches of one run.
/// Leaving out one unit at a time gives the variance of any ratio, and Student's t the width.
/// A share of rare outcomes gets a <see cref="ShareInterval"/> instead, and a metric with a <see cref="LongTail"/> a higher upper end.
/// </summary>
internal sealed class Jackknife(IReadOnlyList<Tally> units, Tally? total = null)
{
    private readonly IReadOnlyList<Tally> units = units;
    private readonly Tally total = total ?? Tally.Pool(units);
    private readonly double quantile = units.Count > 1 ? StudentT.InvCDF(0, 1, units.Count - 1, 0.975) : double.NaN;

    public Estimate Estimate(Metric metric)
    {
        if (PercentileOf(metric) is { } percentile)
        {
            return percentile.Estimate;
        }

        var leftOut = LeavingOneOut(metric);
        if (metric.IsFixed || metric.Of(total) is not { } mean || HalfWidth(leftOut) is not { } half || IsConstant(metric, mean, half))
        {
            return new Estimate(metric.Of(total), null, null);
        }

        var exact = metric.Trials is { } trials ? ShareInterval.Of(mean, half, trials(total), SeparateTrials(metric)) : null;
        var above = metric.HasLongTail ? half * LongTail.Stretch(leftOut.Select(value => -value)) : half;
        var (low, high) = exact ?? (Math.Max(0, mean - half), metric.IsShare ? Math.Min(1, mean + half) : mean + above);
        return new Estimate(mean, Math.Min(low, mean), Math.Max(high, mean));
    }

    /// <summary>Whether the metric lacks an interval only because it does not vary.</summary>
    public bool IsConstant(Metric metric) =>
        metric.IsFixed || (metric.Of(total) is { } mean && HalfWidth(LeavingOneOut(metric)) is { } half && IsConstant(metric, mean, half));

    /// <summary>This sample's metric less the baseline's, where the k-th units of both share their random draws.</summary>
    public Estimate PairedDifference(Jackknife baseline, Metric metric)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(baseline.units.Count, units.Count);
        var differences = LeavingOneOut(metric).Zip(baseline.LeavingOneOut(metric), (ours, theirs) => ours - theirs).ToArray();
        var difference = metric.Of(total) - metric.Of(baseline.total);
        var half = !metric.IsFixed && HalfWidth(differences) is { } seen
            ? double.Hypot(seen, UnseenDifference(baseline, metric)) : (double?)null;
        return new Estimate(difference, difference - half, difference + half);
    }

    public double[] LeavingOneOut(Metric metric)
    {
        if (metric.IsOfWholeRun && units.All(unit => metric.Of(unit) is null))
        {
            return [];
        }

        if (PercentileOf(metric) is { } percentile)
        {
            return percentile.LeavingOneOut();
        }

        var rest = new Tally();
        var values = new double[units.Count];
        for (var i = 0; i < values.Length; i++)
        {
            rest.SetToDifference(total, units[i]);
            values[i] = metric.Formula(rest);
        }

        return values;
    }

    // Trials that all ended alike still bound a share, and a percentile that stays in one TTI is known that well.
    private static bool IsConstant(Metric metric, double mean, double half) =>
        metric is { Trials: null, LatencyShare: null } && half <= 1e-9 * Math.Abs(mean);

    private PercentileSample? PercentileOf(Metric metric) =>
        metric.LatencyShare is { } share ? new PercentileSample(share, units, total, leftOut => HalfWidth(leftOut) ?? double.NaN) : null;

    private double? HalfWidth(double[] leftOut)
    {
        if (leftOut.Length < 2)
        {
            return null;
        }

        var centre = leftOut.Average();
        var half = quantile * Math.Sqrt(leftOut.Sum(x => (x - centre) * (x - centre)) * (leftOut.Length - 1) / leftOut.Length);
        return double.IsFinite(half) ? half : null;
    }

    // One for each device in each replication, drop or batch.
    private double SeparateTrials(Metric metric)
    {
        var trials = metric.Trials!(total);
        var devices = (metric.DeviceTtis is { } deviceTtis ? total[deviceTtis] : trials) / total[Counter.Ttis];
        return Math.Clamp(devices * Math.Max(units.Count, total[Counter.Runs]), 1, Math.Max(1, trials));
    }

    /// <summary>Two shares may part too rarely for the sample to show it, unless they come from the very same runs.</summary>
    private double UnseenDifference(Jackknife baseline, Metric metric)
    {
        if (metric.Trials is not { } trials || total.Sums.SequenceEqual(baseline.total.Sums))
        {
            return 0;
        }

        var isUnvaried = ShareInterval.IsAtAnEnd(metric.Formula(total)) && ShareInterval.IsAtAnEnd(metric.Formula(baseline.total));
        return ShareInterval.Unseen(isUnvaried
            ? Math.Min(SeparateTrials(metric), baseline.SeparateTrials(metric))
            : Math.Min(trials(total), trials(baseline.total)));
    }
}
