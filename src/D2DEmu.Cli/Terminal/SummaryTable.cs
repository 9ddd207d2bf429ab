using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>The results of a run, for people.</summary>
internal static class SummaryTable
{
    private static readonly string[] Timing = ["report_age_ms", "establishment_ms", "outage_ms", "control_bits_per_s"];
    private static readonly string[] Turnover = ["links_formed", "links_released", "handovers", "resource_changes", "mode_switches"];
    private static readonly string[] Fates = ["sent", "delivered", "lost"];

    public static void Write(TextWriter output, Results results)
    {
        var table = new TextTable("lrl").Row("", "mean", "95% interval");

        // With packets, the fairness of Shannon's rates can rise while that of the bits that arrive falls.
        var shown = results.Reported.Where(metric => metric != Metrics.Fairness || !results.HasPackets);
        foreach (var metric in shown.Where(metric => IsShown(metric, results.Metrics[metric.Name].Mean))
            .Concat(ChannelMetrics.Telling(results.Total)))
        {
            table.Row([metric.LabelFor(results.HasSeveralCells), .. Wording.Cells(results.Metrics[metric.Name], metric.IsShare)]);
        }

        table.WriteTo(output);
        if (results.Basis != IntervalBasis.Drops)
        {
            WritePackets(output, results);
            WriteProtocol(output, results);
        }

        output.Write(results.Basis switch
        {
            IntervalBasis.BatchMeans => $"\n{Summary.OneLayoutCaveat.Replace(". ", ".\n", StringComparison.Ordinal)}\n",
            IntervalBasis.Drops => $"\nThe intervals come from {Wording.Count(results.Samples, "drop")}.\n",
            _ => $"\nThe intervals come from {Wording.Count(results.Samples, "replication")}.\n",
        });
    }

    private static string Percent(double share) =>
        share < 0.0005 ? "under 0.1%" : string.Create(CultureInfo.InvariantCulture, $"{100 * share:F1}%");

    public static bool IsShown(Metric metric, double? mean) =>
        metric == PacketMetrics.HarqStall || metric == Metrics.CutOff || metric == PacketMetrics.RelayedShare || metric == Metrics.RelayedRate
            ? mean > 0
        : metric == Metrics.CellularCoverage || metric == Metrics.CellularRate || metric == Metrics.SwitchTime ? mean is not null
        : metric == Metrics.TargetMet || metric == Metrics.Iterations || metric == Metrics.Fairness || PacketMetrics.Headline.Contains(metric)
            ? mean is not null
        : Timing.Contains(metric.Name) || Turnover.Contains(metric.Name) ? mean > 0
        : Metrics.Pool.Contains(metric) ? mean is not null && (metric != Metrics.PoolOverhead || mean > 0)
        : Metrics.Radio.Contains(metric);

    private static void WritePackets(TextWriter output, Results results)
    {
        if (results.Total[Counter.QueueCellMs] > 0)
        {
            var table = new TextTable("lr").Row().Row(Wording.CountsHeading("Packets", results));
            foreach (var count in PacketMetrics.Counts.Where((count, i) => i < 2 || results.Metrics[count.Name].Mean > 0))
            {
                var mean = results.Metrics[count.Name].Mean ?? 0;
                table.Row($"  {count.Label["Packets ".Length..]}", mean.ToString(mean is > 0 and < 1 ? "G1" : "N0", CultureInfo.InvariantCulture));
            }

            table.WriteTo(output);
        }
    }

    private static void WriteProtocol(TextWriter output, Results results)
    {
        double Mean(string name) => results.Metrics.GetValueOrDefault(name).Mean ?? 0;

        var states = Enum.GetValues<LinkState>().Select(state => Choice.Word(state)).Where(state => Mean($"{state}_fraction") > 0)
            .Select(state => $"{Percent(Mean($"{state}_fraction"))} {state}").ToList();
        if (states.Count > 0)
        {
            output.Write($"\nTime in each state: {string.Join(", ", states)}\n");
        }

        if (Mean("messages_sent") > 0)
        {
            var table = new TextTable("lrrrr").Row();
            table.Row([Wording.CountsHeading("Messages", results), .. Fates, "in flight"]);
            foreach (var kind in Enum.GetValues<MessageKind>().Select(kind => Choice.Word(kind)).Where(kind => Mean($"{kind}_sent") > 0))
            {
                var counts = Fates.Select(fate => Mean($"{kind}_{fate}")).ToList();
                counts.Add(Math.Max(0, counts[0] - counts[1] - counts[2]));
                table.Row([$"  {kind}", .. counts.Select(count => count.ToString("N0", CultureInfo.InvariantCulture))]);
            }

            table.WriteTo(output);
        }
    }
}
