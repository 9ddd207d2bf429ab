using System.Globalization;
using static D2DEmu.Studies.HtmlPage;

namespace D2DEmu.Studies;

/// <summary>report.html of a run, a replay or a set of drops, and its figures as files of their own.</summary>
internal sealed class RunReport
{
    private const int MostRows = 100;

    private readonly Scenario scenario;
    private readonly Results results;
    private readonly HtmlPage page;
    private readonly ReportCharts charts;
    private readonly List<ReportFile> files = [];

    private RunReport(Scenario scenario, Results results)
    {
        (this.scenario, this.results, charts) = (scenario, results, new ReportCharts(scenario, results));
        var name = Path.GetFileName(scenario.Parts.Name) ?? "Scenario";
        page = new HtmlPage($"{name}: {(IsTimed ? "timed run" : "drops")}");
    }

    /// <summary>Every file that a report may have besides the page.</summary>
    public static IEnumerable<string> FigureFiles => Array.ConvertAll(
    [
        "coverage", "sum-rate", "power-efficiency", "power", "links", "states", "sinr", "sinr-density", "signaling-load", "signaling-loss",
        "signaling-channels", "signaling-wait", "gains-age", "report-age", "sinr-cdf", "map", "cells", "pool",
        "goodput", "delivery", "latency", "block-errors", "latency-distribution", "by-length",
    ], FileOf);

    private bool IsTimed => results.Basis != IntervalBasis.Drops;

    /// <summary>The files, by their names within an output folder.</summary>
    /// <param name="scenario">What was run, with any events that were typed.</param>
    /// <param name="summary">Gives the warnings, and why the work stopped.</param>
    /// <param name="timeline">Of a timed run's first replication. Without it, the run has no map.</param>
    public static IReadOnlyList<ReportFile> Render(Scenario scenario, Results results, Summary summary, Timeline? timeline)
    {
        var report = new RunReport(scenario, results);
        report.Compose(summary, report.IsTimed ? timeline : results.Samples > 0 ? Timeline.OfDrop(scenario, results) : null);
        return [.. report.files, new ReportFile(ResultFiles.Report, report.page.ToString())];
    }

    private static string FileOf(string figure) => $"{ResultFiles.Figures}/{figure}.svg";

    private void Compose(Summary summary, Timeline? timeline)
    {
        page.Markup($"<style>\n{PageFiles.Read("report.css")}</style>");
        Headline(summary);
        if (results.HasPackets && results.Series.Count > 0)
        {
            page.Heading("Packets");
            Charts(new PacketCharts(charts, results, scenario).All());
        }

        if (results.Series.Count > 0)
        {
            var warmup = scenario.Get(RunKeys.WarmupMs) > charts.StartMs ? ", warm-up included" : "";
            page.Heading("Over time").Paragraph($"Each point covers {TomlValue.Show(charts.PointMs)} ms of every replication{warmup}.");
            Charts(charts.Performance());
            Events();
        }

        page.Heading("SINR");
        Charts(charts.Sinr());
        page.Table(BudgetTable.Header, BudgetTable.Rows(scenario))
            .Markup("<p class=\"note\">At the start, by the loss that devices assume, and without interference.</p>");
        if (results.Series.Any(window => window.Tally[Counter.ControlBits] > 0))
        {
            page.Heading("Signaling");
            Charts(charts.Signaling());
            Messages();
        }

        if (timeline?.Pool is { } period)
        {
            new PoolSection(period, new Timing(scenario)).AddTo(page, results, svg => Keep("pool", svg));
        }

        if (timeline?.Map.Frames.Count > 0)
        {
            new MapSection(scenario, timeline, IsTimed).AddTo(page, charts.Marks, svg => Keep("map", svg));
        }

        if (results.Cells.Count > 0)
        {
            Cells(timeline?.Layout ?? new CellLayout(scenario));
        }

        Particulars();
    }

    private void Headline(Summary summary)
    {
        var samples = Wording.Count(results.Samples, IsTimed ? "replication" : "drop");
        var work = IsTimed ? $"{samples}, from {TomlValue.Show(charts.StartMs)} to {TomlValue.Show(charts.EndMs)} ms" : samples;
        var control = summary.Controller is { } own ? $"the controller {own}" : scenario.Get(PowerSchemes.Key).Name.ToUpperInvariant();
        page.Paragraph($"Power control by {control} in {Wording.Count(scenario.Get(CellKeys.Sites), "cell")}; {work}.");
        if (summary.IsPartial)
        {
            page.Warning($"These results are partial: they cover what was measured before the work stopped. {summary.Failure}");
        }

        Metric[] headline = results.HasPackets
            ? [.. PacketMetrics.Leading(scenario), PacketMetrics.CellularGoodput, Metrics.D2DCoverage, Metrics.CellularCoverage,
                Metrics.CellularRate]
            : [Metrics.D2DCoverage, Metrics.CellularCoverage, Metrics.D2DSuccess, Metrics.SumRate, Metrics.CellularRate, Metrics.TotalRate,
                Metrics.MeanPower, Metrics.PowerEfficiency];
        page.Markup($"<dl class=\"headline\">\n{string.Concat(headline.Select(Card))}</dl>");
        page.Markup($"<p class=\"note\">Means with 95% intervals. {Escape(results.Basis == IntervalBasis.BatchMeans
            ? Summary.OneLayoutCaveat : $"The intervals come from {samples}.")}</p>");
        foreach (var warning in summary.Warnings.Take(MostRows))
        {
            page.Warning(warning.Text);
        }

        Omitted(summary.Warnings.Count, "warning", ResultFiles.Summary);

        string Card(Metric metric) => Wording.Cells(results.Metrics[metric.Name], metric.IsShare) is [not "-" and var mean, var interval]
            ? $"<div><dt>{Escape(metric.LabelFor(results.HasSeveralCells))}</dt><dd><b>{mean}</b> {interval}</dd></div>\n"
            : $"<div><dt>{Escape(metric.LabelFor(results.HasSeveralCells))}</dt><dd><b>–</b> undefined</dd></div>\n";
    }

    private void Charts(IEnumerable<NamedChart> named) => page.Markup("<div class=\"figures\">\n" + string.Concat(named.Select(figure =>
        $"<figure>\n{Keep(figure.Name, figure.Chart.ToSvg())}"
        + $"<figcaption><b>{Escape(figure.Chart.Title)}.</b> {Escape(figure.Note)}</figcaption></figure>\n")) + "</div>");

    private string Keep(string figure, string svg)
    {
        files.Add(new ReportFile(FileOf(figure), svg));
        return svg;
    }

    private void Events()
    {
        if (charts.Events.Count > 0)
        {
            page.Table(["Event", "Time (ms)", "Change"],
                charts.Events.Take(MostRows).Select((change, i) => new[] { $"{i + 1}", TomlValue.Show(change.AtMs), change.Describe() }));
            Omitted(charts.Events.Count, "event", ResultFiles.Scenario);
        }
    }

    private void Messages()
    {
        string[] fates = ["sent", "delivered", "lost"];
        double Mean(string kind, string fate) => results.Metrics.GetValueOrDefault($"{kind}_{fate}").Mean ?? 0;
        page.Table([Wording.CountsHeading("Messages", results), .. fates], Enum.GetValues<MessageKind>()
            .Select(kind => Choice.Word(kind)).Where(kind => Mean(kind, "sent") > 0)
            .Select(kind => fates.Select(fate => Mean(kind, fate).ToString("N0", CultureInfo.InvariantCulture)).Prepend(kind)));
        page.Markup("<p class=\"note\">The rest were still in flight at the end.</p>");
    }

    private void Cells(CellLayout layout)
    {
        Metric[] shown = [Metrics.D2DCoverage, Metrics.CellularCoverage, Metrics.SumRate, Metrics.CellularRate, Metrics.Links];
        var columns = Array.ConvertAll(shown, metric => Metrics.Radio.ToList().IndexOf(metric));
        var map = new MapSvg(scenario, layout, null)
            .Shaded("D2D coverage by cell", [.. results.Cells.Select(cell => cell.Metrics[columns[0]].Mean)]);
        page.Heading("Cells").Markup($"<div class=\"beside\"><figure>\n{Keep("cells", map)}<figcaption><b>D2D coverage by cell.</b> "
            + "A white cell had no transmission.</figcaption></figure><div class=\"long\">");
        page.Table(["Cell", .. shown.Select(metric => metric.Label)], results.Cells.Take(MostRows).Select(cell => shown
            .Select((metric, i) => string.Join('\n', Wording.Cells(cell.Metrics[columns[i]], metric.IsShare))).Prepend($"{cell.Site}")));
        Omitted(results.Cells.Count, "cell", ResultFiles.Cells);
        page.Markup("</div></div>");
    }

    private void Particulars()
    {
        page.Heading("Particulars").Markup("<details><summary>Every metric</summary>");
        page.Table(["Metric", "Mean", "95% interval", "Name"], results.Reported.Select(metric =>
            Wording.Cells(results.Metrics[metric.Name], metric.IsShare).Prepend(metric.LabelFor(results.HasSeveralCells))
                .Append(metric.Name)));
        SettingsTable.AddTo(page.Markup("</details>"), scenario, Settings.All);
        page.Markup($"<p class=\"note\">Digest {Escape(results.Digest)}. Made by d2demu {Escape(Product.Version)}.</p>");
    }

    private void Omitted(int count, string noun, string file)
    {
        if (count > MostRows)
        {
            page.Markup($"<p class=\"note\">These are the first {MostRows} of {Wording.Count(count, noun)}; {file} has them all.</p>");
        }
    }
}

internal sealed record ReportFile(string Name, string Text);
