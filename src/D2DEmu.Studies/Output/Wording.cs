using System.Globalization;

namespace D2DEmu.Studies;

/// <summary>Numbers for people, the same on a terminal and on a page.</summary>
internal static class Wording
{
    /// <summary>The mean and its interval, to the same number of decimals, with commas between thousands.</summary>
    public static string[] Cells(Estimate estimate, bool isShare = false)
    {
        if (estimate.Mean is not { } mean)
        {
            return ["-", ""];
        }

        var decimals = isShare ? 3 : mean == 0 ? 0 : Math.Max(0, 3 - (int)Math.Floor(Math.Log10(Math.Abs(mean))));
        var format = decimals > 8 || Math.Abs(mean) >= 1e12 ? "0.000e0" : $"N{decimals}";
        string Show(double value) => value.ToString(format, CultureInfo.InvariantCulture);
        return [Show(mean), estimate is { Low: { } low, High: { } high } ? $"{Show(low)} to {Show(high)}" : ""];
    }

    public static string Share(double? share) => Cells(new Estimate(share, null, null), isShare: true)[0];

    /// <summary>The heading of a table of counts, with what they are counted over.</summary>
    public static string CountsHeading(string noun, Results results) =>
        $"{noun}{(results.Samples > 1 ? " per replication" : "")}{(results.HasSeveralCells ? ", all cells" : "")}";

    public static string Count(long number, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{number:N0} {noun}{(number == 1 ? "" : "s")}");
}
