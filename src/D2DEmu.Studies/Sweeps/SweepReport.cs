using static D2DEmu.Studies.HtmlPage;

namespace D2DEmu.Studies;

/// <summary>
/// report.html of a sweep, and its figures as files of their own. It opens on the chosen metric and its paired differences.
/// </summary>
internal sealed class SweepReport
{
    private const int MostRows = 200, MostPanels = 12;
    private const string RankingFigure = "ranking";

    // Past this, only the chosen metric is drawn, which bounds the size of the page.
    private const int MostPointsForAllMetrics = 1000;

    private readonly SweepResults results;
    private readonly SweepLayout layout;
    private readonly Metric chosen;
    private readonly HtmlPage page;
    private readonly List<ReportFile> files = [];

    private SweepReport(SweepResults results, Metric chosen)
    {
        (this.results, this.chosen, layout) = (results, chosen, new SweepLayout(results));
        page = new HtmlPage($"{Path.GetFileName(Sweep.Scenario.Parts.Name) ?? "Scenario"}: sweep");
    }

    /// <summary>Every file that a sweep's report may have besides the page.</summary>
    public static IEnumerable<string> FigureFiles => Metrics.WithPackets.Union(Metrics.Drops).Select(metric => metric.Name)
        .Concat(Enumerable.Range(1, MostPanels).Select(panel => $"panel-{panel}"))
        .SelectMany(name => new[] { name, name + "-diff", name + "-map" }).Append(RankingFigure).Select(FileOf);

    private Sweep Sweep => results.Sweep;

    private IEnumerable<Metric> Others => Sweep.Leading.Concat(
    [
        Metrics.D2DCoverage, Metrics.CellularCoverage, Metrics.D2DSuccess, Metrics.SumRate, Metrics.CellularRate, Metrics.MeanPower,
        Metrics.PowerEfficiency,
    ]).Where(metric => metric != chosen);

    public static IReadOnlyList<ReportFile> Render(SweepResults results, Metric chosen, Summary summary)
    {
        var report = new SweepReport(results, chosen);
        report.Compose(summary);
        return [.. report.files, new ReportFile(ResultFiles.Report, report.page.ToString())];
    }

    private static string FileOf(string figure) => $"{ResultFiles.Figures}/sweep-{figure}.svg";

    private void Compose(Summary summary)
    {
        page.Markup($"<style>\n{PageFiles.Read("report.css")}</style>");
        page.Paragraph($"{Wording.Count(Sweep.Points.Count, "point")} of {(Sweep.OfDrops ? "drops" : "timed runs")} over "
            + $"{string.Join(" × ", Sweep.Axes.Select(axis => axis.Key))}. Bands and bars are 95% intervals. {results.Basis}");
        if (results.Control is { } control)
        {
            page.Paragraph(control);
        }

        if (summary.IsPartial)
        {
            page.Warning($"These results are partial: points that are not finished leave gaps. {summary.Failure}");
        }

        foreach (var warning in summary.Warnings.Take(MostPanels))
        {
            page.Warning(warning.Text);
        }

        if (results.Ranking is { } ranking)
        {
            Rank(ranking);
        }

        page.Heading(Sweep.LabelOf(chosen));
        Figures(layout.Panels.Count == 1 ? FiguresOf(chosen) : layout.Panels.Take(MostPanels).SelectMany((panel, i) =>
            Charts(chosen, panel, $"panel-{i + 1}", $" ({panel.Key})")));
        Note($"A difference is from {Sweep.BaselineWords}, {(Sweep.Against is null ? Sweep.Points[0] : "other keys being equal")}. Where "
            + "points share their random draws, it is known more closely than their own intervals suggest.");
        if (layout.Curves > SweepLayout.MostCurves || layout.Panels.Count > MostPanels)
        {
            Note($"Not every point is drawn: there is room for {SweepLayout.MostCurves} curves in each of {MostPanels} charts.");
        }

        Points();
        if (layout.Panels.Count == 1 && Sweep.Points.Count <= MostPointsForAllMetrics)
        {
            page.Heading("Other metrics");
            Figures(Others.SelectMany(FiguresOf));
        }

        page.Heading("Particulars");
        SettingsTable.AddTo(page, Sweep.Scenario, Settings.All.Except(Sweep.Axes.Select(axis => axis.Setting)));
        Note($"{ResultFiles.Sweep} has every metric of every point. To draw another, run the sweep into this folder with --metric; "
            + $"nothing is emulated again. Made by d2demu {Product.Version}.");
    }

    private void Rank(Ranking ranking)
    {
        page.Heading("Ranking")
            .Markup(Figure(RankingFigure, $"The schemes, from the highest {Sweep.LabelOf(chosen)} down", ranking.ToSvg()));
        foreach (var standing in ranking.Standings)
        {
            Note(standing.Settings);
            page.Markup("<div class=\"long\">").Table(ranking.Header(Sweep.LabelOf), ranking.Cells(standing)).Markup("</div>");
        }
    }

    private IEnumerable<string> FiguresOf(Metric metric)
    {
        var charts = Charts(metric, results.Rows, metric.Name, "");
        return layout.Varying is [var across, var up]
            ? charts.Prepend(Figure($"{metric.Name}-map", $"{Sweep.LabelOf(metric)}, means",
                new HeatMap(results, across, up, metric).ToSvg()))
            : charts;
    }

    private IEnumerable<string> Charts(Metric metric, IEnumerable<PointResult> rows, string name, string where)
    {
        // Goodput is read as a share of its best, which only an axis from zero shows.
        var words = Sweep.LabelOf(metric);
        yield return Chart(name, words, words, row => row.Of(metric), least: metric == PacketMetrics.Goodput ? 0 : null);
        if (Sweep.Points.Count > 1 && results.Rows.Any(row => row.Differences.Count > 0))
        {
            yield return Chart($"{name}-diff", $"{words}: difference from {Sweep.BaselineWords}", $"Δ {words}",
                row => row.DifferenceIn(metric));
        }

        string Chart(string figure, string title, string label, Func<PointResult, Estimate> estimate, double? least = null) =>
            Figure(figure, title + where, layout.ChartOf(title + where, AxisFor(label, estimate, least), rows, estimate).ToSvg());
    }

    /// <summary>Panels share their scale, so that they can be compared by eye.</summary>
    private ChartAxis AxisFor(string label, Func<PointResult, Estimate> estimate, double? least)
    {
        var ends = results.Rows.Select(estimate).SelectMany(value => new[] { value.Mean, value.Low, value.High })
            .OfType<double>().ToArray();
        var margin = ends.Length > 0 ? (ends.Max() - ends.Min()) / 20 : 0;
        return layout.Panels.Count > 1 && margin > 0
            ? new ChartAxis(label, "", least ?? ends.Min() - margin, ends.Max() + margin)
            : new ChartAxis(label, "", least);
    }

    private string Figure(string name, string caption, string svg)
    {
        files.Add(new ReportFile(FileOf(name), svg));
        return $"<figure>\n{svg}<figcaption><b>{Escape(caption)}.</b></figcaption></figure>\n";
    }

    // A metric has a row to itself: of three figures with a heat map, and else of two.
    private void Figures(IEnumerable<string> figures) =>
        page.Markup($"<div class=\"{(layout.Varying.Count == 2 ? "figures" : "figures pairs")}\">\n{string.Concat(figures)}</div>");

    private void Points()
    {
        var others = Others.Except([Metrics.D2DSuccess, Metrics.PowerEfficiency]).Take(5).ToList();
        page.Heading("Points").Markup("<div class=\"long\">").Table(
            [.. Sweep.Axes.Select(axis => axis.Key.Replace(".", ".\u200b", StringComparison.Ordinal)), Sweep.LabelOf(chosen), "Difference",
                .. others.Select(Sweep.LabelOf)],
            results.Rows.Take(MostRows).Select(row => row.Point.Values.Select(value => value.Label).Concat(FiguresIn(row))))
                .Markup("</div>");
        if (results.Rows.Count > MostRows)
        {
            Note($"These are the first {MostRows} points.");
        }

        foreach (var row in results.Rows.Where(row => row.Failure is not null).Take(MostPanels))
        {
            page.Warning($"The point {row.Point} failed: {row.Failure}");
        }

        IEnumerable<string> FiguresIn(PointResult row) => row.Samples == 0 ? [row.Failure is null ? "not done" : "failed"] :
        [
            Cell(row.Of(chosen), chosen),
            Sweep.BaselineOf(row.Point).Index == row.Point.Index ? "" : Cell(row.DifferenceIn(chosen), chosen),
            .. others.Select(metric => Cell(row.Of(metric), metric)),
        ];

        // Neither a space nor a hyphen may break an interval across lines.
        static string Cell(Estimate estimate, Metric metric) =>
            string.Join('\n', Wording.Cells(estimate, metric.IsShare)).Replace(' ', '\u00a0').Replace('-', '−');
    }

    private void Note(string text) => page.Markup($"<p class=\"note\">{Escape(text)}</p>");
}
