namespace D2DEmu.Studies;

/// <summary>The files that a timed run or a set of drops leaves in its folder.</summary>
internal static class ResultFiles
{
    public const string Summary = "summary.json";
    public const string TimeSeries = "timeseries.csv";
    public const string Coverage = "coverage.csv";
    public const string Links = "links.csv";
    public const string Sinr = "sinr.csv";
    public const string Cues = "cues.csv";
    public const string Latency = "latency.csv";
    public const string Cells = "cells.csv";
    public const string Scenario = "scenario.toml";
    public const string Report = "report.html";
    public const string Figures = "figures";
    public const string Sweep = "sweep.csv";
    public const string Claims = "claims.csv";

    /// <summary>The names by which a folder is known to hold results.</summary>
    public static IReadOnlyList<string> Names =>
        [Summary, TimeSeries, Coverage, Sinr, Links, Cues, Latency, Cells, Scenario, Report, Sweep, Claims, .. RunReport.FigureFiles];

    /// <summary>Adds every file. None replaces an earlier one until the folder is committed.</summary>
    public static void Add(OutputFolder folder, Scenario scenario, Results results, Summary summary)
    {
        folder.Add(Scenario, ScenarioWriter.Write(scenario));
        if (results.Basis != IntervalBasis.Drops)
        {
            folder.Add(TimeSeries, output => WriteTimeSeries(new CsvWriter(output), results));
        }

        folder.Add(Coverage, output => WriteCoverage(new CsvWriter(output), results.Histogram.Coverage(results.Total)));
        folder.Add(Sinr, output => WriteSinr(new CsvWriter(output), results.Histogram));
        folder.Add(Cues, output => WriteCues(new CsvWriter(output), results.Cues));
        folder.Add(Links, output => WriteLinks(new CsvWriter(output), results, scenario.Get(RunKeys.TtiMs)));
        if (results.Total[Counter.QueueCellMs] > 0)
        {
            folder.Add(Latency, output => WriteLatency(new CsvWriter(output), results.Total));
        }

        if (results.Cells.Count > 0)
        {
            folder.Add(Cells, output => WriteCells(new CsvWriter(output), results.Cells, results.HasPackets ? Metrics.OfCells : Metrics.Radio));
        }

        // Last, so that a script that waits for the summary finds the rest in place.
        folder.Add(Summary, summary.ToJson());
    }

    public static void WriteTimeSeries(CsvWriter csv, Results results)
    {
        var metrics = results.Reported.Where(metric => !metric.IsOfWholeRun).ToList();
        csv.Header(["time_ms", .. metrics.Select(metric => metric.Name)]);
        foreach (var window in results.Series)
        {
            csv.Exact(window.TimeMs);
            foreach (var metric in metrics)
            {
                csv.Number(metric.Of(window.Tally));
            }

            csv.EndRow();
        }
    }

    public static void WriteCoverage(CsvWriter csv, IEnumerable<CoveragePoint> points)
    {
        csv.Header("threshold_db", Metrics.CellularCoverage.Name, Metrics.D2DCoverage.Name, Metrics.D2DSuccess.Name);
        foreach (var point in points)
        {
            csv.Number(point.ThresholdDb).Number(point.CellularCoverage).Number(point.D2DCoverage).Number(point.D2DSuccess).EndRow();
        }
    }

    public static void WriteLinks(CsvWriter csv, Results results, double ttiMs)
    {
        Metric[] ofPackets = results.HasPackets ? [PacketMetrics.Goodput, PacketMetrics.Delivery, PacketMetrics.Latency] : [];
        csv.Header(["replication", "link", "formed_ms", "released_ms", "tx_x_m", "tx_y_m", "rx_x_m", "rx_y_m", "distance_m", "site",
            "resource", "state", "ttis", "in_cell_fraction", "transmit_fraction", "d2d_coverage", "d2d_success", "rate_bps_hz",
            "mean_power_mw", "mean_sinr_db", .. ofPackets.Select(metric => metric.Name)]);
        foreach (var link in results.Links)
        {
            csv.Number(link.Replication).Text(link.Name).Exact(link.FormedMs).Exact(link.ReleasedMs)
                .Number(link.Tx.X).Number(link.Tx.Y).Number(link.Rx.X).Number(link.Rx.Y).Number(link.Tx.DistanceTo(link.Rx))
                .Number(link.Site).Number(link.Resource).Text(Choice.Word(link.State)).Number(link.Ttis)
                .Number(Per(link.InCellTtis, link.Ttis)).Number(Per(link.Transmissions, link.Ttis))
                .Number(Per(link.Covered, link.Transmissions)).Number(Per(link.Covered, link.Ttis))
                .Number(Per(link.RateBpsHz, link.Ttis)).Number(Per(link.PowerMw, link.Transmissions))
                .Number(Per(link.SinrDb, link.Transmissions));
            if (results.HasPackets)
            {
                csv.Number(link.GoodputBps(ttiMs)).Number(link.Packets?.Delivery).Number(link.Packets?.LatencyMs);
            }

            csv.EndRow();
        }
    }

    private static void WriteLatency(CsvWriter csv, Tally total)
    {
        csv.Header("latency_ms", "packets", "share", "cumulative_share");
        var (all, soFar) = (total.Latencies.Packets, 0L);
        foreach (var (ttis, packets) in total.Latencies.Bins)
        {
            soFar += packets;
            csv.Exact(ttis * total.TtiMs).Exact(packets).Number(Per(packets, all)).Number(Per(soFar, all)).EndRow();
        }
    }

    private static void WriteSinr(CsvWriter csv, SinrHistogram histogram)
    {
        csv.Header("sinr_db", "d2d", "cellular");
        foreach (var point in histogram.Distribution())
        {
            csv.Number(point.SinrDb).Number(point.D2D).Number(point.Cellular).EndRow();
        }
    }

    private static void WriteCues(CsvWriter csv, IEnumerable<CueRow> cues)
    {
        csv.Header("replication", "cue", "x_m", "y_m", "site", "resource", "ttis", "cellular_coverage", "rate_bps_hz", "mean_power_mw",
            "mean_sinr_db");
        foreach (var cue in cues)
        {
            var ttis = cue.Transmissions;
            csv.Number(cue.Replication).Text(cue.Name).Number(cue.At.X).Number(cue.At.Y).Number(cue.Site).Number(cue.Resource).Number(ttis)
                .Number(Per(cue.Covered, ttis)).Number(Per(cue.RateBpsHz, ttis)).Number(Per(cue.PowerMw, ttis))
                .Number(Per(cue.SinrDb, ttis)).EndRow();
        }
    }

    private static void WriteCells(CsvWriter csv, IEnumerable<CellRow> cells, IReadOnlyList<Metric> metrics)
    {
        csv.Header(["site", "x_m", "y_m", .. metrics.SelectMany(metric => CsvWriter.IntervalColumns(metric.Name))]);
        foreach (var cell in cells)
        {
            csv.Number(cell.Site).Number(cell.At.X).Number(cell.At.Y);
            foreach (var estimate in cell.Metrics.Take(metrics.Count))
            {
                csv.Interval(estimate);
            }

            csv.EndRow();
        }
    }

    private static double? Per(double sum, long count) => count > 0 ? sum / count : null;
}
