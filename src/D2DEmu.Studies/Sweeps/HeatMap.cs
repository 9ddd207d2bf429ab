using OxyPlot;

namespace D2DEmu.Studies;

/// <summary>A metric over two keys, as a grid of equal cells, so that words and uneven steps serve as well as even ones.</summary>
internal sealed class HeatMap(SweepResults results, int across, int up, Metric metric)
{
    private const double FontSize = 13, Top = 12, BarSpace = 84;
    private const int Shades = 64, LongestLabel = 22;

    private readonly OxyPalette palette = OxyPalettes.Viridis(Shades);
    private readonly SvgCanvas canvas = new();

    public string ToSvg()
    {
        var (xAxis, yAxis) = (results.Sweep.Axes[across], results.Sweep.Axes[up]);
        var (columns, rows) = (PlacesOf(xAxis), PlacesOf(yAxis));
        var left = 32 + yAxis.Values.Max(value => SvgCanvas.WidthOf(Short(value.Label), FontSize));

        // No larger than its numbers need, so that they stay legible on a phone.
        var grid = new OxyRect(left, Top, Math.Clamp(48 * columns.Count, 190, 380), Math.Clamp(24 * rows.Count, 200, 290));
        var (cellWidth, cellHeight) = (grid.Width / columns.Count, grid.Height / rows.Count);
        var means = results.Rows.Select(row => row.Of(metric).Mean).OfType<double>().DefaultIfEmpty().ToArray();
        var (least, most) = (means.Min(), means.Max());
        foreach (var row in results.Rows)
        {
            var (column, line) = (columns[row.Point.Values[across]], rows[row.Point.Values[up]]);
            double? share = row.Of(metric).Mean is not { } mean ? null : most > least ? (mean - least) / (most - least) : 0.5;
            Cell(new OxyRect(left + (column * cellWidth), grid.Bottom - ((line + 1) * cellHeight), cellWidth, cellHeight), share,
                row.Of(metric));
        }

        foreach (var (value, line) in rows.Where(entry => entry.Value % Math.Ceiling(16 / cellHeight) == 0))
        {
            Text(left - 6, grid.Bottom - ((line + 0.5) * cellHeight), Short(value.Label), HorizontalAlignment.Right);
        }

        var widest = xAxis.Values.Max(value => SvgCanvas.WidthOf(Short(value.Label), FontSize)) + 8;
        var isTurned = widest > cellWidth && xAxis.Values.Any(value => TomlValue.Number(value.Shown) is null);
        foreach (var (value, column) in columns.Where(entry => entry.Value % Math.Ceiling((isTurned ? 16 : widest) / cellWidth) == 0))
        {
            Text(left + ((column + 0.5) * cellWidth), grid.Bottom + (isTurned ? 6 : 14), Short(value.Label),
                isTurned ? HorizontalAlignment.Right : HorizontalAlignment.Center, isTurned ? -90 : 0);
        }

        var height = grid.Bottom + (isTurned ? widest : 22) + 24;
        Text(grid.Center.X, height - 11, AxisLabels.Of(xAxis.Key), HorizontalAlignment.Center);
        Text(11, grid.Center.Y, AxisLabels.Of(yAxis.Key), HorizontalAlignment.Center, -90);
        Scale(new OxyRect(grid.Right + 12, Top, 12, grid.Height), least, most);
        return canvas.ToDocument(results.Sweep.LabelOf(metric), (int)(grid.Right + BarSpace), (int)height);
    }

    private static Dictionary<SweepValue, int> PlacesOf(SweepAxis axis) =>
        SweepLayout.InOrder(axis).Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    private static string Short(string label) => label.Length > LongestLabel ? "…" + label[^(LongestLabel - 1)..] : label;

    private void Cell(OxyRect area, double? share, Estimate estimate)
    {
        Fill(area, share is { } known ? palette.Colors[(int)Math.Round(known * (Shades - 1))] : OxyColors.White);
        var text = Wording.Cells(estimate, metric.IsShare)[0];
        if (area.Height >= 16 && SvgCanvas.WidthOf(text, 12) + 4 <= area.Width)
        {
            canvas.DrawText(area.Center, text, share < 0.5 ? OxyColors.White : OxyColors.Black, "", 12, 400, 0, HorizontalAlignment.Center,
                VerticalAlignment.Middle, null);
        }
    }

    private void Scale(OxyRect bar, double least, double most)
    {
        for (var shade = 0; shade < Shades; shade++)
        {
            Fill(new OxyRect(bar.Left, bar.Bottom - ((shade + 1) * bar.Height / Shades), bar.Width, bar.Height / Shades),
                palette.Colors[shade]);
        }

        foreach (var share in most > least ? new[] { 0, 0.5, 1 } : [0.5])
        {
            var label = Wording.Cells(new Estimate(least + (share * (most - least)), null, null), metric.IsShare)[0];
            Text(bar.Right + 4, bar.Bottom - (share * bar.Height), label, HorizontalAlignment.Left, size: 11);
        }

        Text(bar.Left + BarSpace - 22, bar.Center.Y, results.Sweep.LabelOf(metric), HorizontalAlignment.Center, -90);
    }

    // The outline closes the hairline gaps between neighbours.
    private void Fill(OxyRect area, OxyColor colour) => canvas.DrawRectangle(area, colour, colour, 0.6, EdgeRenderingMode.Automatic);

    private void Text(double x, double y, string text, HorizontalAlignment alignment, double turn = 0, double size = FontSize) =>
        canvas.DrawText(new ScreenPoint(x, y), text, OxyColors.Black, "", size, 400, turn, alignment, VerticalAlignment.Middle, null);
}
