using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>Reads and shows simulated time per wall time. Null stands for <c>max</c>.</summary>
internal static class Speed
{
    private const double Slowest = 0.0001, Fastest = 10_000;

    public static double? Parse(string text, Origin origin) =>
        text.Equals("max", StringComparison.OrdinalIgnoreCase) ? null
        : double.TryParse(text.TrimEnd('x', '×'), NumberStyles.Float, CultureInfo.InvariantCulture, out var speed)
            && speed is >= Slowest and <= Fastest ? speed
        : throw origin.Error($"the speed must be max, or a number from {TomlValue.Show(Slowest)} to {TomlValue.Show(Fastest)} where 1 is real "
            + $"time, not {TomlValue.Show(text)}.");

    public static string Show(double? speed) => speed is { } factor ? $"{TomlValue.Show(factor)}×" : "max";
}
