namespace D2DEmu.Studies;

/// <summary>
/// Which key goes where in a sweep's charts. The key of numbers with the most values runs along the axis, or failing one, a key of words.
/// Further keys make curves for as long as those can be told apart, and the rest make a chart each.
/// </summary>
internal sealed class SweepLayout
{
    public const int MostCurves = 9;

    private readonly SweepResults results;
    private readonly int[] curves, panels;
    private readonly int along;

    public SweepLayout(SweepResults results)
    {
        this.results = results;
        var axes = results.Sweep.Axes;
        Varying = [.. Enumerable.Range(0, axes.Count).Where(place => axes[place].Values.Count > 1).DefaultIfEmpty(0)
            .OrderByDescending(place => IsNumeric(axes[place])).ThenByDescending(place => axes[place].Values.Count)];
        along = Varying[0];
        var others = Varying.Skip(1).ToArray();
        curves = [.. others.TakeWhile(
            (_, i) => i == 0 || others[..(i + 1)].Aggregate(1, (count, place) => count * axes[place].Values.Count) <= MostCurves)];
        panels = others[curves.Length..];
        Panels = [.. results.Rows.GroupBy(row => NameOf(row, panels))];
    }

    /// <summary>The places of the axes that have several values, that along the charts first.</summary>
    public IReadOnlyList<int> Varying { get; }

    /// <summary>The rows of each chart, under the values that they share.</summary>
    public IReadOnlyList<IGrouping<string, PointResult>> Panels { get; }

    public int Curves => Panels[0].Count() / Along.Values.Count;

    private SweepAxis Along => results.Sweep.Axes[along];

    /// <summary>Numbers in rising order, and words as they were given.</summary>
    public static IReadOnlyList<SweepValue> InOrder(SweepAxis axis) =>
        IsNumeric(axis) ? [.. axis.Values.OrderBy(value => TomlValue.Number(value.Shown))] : axis.Values;

    /// <summary>How far one of several curves stands from its word on the axis, so that no error bar hides another.</summary>
    public static double Aside(int curve, int curves) => 0.6 * (((curve + 0.5) / curves) - 0.5);

    public Chart ChartOf(string title, ChartAxis y, IEnumerable<PointResult> rows, Func<PointResult, Estimate> estimate)
    {
        var all = rows.GroupBy(row => NameOf(row, curves)).ToList();
        var shown = all.Count <= MostCurves
            ? all
            : [.. Enumerable.Range(0, MostCurves).Select(i => all[i * (all.Count - 1) / (MostCurves - 1)])];
        if (!IsNumeric(Along))
        {
            ChartPoint[] Beside(IEnumerable<PointResult> curve, int i) =>
                [.. curve.Select((row, place) => new ChartPoint(place + Aside(i, shown.Count), estimate(row)))];
            return Sized(title, ChartAxis.OfWords(AxisLabels.Of(Along.Key), [.. Along.Values.Select(value => value.Label)]), y,
                [.. shown.Select((curve, i) => new ChartSeries(curve.Key, Beside(curve, i), SeriesShape.Markers))]);
        }

        var lines = shown.Select((curve, i) => new ChartSeries(curve.Key,
            [.. curve.Select(row => new ChartPoint(TomlValue.Number(row.Point.Values[along].Shown)!.Value, estimate(row)))
                .OrderBy(point => point.X)])
        { Look = SeriesLook.At(i) }).ToList();

        // A band has no markers, and a reader should see where it was measured.
        var marks = lines.Where(line => line.Points.Count <= 40).Select(line =>
            line with { Name = "", Shape = SeriesShape.Markers, Points = [.. line.Points.Select(at => new ChartPoint(at.X, at.Y.Mean))] });
        var xs = lines[0].Points.Select(point => point.X).ToArray();
        var isLog = xs is [> 0, _, _, ..] && xs[^1] >= 50 * xs[0] && xs[(xs.Length - 1) / 2] < xs[^1] / 5;
        var x = new ChartAxis(AxisLabels.Of(Along.Key), Along.Key, xs[0], xs[^1]) { IsLog = isLog };
        return Sized(title, x, y, [.. lines, .. marks]);
    }

    // Small enough that its labels stay legible on a phone, unless many curves or long names need the usual room.
    private static Chart Sized(string title, ChartAxis x, ChartAxis y, IReadOnlyList<ChartSeries> series) =>
        series.Count(curve => curve.Name.Length > 0) > 4 || series.Any(curve => curve.Name.Length > 36)
            ? new(title, x, y, series)
            : new(title, x, y, series) { PlotWidth = 300, PlotHeight = 240 };

    // A seed is only a name, and "auto" or inf has no place on a scale.
    private static bool IsNumeric(SweepAxis axis) => axis.Setting != RunKeys.Seed && axis.Values.Count > 1
        && axis.Values.All(value => TomlValue.Number(value.Shown) is { } number && double.IsFinite(number));

    private string NameOf(PointResult row, int[] places) => string.Join(", ", places.Select(place =>
    {
        var (value, setting) = (row.Point.Values[place], results.Sweep.Axes[place].Setting);
        var isClear = Settings.All.Count(other => other.Name == setting.Name) == 1;
        return $"{(isClear ? setting.Name : setting.Key.Replace("signaling.", "", StringComparison.Ordinal))} = {value.Label}";
    }));
}
