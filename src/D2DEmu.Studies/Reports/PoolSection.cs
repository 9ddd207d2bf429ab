using System.Text;
using static System.FormattableString;

namespace D2DEmu.Studies;

/// <summary>The part of a report that shows one period's PSCCH pool: a grid of subframes and blocks, above the period's TTIs.</summary>
internal sealed class PoolSection(PoolPeriod period, Timing timing)
{
    private const int Width = 480, Left = 48, Top = 60, GridWidth = Width - Left - 12;
    private const string Free = "#eef1f4", Alone = "#8fd3bd", Shared = "#f0e442", Collided = "#d55e00", Weak = "#cc9ee0";

    private static readonly (string Colour, string Meaning)[] Legend =
    [
        (Free, "free"), (Alone, "one sender"), (Shared, "shared, all decoded"), (Collided, "a report lost to the collision"),
        (Weak, "a report lost to noise"),
    ];

    private readonly PoolLayout layout = period.Plan.Layout;
    private readonly double cellWidth = (double)GridWidth / period.Plan.Layout.Subframes;
    private readonly double cellHeight = Math.Clamp(400.0 / period.Plan.Layout.Blocks, 5, 32);
    private readonly StringBuilder svg = new();

    private double Bottom => Top + (layout.Blocks * cellHeight);

    /// <param name="results">Of the whole run.</param>
    /// <param name="keep">Is given the picture.</param>
    public void AddTo(HtmlPage page, Results results, Action<string> keep)
    {
        var title = $"The period from {TomlValue.Show(timing.MsAt(period.StartTti))} ms";
        var picture = Draw(title);
        keep(picture);
        var uses = period.Uses;
        page.Heading("The control pool").Markup($"<div class=\"beside\"><figure>\n{picture}<figcaption><b>{title}.</b> The first "
            + "replication's last with any report. Each resource is two boxes, one for each copy, and a number counts its senders, "
            + "the guard ring's included.</figcaption></figure><div>");
        page.Table(["The whole run", "Mean", "95% interval"], Metrics.Pool
            .Select(metric => Wording.Cells(results.Metrics[metric.Name], metric.IsShare).Prepend(metric.Label)));
        page.Paragraph($"This period had {Wording.Count(uses.Sum(use => use.Senders), "sender")} for {layout.Resources} resources, and "
            + $"{uses.Sum(use => use.SharingSenders)} shared theirs. Reports lost to a collision: "
            + $"{uses.Sum(use => use.LostToCollision)}; to noise: {uses.Sum(use => use.LostToNoise)}.");
        page.Markup("</div></div>");
    }

    private static string ColourOf(ResourceUse use) =>
        use.LostToCollision > 0 ? Collided : use.LostToNoise > 0 ? Weak : use.Senders > 1 ? Shared : use.Senders == 1 ? Alone : Free;

    private string Draw(string title)
    {
        DrawLegend();
        foreach (var (resource, use) in period.Uses.Index())
        {
            var (first, second) = layout.CopiesOf(resource);
            svg.Append(Invariant($"<g><title>Resource {resource}: {Wording.Count(use.Senders, "sender")}, "))
                .Append(Invariant($"{use.LostToCollision} lost to the collision, {use.LostToNoise} to noise</title>"));
            DrawCopy(first, use);
            DrawCopy(second, use);
            svg.Append("</g>\n");
        }

        DrawAxes();
        DrawPeriod(Bottom + 46);
        var height = Bottom + 90;
        return Invariant($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{height:0}" viewBox="0 0 {Width} {height:0}" role="img"
             font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="12" fill="#1b1f24">
            <title>{title}</title>
            <rect width="{Width}" height="{height:0}" fill="#fff"/>
            {svg}</svg>

            """).ReplaceLineEndings("\n");
    }

    private void DrawLegend()
    {
        var (x, y) = ((double)Left, 8);
        foreach (var (colour, meaning) in Legend)
        {
            var width = 32 + SvgCanvas.WidthOf(meaning, 12);
            if (x + width > Width)
            {
                x = Left;
                y += 22;
            }

            Box(x, y, 14, 14, colour);
            Text(x + 18, y + 11, meaning, "start");
            x += width;
        }
    }

    private void DrawCopy(PoolPlace place, ResourceUse use)
    {
        var (x, y, senders) = (Left + (place.Subframe * cellWidth), Bottom - ((place.Block + 1) * cellHeight), Invariant($"{use.Senders}"));
        Box(x, y, cellWidth, cellHeight, ColourOf(use));
        if (use.Senders > 1 && cellHeight >= 12 && SvgCanvas.WidthOf(senders, 12) < cellWidth)
        {
            Text(x + (cellWidth / 2), y + (cellHeight / 2) + 4, senders);
        }
    }

    private void DrawAxes()
    {
        for (var subframe = 0; subframe < layout.Subframes; subframe += cellWidth < 20 ? 5 : 1)
        {
            Text(Left + ((subframe + 0.5) * cellWidth), Bottom + 15, Invariant($"{subframe}"));
        }

        for (var block = 0; block < layout.Blocks; block += cellHeight < 14 ? 5 : 1)
        {
            Text(Left - 6, Bottom - ((block + 0.5) * cellHeight) + 4, Invariant($"{block}"), "end");
        }

        Text(Left + (GridWidth / 2), Bottom + 32, "Subframe");
        svg.Append(Invariant($"<text transform=\"translate(14 {(Top + Bottom) / 2:0.#}) rotate(-90)\" text-anchor=\"middle\">"))
            .Append("Resource block</text>\n");
    }

    private void DrawPeriod(double y)
    {
        var poolWidth = GridWidth * period.Plan.Overhead;
        Box(Left, y, GridWidth, 16, "#d5dae0");
        Box(Left, y, Math.Max(poolWidth, 2), 16, "#0072b2");
        Text(Left, y + 31, $"The pool: {TomlValue.Show(timing.MsAt(layout.Subframes))} ms", "start");
        Text(Left + GridWidth, y + 31, $"Data: {TomlValue.Show(timing.MsAt(period.Plan.PeriodTtis - layout.Subframes))} ms", "end");
    }

    private void Box(double x, double y, double width, double height, string colour) => svg.Append(Invariant(
        $"<rect x=\"{x:0.##}\" y=\"{y:0.##}\" width=\"{width:0.##}\" height=\"{height:0.##}\" fill=\"{colour}\" stroke=\"#fff\"/>"));

    private void Text(double x, double y, string text, string anchor = "middle") =>
        svg.Append(Invariant($"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\">{text}</text>"));
}
