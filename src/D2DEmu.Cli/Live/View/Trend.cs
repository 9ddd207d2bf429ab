using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>One metric over the whole run.</summary>
/// <param name="Metric">What it shows.</param>
/// <param name="Latest">Its value in the last window.</param>
/// <param name="Bars">Its value in each bar.</param>
internal sealed record Trend(Metric Metric, double? Latest, double?[] Bars)
{
    /// <summary>The columns to the left of the bars.</summary>
    public const int ScaleWidth = 6;

    public const string EventMark = "↑";

    private const string Eighths = " ▁▂▃▄▅▆▇█";

    private static readonly double[] RoundSteps = [1, 1.5, 2, 3, 4, 5, 6, 8, 10];

    /// <summary>The time under all trends, with a mark at each event.</summary>
    public static void DrawTimeAxis(Canvas canvas, Area area, Snapshot now)
    {
        var (left, bars) = (area.Left + ScaleWidth, area.Width - ScaleWidth);
        canvas.Write(left - 2, area.Top, "0└".PadRight(bars + 2, '─'), Ink.Dim);
        foreach (var bar in now.EventBars)
        {
            canvas.Write(left + bar, area.Top, EventMark, Ink.Bold);
        }

        // Each time ends at the moment that it names, and gives way to a mark.
        for (var end = bars - (bars % 20); end > 0; end -= 20)
        {
            var time = $" {TomlValue.Show(end * now.BarMs / 1000)} s┘";
            if (!now.EventBars.Any(bar => bar >= end - time.Length && bar < end))
            {
                canvas.Write(left + end - time.Length, area.Top, time, Ink.Dim);
            }
        }
    }

    /// <summary>The label and the latest value, over bars that start from zero.</summary>
    public void Draw(Canvas canvas, Area area, Snapshot now, Ink ink)
    {
        var (full, rows, left) = (Metric.IsShare ? 1 : RoundedUp(Bars.Max() ?? 0), area.Height - 1, area.Left + ScaleWidth);
        var latest = LiveSummary.Figure(Metric, Latest);
        canvas.Write(area.Left, area.Top, Metric.LabelFor(now.Scenario.Get(CellKeys.Sites) > 1));
        canvas.Write(area.Left + area.Width - latest.Length - 1, area.Top, $" {latest}", Ink.Bold);
        for (var row = 0; row < rows; row++)
        {
            var (y, scale) = (area.Top + rows - row, row == rows - 1 && full > 0 ? $"{Short(full)}┤" : row == 0 ? "0┤" : "│");
            canvas.Write(left - scale.Length, y, scale, Ink.Dim);
            for (var x = 0; x < area.Width - ScaleWidth; x++)
            {
                var eighths = x < Bars.Length && full > 0 ? (int)Math.Round(8 * rows * (Bars[x] ?? 0) / full) : 0;
                var (glyph, isEvent) = (Eighths[Math.Clamp(eighths - (8 * row), 0, 8)], now.EventBars.Contains(x));
                canvas.Write(left + x, y, isEvent && glyph == ' ' ? "┊" : $"{glyph}", isEvent ? Ink.Bold : ink);
            }
        }
    }

    private static double RoundedUp(double value)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return value > 0 ? decade * RoundSteps.FirstOrDefault(step => decade * step >= value, 10) : 0;
    }

    private static string Short(double value)
    {
        var thousands = (int)Math.Floor((Math.Log10(value) + 1e-9) / 3);
        return value is < 0.01 or >= 1e15 ? value.ToString("0.#e0", CultureInfo.InvariantCulture)
            : thousands < 1 ? value.ToString("0.###", CultureInfo.InvariantCulture)
            : (value / Math.Pow(1000, thousands)).ToString("0.#", CultureInfo.InvariantCulture) + " kMGT"[thousands];
    }
}
