using MathNet.Numerics;

namespace D2DEmu.Emulation.Statistics;

/// <summary>
/// The interval of a share that rests on rare outcomes. A sample that happens to hold few of them also shows little spread, so a
/// symmetric interval is too narrow just when it is most wrong; with none, it is a point.
/// </summary>
internal static class ShareInterval
{
    private const double Tail = 0.025, NormalQuantile = 1.959964;
    private const double FewOutcomes = 20;

    // Beyond this many rare outcomes the symmetric interval is as good, and the beta function is slow.
    private const double ManyOutcomes = 1000;

    /// <summary>
    /// Korn and Graubard's method: Clopper and Pearson's exact interval, for the number of independent trials that would be as
    /// uncertain as this sample is. Null where the symmetric interval serves.
    /// </summary>
    /// <param name="share">From 0 to 1.</param>
    /// <param name="halfWidth">Of the symmetric interval.</param>
    /// <param name="trials">All that were counted, such as transmissions.</param>
    /// <param name="separateTrials">The trials that are independent even if nothing changes in time: one for each device and unit.</param>
    public static (double Low, double High)? Of(double share, double halfWidth, double trials, double separateTrials)
    {
        if (IsAtAnEnd(share))
        {
            return share < 0.5 ? (0, Unseen(separateTrials)) : (1 - Unseen(separateTrials), 1);
        }

        var rarer = Math.Min(share, 1 - share);
        var effective = Math.Min(trials, share * (1 - share) * Math.Pow(NormalQuantile / halfWidth, 2));
        var outcomes = effective * rarer;
        if (outcomes >= (IsNearAnEnd(share) ? ManyOutcomes : FewOutcomes))
        {
            return null;
        }

        var least = BetaQuantile(Tail, outcomes, effective - outcomes + 1);
        var most = BetaQuantile(1 - Tail, outcomes + 1, effective - outcomes);
        return share < 0.5 ? (least, most) : (1 - most, 1 - least);
    }

    /// <summary>The largest share that so many independent trials may well not show even once: about 3.7 over their number.</summary>
    public static double Unseen(double trials) => 1 - Math.Pow(Tail, 1 / trials);

    public static bool IsNearAnEnd(double share) => share is < 0.1 or > 0.9;

    /// <summary>Whether a share is 0 or 1, but for rounding.</summary>
    public static bool IsAtAnEnd(double share) => Math.Min(share, 1 - share) < 1e-12;

    // Bisection on a log scale, since a share may be one in a billion.
    private static double BetaQuantile(double probability, double a, double b)
    {
        var low = 1e-20;
        var high = 1.0;
        for (var step = 0; step < 32; step++)
        {
            var middle = Math.Sqrt(low * high);
            if (SpecialFunctions.BetaRegularized(a, b, middle) < probability)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return high;
    }
}
