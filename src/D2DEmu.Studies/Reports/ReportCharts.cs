namespace D2DEmu.Studies;

/// <summary>A chart of the report, under the name of its SVG file.</summary>
internal sealed record NamedChart(string Name, Chart Chart, string Note = "");

/// <summary>
/// The charts of a report. Those over time pool neighbouring windows, so that a long run draws no more points than a short one.
/// </summary>
internal sealed class ReportCharts
{
    public const int MostPoints = 250;
    private const int MostMarks = 12;

    private readonly Results results;
    private readonly List<WindowRow> windows = [];
    private readonly double msPerUnit, targetDb;

    public ReportCharts(Scenario scenario, Results results)
    {
        (this.results, targetDb) = (results, scenario.Get(PowerKeys.TargetDb));
        var (pooled, windowMs) = (Math.Max(1, (results.Series.Count + MostPoints - 1) / MostPoints), scenario.Get(RunKeys.WindowMs));
        foreach (var chunk in results.Series.Chunk(pooled))
        {
            var lastMs = chunk[^1].Tally[Counter.TimeMs] / chunk[^1].Tally[Counter.Runs];
            EndMs = chunk[^1].TimeMs + lastMs;
            windows.Add(new WindowRow((chunk[0].TimeMs + EndMs) / 2, Tally.Pool(chunk.Select(window => window.Tally))));
        }

        (PointMs, msPerUnit) = (pooled * windowMs, EndMs >= 5000 ? 1000 : 1);
        Events = [.. scenario.Parts.Events.Where(change => change.AtMs >= StartMs && change.AtMs < EndMs).OrderBy(change => change.AtMs)];
        Marks = [.. Events.Select((change, i) => new ChartEvent(change.AtMs, $"{i + 1}")).DistinctBy(mark => mark.X).Take(MostMarks)];
        if (scenario.Get(RunKeys.WarmupMs) is var warmupMs && warmupMs > StartMs && warmupMs < EndMs)
        {
            // Two labels on one line would hide each other.
            var labels = Marks.Where(mark => mark.X == warmupMs).Select(mark => mark.Label).Append("warm-up ends");
            Marks = [.. Marks.Where(mark => mark.X != warmupMs), new ChartEvent(warmupMs, string.Join(", ", labels))];
        }
    }

    /// <summary>Later than 0 in the replay of a part.</summary>
    public double StartMs => results.Series.Count > 0 ? results.Series[0].TimeMs : 0;

    /// <summary>How far the run came.</summary>
    public double EndMs { get; }

    /// <summary>The time that each point stands for.</summary>
    public double PointMs { get; }

    /// <summary>The scripted events before the end, in the order of their numbers.</summary>
    public List<ScriptedEvent> Events { get; }

    /// <summary>The lines that mark events and the warm-up, in ms.</summary>
    public List<ChartEvent> Marks { get; }

    private IEnumerable<MessageKind> KindsSent => Enum.GetValues<MessageKind>().Where(kind => Occurs(Tally.Sent(kind)));

    public IEnumerable<NamedChart> Performance()
    {
        Metric[] shares = [Metrics.D2DCoverage, Metrics.CellularCoverage, Metrics.D2DSuccess, Metrics.TargetMet];
        yield return new("coverage", OverTime("Coverage", ShareAxis("Coverage"), shares
            .Where(metric => metric != Metrics.TargetMet || Occurs(Counter.SddpcTtis)).Select(metric => Curve(metric.Label, metric))),
            "D2D coverage counts transmissions. Success also counts a silent link as a miss.");
        Metric[] rates = [Metrics.SumRate, Metrics.CellularRate, .. Occurs(Counter.RelayedTtis) ? [Metrics.RelayedRate] : (Metric[])[]];
        yield return new("sum-rate", OverTime("Rates", new ChartAxis("Rate (bit/s/Hz)", Metrics.SumRate.Name, 0),
            rates.Zip(["D2D links", "CUEs", "relayed pairs"], (metric, name) => Curve(name, metric))),
            "Shannon's bound, summed over a cell. It is not a goodput.");
        yield return OverTime("power-efficiency", "Power efficiency", Metrics.PowerEfficiency, "Spectral efficiency over mean power.");
        yield return OverTime("power", "Mean power", Metrics.MeanPower, "Of the links that transmit.");
        yield return OverTime("links", "Links", Metrics.Links, "Without those of the guard ring.");
        yield return new("states", OverTime("Link states", ShareAxis("Share of links"), Enum.GetValues<LinkState>()
            .Where(state => Occurs(Tally.TtisIn(state)))
            .Select(state => Curve(Choice.Word(state), (int)state, tally => tally[Tally.TtisIn(state)] / tally[Counter.LinkTtis]))));
    }

    public IEnumerable<NamedChart> Signaling()
    {
        var anyLost = KindsSent.Any(kind => Occurs(Tally.Lost(kind)));
        var lossAxis = anyLost ? new ChartAxis("Share lost", "share", 0) : ShareAxis("Share lost");
        yield return OverTime("signaling-load", "Signaling load", Metrics.ControlLoad, "All control messages sent.");
        yield return new("signaling-loss", OverTime("Signaling loss", lossAxis, KindsSent.Select(Loss)),
            anyLost ? "Of the messages that arrived or were lost in the window." : "No message was lost.");
        yield return OverTime("report-age", "Report age", Metrics.ReportAge, "How old the measurement is that a transmitter acts on.");
        if (Occurs(Counter.ChannelCellMs))
        {
            yield return new("signaling-channels", OverTime("Control channels", new ChartAxis("On the air (bit/s)", "bits_per_s", 0),
                [Curve("sidelink", ChannelMetrics.SidelinkLoad), Curve("uplink", ChannelMetrics.UplinkLoad),
                    Curve("downlink", ChannelMetrics.DownlinkLoad)]), "What one cell's channels carried.");
        }

        if (Occurs(Counter.UplinkWaitMs) || Occurs(Counter.DownlinkWaitMs))
        {
            yield return new("signaling-wait", OverTime("Waiting for a channel", new ChartAxis("Wait (ms)", "wait_ms", 0),
                [Curve("uplink", ChannelMetrics.UplinkWait), Curve("downlink", ChannelMetrics.DownlinkWait)]),
                "Since a message's place in the queue was first taken.");
        }

        if (Occurs(Counter.CommandedTtis))
        {
            yield return OverTime("gains-age", "Age of gains", ChannelMetrics.GainsAge, "Of a link's own gains behind its command.");
        }

        ChartSeries Loss(MessageKind kind) => Curve(Choice.Word(kind), (int)kind,
            tally => tally[Tally.Lost(kind)] / (tally[Tally.Lost(kind)] + tally[Tally.Delivered(kind)]));
    }

    public IEnumerable<NamedChart> Sinr()
    {
        var points = results.Histogram.Coverage(results.Total).ToList();
        var axis = new ChartAxis("SINR (dB)", "sinr_db", -SinrHistogram.CoreDb, SinrHistogram.CoreDb, 6);
        yield return new("sinr", Sized("Share above each SINR", ShareAxis("Share above"),
            Above(Metrics.D2DCoverage.Label, point => point.D2DCoverage),
            Above(Metrics.CellularCoverage.Label, point => point.CellularCoverage),
            Above(Metrics.D2DSuccess.Label, point => point.D2DSuccess)), "The scheme keeps its own target throughout.");
        yield return new("sinr-density", Sized("SINR distribution", new ChartAxis("Share per dB", "share", 0),
            Density("D2D", point => point.D2DCoverage), Density("Cellular", point => point.CellularCoverage)),
            "Of transmissions. Those beyond ±18 dB are out of view.");

        var distribution = results.Histogram.Distribution().ToList();
        var wide = new ChartAxis("SINR (dB)", "sinr_db", SinrHistogram.LowestDb, SinrHistogram.HighestDb, 20);
        yield return new("sinr-cdf", Small("SINR distribution function", wide, ShareAxis("Share below"),
            [Below("D2D", point => point.D2D), Below("Cellular", point => point.Cellular)]), "Of transmissions, as in sinr.csv.");

        ChartSeries Below(string name, Func<DistributionPoint, double?> share) =>
            new(name, distribution.ConvertAll(point => new ChartPoint(point.SinrDb, share(point))));

        Chart Sized(string title, ChartAxis y, params ChartSeries[] series) => Small(title, axis, y, series) with
        {
            Events = Math.Abs(targetDb) <= SinrHistogram.CoreDb ? [new ChartEvent(targetDb, "target")] : [],
        };

        ChartSeries Above(string name, Func<CoveragePoint, double?> share) =>
            new(name, points.ConvertAll(point => new ChartPoint(point.ThresholdDb, share(point))));

        ChartSeries Density(string name, Func<CoveragePoint, double?> share) =>
            new(name, [.. points.Zip(points.Skip(1), (low, high) => new ChartPoint(low.ThresholdDb + 0.5, share(low) - share(high)))]);
    }

    public static ChartAxis ShareAxis(string label) => new(label, "share", 0, 1, 0.2);

    // Small enough that its labels stay legible on a phone.
    public static Chart Small(string title, ChartAxis x, ChartAxis y, IReadOnlyList<ChartSeries> series) =>
        new(title, x, y, series) { PlotWidth = 300, PlotHeight = 180 };

    private bool Occurs(Counter counter) => windows.Exists(window => window.Tally[counter] > 0);

    public ChartSeries Curve(string name, Metric metric) =>
        new(name, windows.ConvertAll(window => new ChartPoint(window.TimeMs / msPerUnit, metric.Of(window.Tally))));

    private ChartSeries Curve(string name, int look, Func<Tally, double> formula) =>
        Curve(name, new Metric(name, name, formula)) with { Look = SeriesLook.At(look) };

    public NamedChart OverTime(string name, string title, Metric metric, string note) =>
        new(name, OverTime(title, new ChartAxis(metric.LabelFor(results.HasSeveralCells), metric.Name, 0), [Curve("", metric)]), note);

    public Chart OverTime(string title, ChartAxis y, IEnumerable<ChartSeries> series) =>
        Small(title, new ChartAxis(msPerUnit > 1 ? "Time (s)" : "Time (ms)", "time", StartMs / msPerUnit, EndMs / msPerUnit), y,
            [.. series]) with
        {
            Events = Marks.ConvertAll(mark => mark with { X = mark.X / msPerUnit }),
        };
}
