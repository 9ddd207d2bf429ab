using static D2DEmu.Studies.ReportCharts;

namespace D2DEmu.Studies;

/// <summary>The charts of a run that has packets.</summary>
internal sealed class PacketCharts(ReportCharts charts, Results results, Scenario scenario)
{
    private const int LengthGroups = 10;

    private readonly double ttiMs = scenario.Get(RunKeys.TtiMs);

    public IEnumerable<NamedChart> All()
    {
        var hasQueues = results.Total[Counter.QueueCellMs] > 0;
        var rateAxis = new ChartAxis(results.HasSeveralCells ? "Rate per cell (bit/s)" : "Rate (bit/s)", PacketMetrics.Goodput.Name, 0);
        ChartSeries[] offered = hasQueues ? [charts.Curve("offered", PacketMetrics.Offered)] : [];
        yield return new("goodput", charts.OverTime("Goodput", rateAxis, [charts.Curve("delivered", PacketMetrics.Goodput), .. offered]),
            "Of the D2D links, per cell, also through the eNB.");
        if (hasQueues)
        {
            yield return new("delivery", charts.OverTime("Delivery", ShareAxis("Delivered"), [charts.Curve("", PacketMetrics.Delivery)]),
                "Of the packets that were delivered or lost in the window.");
            yield return new("latency", charts.OverTime("Latency", new ChartAxis("Latency (ms)", PacketMetrics.Latency.Name, 0),
                [charts.Curve("mean", PacketMetrics.Latency), charts.Curve("95th percentile", PacketMetrics.LatencyP95)]),
                "Of delivered packets.");
            yield return new("latency-distribution", Distribution(), "Of delivered packets, after warm-up.");
        }

        if (LinksOfOneLength() is [_, ..] links)
        {
            yield return hasQueues
                ? ByLength(links, "Delivery", ShareAxis("Delivered"), (sums, _) => sums.Delivery)
                : ByLength(links, "Goodput", rateAxis with { Label = "Goodput per link (bit/s)" },
                    (sums, ttis) => 1000 * sums.Bits / (ttis * ttiMs));
        }

        yield return charts.OverTime("block-errors", "Block errors", PacketMetrics.BlockErrorRate, "Of first transmissions.");
    }

    private Chart Distribution()
    {
        var (latencies, soFar, steps) = (results.Total.Latencies, 0.0, new List<ChartPoint>());
        foreach (var bins in latencies.Bins.Chunk(1 + (latencies.Bins.Count / MostPoints)))
        {
            steps.Add(new ChartPoint(bins[^1].Ttis * ttiMs, soFar / latencies.Packets));
            soFar += bins.Sum(bin => bin.Packets);
            steps.Add(new ChartPoint(bins[^1].Ttis * ttiMs, soFar / latencies.Packets));
        }

        var axis = new ChartAxis("Latency (ms)", PacketMetrics.Latency.Name, 0, steps.Count > 0 ? 1.05 * steps[^1].X : null);
        return Small("Latency distribution", axis, ShareAxis("Share within"), [new ChartSeries("", steps)]);
    }

    private static double LengthM(LinkRow link) => link.Tx.DistanceTo(link.Rx);

    private static NamedChart ByLength(List<LinkRow> links, string what, ChartAxis y, Func<LinkPackets, long, double?> value)
    {
        var points = links.Chunk(Math.Max(1, (links.Count + LengthGroups - 1) / LengthGroups)).Select(group => new ChartPoint(
            group.Average(LengthM),
            value(group.Aggregate(default(LinkPackets), (sums, link) => sums + link.Packets!.Value), group.Sum(link => link.Ttis))));
        return new("by-length", Small($"{what} by link length", new ChartAxis("Link length (m)", "distance_m", 0), y,
            [new ChartSeries("", [.. points], SeriesShape.MarkedLine)]),
            "Each point pools up to a tenth of the links. Those whose length can change are left out.");
    }

    // A link's sums cover its whole life, so they belong to no one length if its ends move apart.
    private List<LinkRow> LinksOfOneLength()
    {
        var events = scenario.Parts.Events;
        var moved = events.OfType<ScriptedEvent.Move>().Where(move => Interventions.LinkOf(move.Device) != move.Device)
            .Select(move => Interventions.LinkOf(move.Device)).ToHashSet();
        var isListedStill = scenario.Parts.Links
            .ToDictionary(link => link.Name, link => link is { Tx: Placement.Fixed, Rx: Placement.Fixed });
        var areOthersStill = !scenario.IsGiven(MobilityFileKeys.File) && scenario.Get(MobilityKeys.DriftMps) == 0
            && !events.OfType<ScriptedEvent.Set>().SelectMany(set => set.Changes).Any(change => change.Setting == MobilityKeys.DriftMps);
        return [.. results.Links.Where(link => link is { Packets: not null, InCellTtis: > 0 } && !moved.Contains(link.Name)
            && isListedStill.GetValueOrDefault(link.Name, areOthersStill)).OrderBy(LengthM)];
    }
}
