using System.Globalization;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>
/// Values as TOML has them: long, double, bool, string, <c>IReadOnlyList&lt;object&gt;</c> and
/// <c>IReadOnlyDictionary&lt;string, object&gt;</c>.
/// </summary>
internal static class TomlValue
{
    public static double? Number(object value) => value switch
    {
        long whole => whole,
        int whole => whole,
        double number when !double.IsNaN(number) => number,
        _ => null,
    };

    public static Point ToPoint(object value, string name, Origin origin) =>
        value is IReadOnlyList<object> { Count: 2 } pair && Number(pair[0]) is { } x && Number(pair[1]) is { } y
            && Math.Max(Math.Abs(x), Math.Abs(y)) <= Limits.CoordinateM
            ? new Point(x, y)
            : throw origin.Error($"{name} must be a point [x, y] with both within ±{Show(Limits.CoordinateM)}, not {Show(value)}.");

    public static object FromPoint(Point point) => new object[] { point.X, point.Y };

    /// <summary>A short rendering for messages.</summary>
    public static string Show(object value) => value switch
    {
        string text => $"\"{(text.Length > 60 ? text[..60] + "…" : text)}\"",
        bool flag => flag ? "true" : "false",
        double number when !double.IsFinite(number) => double.IsNaN(number) ? "nan" : number > 0 ? "inf" : "-inf",
        double number => number.ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e'),
        IReadOnlyDictionary<string, object> => "a table",
        IReadOnlyList<object> list => $"[{string.Join(", ", list.Take(4).Select(Show))}{(list.Count > 4 ? ", …" : "")}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
