using System.Globalization;
using System.Text;

namespace D2DEmu.Files;

/// <summary>The numbers behind a chart: one row per point, with its series and its interval.</summary>
internal static class ChartCsv
{
    public static string ToCsv(this Chart chart)
    {
        var y = chart.Y.Column;
        var csv = new StringBuilder().AppendJoin(',', new[] { "series", chart.X.Column, y, y + "_low", y + "_high" }.Select(Text)).Append('\n');
        foreach (var series in chart.Series)
        {
            foreach (var (x, (mean, low, high)) in series.Points)
            {
                csv.AppendJoin(',', Text(series.Name), Number(x), Number(mean), Number(low), Number(high)).Append('\n');
            }
        }

        return csv.ToString();
    }

    private static string Number(double? value) => value?.ToString("G7", CultureInfo.InvariantCulture) ?? "";

    private static string Text(string text)
    {
        var inert = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
        return inert.AsSpan().ContainsAny(",\"\r\n") ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }
}
