namespace D2DEmu.Studies;

/// <summary>The schemes of a sweep, from the highest value of a metric down, beside what each costs the CUEs and the control channels.</summary>
internal sealed class Ranking
{
    private readonly Sweep sweep;
    private readonly int place;

    public Ranking(SweepResults results, Metric chosen)
    {
        (sweep, place) = (results.Sweep, PlaceOfSchemes(results.Sweep));
        Shown = [.. new[] { chosen, Metrics.CellularCoverage, Metrics.CellularRate, Metrics.ControlLoad }
            .Intersect(results.Sweep.Reported)];
        Standings = [.. results.Rows.GroupBy(row => SettingsOf(row.Point),
            (settings, rows) => new Standing(settings, [.. rows.OrderByDescending(row => row.Of(chosen).Mean)]))];
    }

    /// <summary>The chosen metric first.</summary>
    public IReadOnlyList<Metric> Shown { get; }

    /// <summary>One for each combination of the other varied keys.</summary>
    public IReadOnlyList<Standing> Standings { get; }

    /// <exception cref="BadInputException">The sweep has nothing to rank, or too many standings to draw.</exception>
    public static int PlaceOfSchemes(Sweep sweep)
    {
        var origin = new Origin("--rank");
        var place = sweep.Axes.ToList().FindIndex(axis => axis.Setting == PowerSchemes.Key && axis.Values.Count > 1);
        var count = place >= 0 ? sweep.Points.Count / sweep.Axes[place].Values.Count
            : throw origin.Error($"this ranks schemes, so vary them, as in --vary {PowerSchemes.Key.Key}={SweepAxis.AllSchemes}.");
        return count <= SweepLayout.MostCurves ? place
            : throw origin.Error($"the other keys make {count} rankings, and the limit is {SweepLayout.MostCurves}.");
    }

    /// <summary>A row for each scheme: its name, and for each of the <see cref="Shown"/> metrics its rank, mean and interval.</summary>
    public IEnumerable<string[]> Cells(Standing standing) => standing.Rows.Select(row => (string[])
    [
        SchemeOf(row),
        .. Shown.SelectMany(metric => IsMeanOnly(metric)
            ? Wording.Cells(row.Of(metric))[..1]
            : [row.Of(metric).Mean is { } mean ? $"{1 + standing.Rows.Count(other => other.Of(metric).Mean > mean)}" : "-",
                .. Wording.Cells(row.Of(metric), metric.IsShare)]),
    ]);

    public string[] Header(Func<Metric, string> name) =>
    [
        "scheme",
        .. Shown.SelectMany(metric =>
            IsMeanOnly(metric) ? [name(metric)] : new[] { "rank", name(metric), "95% interval" }),
    ];

    /// <summary>A chart for each metric, one below the other, with the schemes in the order of the first standing.</summary>
    public string ToSvg()
    {
        string[] schemes = [.. Standings[0].Rows.Select(SchemeOf)];
        ChartSeries Series(Metric metric, Standing standing, int i) => new(metric == Shown[^1] ? standing.Settings : "",
            [.. standing.Rows.Select(row => new ChartPoint(Array.IndexOf(schemes, SchemeOf(row)) + SweepLayout.Aside(i, Standings.Count), row.Of(metric)))],
            SeriesShape.Markers);
        return ChartSvg.Stack($"The schemes by {sweep.LabelOf(Shown[0])}", Shown.Select(metric =>
            new Chart(sweep.LabelOf(metric), ChartAxis.OfWords("", schemes), new ChartAxis(sweep.LabelOf(metric), ""),
                [.. Standings.Select((standing, i) => Series(metric, standing, i))])
            { PlotWidth = Math.Max(300, 72 * schemes.Length), PlotHeight = 190 }));
    }

    private bool IsMeanOnly(Metric metric) => metric != Shown[0] && metric != Metrics.CellularCoverage;

    private string SchemeOf(PointResult row) => row.Point.Values[place].Label;

    private string SettingsOf(SweepPoint point) =>
        string.Join(", ", point.Values.Where((_, other) => other != place).Select(value => $"{value.Change.Setting.Key} = {value.Label}"));

    /// <param name="Settings">The values of the other keys; empty if there are none.</param>
    /// <param name="Rows">The highest first, and those without a value last.</param>
    internal sealed record Standing(string Settings, IReadOnlyList<PointResult> Rows);
}
