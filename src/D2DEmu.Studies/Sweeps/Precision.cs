using System.Globalization;

namespace D2DEmu.Studies;

/// <summary>How narrow a metric's interval must be at every point, and the counts of units at which that is looked at.</summary>
/// <param name="HalfWidth">The most that the interval may reach from the mean.</param>
/// <param name="IsRelative">Whether that is a share of the mean.</param>
/// <param name="MostUnits">The cap.</param>
internal sealed record Precision(Metric Metric, double HalfWidth, bool IsRelative, int MostUnits)
{
    public const int DefaultReplications = 200;
    public const int DefaultDrops = 100_000;

    // A share near 0 or 1 owes its misses to a few bad layouts. A small sample without them looks narrow, and would end the sweep.
    private const int FewestUnitsNearAnEnd = 18;

    public static Precision Parse(string text, string? cap, Metric metric, Sweep sweep)
    {
        var origin = new Origin($"--precision {text}");
        var isRelative = text.EndsWith('%');
        if (!double.TryParse(isRelative ? text[..^1] : text, NumberStyles.Float, CultureInfo.InvariantCulture, out var halfWidth)
            || !double.IsFinite(halfWidth) || halfWidth <= 0)
        {
            throw origin.Error("give the half-width of the interval, above 0: such as 0.01, or 2% of the mean.");
        }

        var count = sweep.OfDrops ? RunKeys.Drops : RunKeys.Replications;
        if (sweep.Axes.Any(axis => axis.Setting == count))
        {
            throw origin.Error($"this chooses the number of {sweep.Sample}s, so {count.Key} cannot be varied too.");
        }

        var (least, most) = (sweep.Scenario.Get(count), (long)(sweep.OfDrops ? DefaultDrops : DefaultReplications));
        var units = Piece.UnitsOf(sweep.Scenario, sweep.OfDrops);
        var limit = Math.Min(count.Max, least * Limits.Replications / units);
        if (cap is not null && !(long.TryParse(cap, CultureInfo.InvariantCulture, out most) && most >= least && most <= limit))
        {
            throw new Origin($"--cap {cap}").Error($"give a whole number from {count.Key}, which is {least}, to {limit}.");
        }

        return new Precision(metric, isRelative ? halfWidth / 100 : halfWidth, isRelative, (int)(Math.Max(least, most) * units / least));
    }

    /// <summary>Half as many again. The counts do not depend on the goal, so a sweep resumed with a tighter one keeps its work.</summary>
    public int UnitsAfter(int units) => Math.Min(MostUnits, Math.Max(FewSamples.Enough, units + ((units + 1) / 2)));

    /// <summary>A metric that is undefined, such as coverage without links, holds nothing up.</summary>
    public bool IsMet(int units, Estimate estimate) => units >= FewestUnits(estimate) && (estimate.Mean is not { } mean
        || (estimate is { Low: { } low, High: { } high }
            && Math.Max(high - mean, mean - low) <= HalfWidth * (IsRelative ? Math.Abs(mean) : 1)));

    public override string ToString() => $"{Metric.Name} ±{(IsRelative ? $"{TomlValue.Show(100 * HalfWidth)}%" : TomlValue.Show(HalfWidth))}";

    private int FewestUnits(Estimate estimate) => Metric.Trials is not null && estimate.Mean is { } share && ShareInterval.IsNearAnEnd(share)
        ? Math.Clamp(MostUnits, FewSamples.Enough, FewestUnitsNearAnEnd)
        : FewSamples.Enough;
}
