namespace D2DEmu.Cli;

/// <summary>
/// A metric's latest value over a bar per window. Bars start from zero; a share's full height is 1, another's the largest shown.
/// </summary>
internal static class Trend
{
    private const string Eighths = " ▁▂▃▄▅▆▇█";

    public static void Draw(Canvas canvas, Area area, Metric metric, bool severalCells, double?[] windows, Ink ink)
    {
        var shown = windows[Math.Max(0, windows.Length - area.Width)..];
        var (full, rows) = (metric.IsShare ? 1 : shown.Max() ?? 0, area.Height - 1);
        var latest = LiveSummary.Figure(metric, shown.LastOrDefault());
        canvas.Write(area.Left, area.Top, metric.LabelFor(severalCells));
        canvas.Write(area.Left + area.Width - latest.Length - 1, area.Top, $" {latest}", Ink.Bold);
        for (var x = 0; x < shown.Length && full > 0; x++)
        {
            var eighths = (int)Math.Round(8 * rows * (shown[x] ?? 0) / full);
            for (var row = 0; row < rows; row++)
            {
                canvas.Write(area.Left + x, area.Top + rows - row, Eighths.Substring(Math.Clamp(eighths - (8 * row), 0, 8), 1), ink);
            }
        }
    }
}
