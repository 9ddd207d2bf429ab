using System.Globalization;
using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>What <c>reproduce</c> writes: the figures, the verdicts, and one page that shows them all.</summary>
internal static class ReproductionFiles
{
    public const string CloseCallNote =
        "A close call rests on a figure whose 95% interval includes the rule's bound. More drops may settle it.";

    public static IEnumerable<string> FigureFiles(PaperRuns runs) =>
        new PaperFigures(runs).Sections().SelectMany(section => section.Figures)
            .SelectMany(figure => new[] { figure.SvgName, figure.CsvName });

    public static void Add(OutputFolder folder, PaperRuns runs, IReadOnlyList<Claim> claims)
    {
        var page = Introduction(runs, claims);
        foreach (var (heading, figures) in new PaperFigures(runs).Sections())
        {
            var charts = Array.ConvertAll(figures, figure => figure.Draw());
            page.Heading(heading).Figures(charts.Zip(figures.Select(figure =>
                $"{HtmlPage.Escape(figure.Note)} <a href=\"{figure.SvgName}\">SVG</a> · <a href=\"{figure.CsvName}\">CSV</a>")));
            foreach (var (figure, chart) in figures.Zip(charts))
            {
                folder.Add(figure.SvgName, chart.ToSvg());
                folder.Add(figure.CsvName, chart.ToCsv());
            }
        }

        folder.Add(ResultFiles.Report, page.ToString());
        folder.Add(ResultFiles.Claims, output => WriteClaims(new CsvWriter(output), claims));
    }

    public static void WriteClaims(Utf8JsonWriter json, IReadOnlyList<Claim> claims)
    {
        json.WriteObjects("claims", claims, claim =>
        {
            json.WriteNumber("claim", claim.Number);
            json.WriteString("paper", claim.Paper);
            json.WriteString("measured", claim.Measured);
            json.WriteString("verdict", claim.Verdict);
            json.WriteString("condition", claim.Condition);
            json.WriteString("rule", claim.Rule);
            json.WriteBoolean("close_call", claim.IsCloseCall);
        });
    }

    /// <summary>Such as "4 hold, 9 hold only under a stated condition, and 3 do not hold".</summary>
    public static string Score(IReadOnlyList<Claim> claims)
    {
        int Count(string verdict) => claims.Count(claim => claim.Verdict == verdict);
        return $"Of {claims.Count} claims, {Count(Claim.Holds)} hold, {Count(Claim.HoldsOnCondition)} hold only under a stated condition, "
            + $"and {Count(Claim.DoesNotHold)} do not hold.";
    }

    private static void WriteClaims(CsvWriter csv, IReadOnlyList<Claim> claims)
    {
        csv.Header("claim", "paper", "measured", "verdict", "condition", "rule", "close_call");
        foreach (var claim in claims)
        {
            csv.Number(claim.Number).Text(claim.Paper).Text(claim.Measured).Text(claim.Verdict).Text(claim.Condition).Text(claim.Rule)
                .Text(claim.IsCloseCall ? "true" : "false").EndRow();
        }
    }

    private static HtmlPage Introduction(PaperRuns runs, IReadOnlyList<Claim> claims)
    {
        var page = new HtmlPage("Power control for D2D links: the paper, reproduced")
            .Paragraph("The figures and claims of Abdallah, Mansour and Chehab, “Power Control and Channel Allocation for D2D Underlaid "
                + string.Create(CultureInfo.InvariantCulture,
                    $"Cellular Networks”, from D2DEmu {Product.Version} with {runs.Drops:N0} drops per point and seed {runs.Seed}. ")
                + "Each scheme is set for each target in turn. Error bars are 95% intervals; many are smaller than their marker.")
            .Heading("Claims")
            .Paragraph($"{Score(claims)} Figures are for the dense network, M = 2 and a target of 0 dB unless stated. "
                + "“Equal geometry” gives a baseline the two CUEs and the link lengths of the paper's own schemes. "
                + "The paper leaves some parameters open, so a verdict is about this reading of it.")
            .Markup($"<div class=\"claims\">\n{string.Concat(claims.Select(Entry))}</div>");
        return claims.Any(claim => claim.IsCloseCall) ? page.Warning(CloseCallNote) : page;
    }

    private static string Entry(Claim claim)
    {
        var verdict = char.ToUpperInvariant(claim.Verdict[0]) + claim.Verdict[1..];
        var rest = (claim.Condition is { } condition ? $": {condition}" : "") + (claim.IsCloseCall ? " (a close call)." : ".");
        var kind = claim.Verdict switch { Claim.Holds => "holds", Claim.DoesNotHold => "fails", _ => "conditional" };
        return $"<section class=\"{kind}\"><h3>{claim.Number}. {HtmlPage.Escape(claim.Paper)}</h3>"
            + $"<p><b>{verdict}</b>{HtmlPage.Escape(rest)}</p>"
            + $"<p>Measured: {HtmlPage.Escape(claim.Measured)}</p><p><small>Rule: {HtmlPage.Escape(claim.Rule)}</small></p></section>\n";
    }
}
