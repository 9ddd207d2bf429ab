namespace D2DEmu.Studies;

/// <summary>A figure described as data. <see cref="ChartSvg"/> draws it, and <see cref="ChartCsv"/> lists its numbers.</summary>
/// <param name="Title">Names the picture for screen readers. It is not drawn: a caption belongs to the page or paper around it.</param>
/// <param name="Series">In the order of the legend.</param>
internal sealed record Chart(string Title, ChartAxis X, ChartAxis Y, IReadOnlyList<ChartSeries> Series)
{
    /// <summary>Vertical lines, such as the scripted events of a run.</summary>
    public IReadOnlyList<ChartEvent> Events { get; init; } = [];

    /// <summary>The legend keeps each run of this many series in one column.</summary>
    public int SeriesPerGroup { get; init; } = 1;

    /// <summary>The size of the area within the axes, in pixels. Labels and the legend add to it.</summary>
    public int PlotWidth { get; init; } = 450;

    public int PlotHeight { get; init; } = 290;
}

/// <summary>An axis. Ends that are not given follow the data.</summary>
/// <param name="Label">The quantity with its unit, for people.</param>
/// <param name="Column">Its name in the CSV.</param>
/// <param name="Step">The distance between labelled ticks.</param>
internal sealed record ChartAxis(string Label, string Column, double? Min = null, double? Max = null, double? Step = null)
{
    /// <summary>Values at or below zero cannot be drawn on such an axis, and leave a gap.</summary>
    public bool IsLog { get; init; }

    /// <summary>For a horizontal axis of words: they stand at 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string> Words { get; private init; } = [];

    public static ChartAxis OfWords(string label, IReadOnlyList<string> words) =>
        new(label, label, -0.5, words.Count - 0.5, Math.Ceiling(words.Count / 16.0)) { Words = words };
}

internal readonly record struct ChartEvent(double X, string Label);

/// <summary>A point whose value is undefined leaves a gap in its line.</summary>
internal readonly record struct ChartPoint(double X, Estimate Y)
{
    public ChartPoint(double x, double? y)
        : this(x, new Estimate(y, null, null))
    {
    }
}

internal enum SeriesShape
{
    /// <summary>A line, with its intervals as a band.</summary>
    Line,

    /// <summary>A line with a marker and an error bar at each point.</summary>
    MarkedLine,

    /// <summary>Markers and error bars alone.</summary>
    Markers,
}

/// <summary>One curve. One with an empty name stays out of the legend.</summary>
internal sealed record ChartSeries(string Name, IReadOnlyList<ChartPoint> Points, SeriesShape Shape = SeriesShape.Line)
{
    /// <summary>Its colour, dashes and marker. By default, <see cref="SeriesLook.At"/> its place in the chart.</summary>
    public SeriesLook? Look { get; init; }
}
