using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>How two runs differ, for people.</summary>
internal static class Comparison
{
    /// <summary>
    /// Both runs side by side: the metrics of the usual summary, or with <paramref name="all"/> each that has changed too.
    /// </summary>
    public static void Write(TextWriter output, ResultChanges changes, string before, string after, bool all)
    {
        var table = new TextTable("lrrrl").Row("", before, after, "change", changes.LineUp ? "95% interval of the change" : "");
        foreach (var metric in changes.Reported)
        {
            var (was, now) = (changes.Before.Metrics.GetValueOrDefault(metric.Name), changes.After.Metrics.GetValueOrDefault(metric.Name));
            if (SummaryTable.IsShown(metric, was.Mean) || SummaryTable.IsShown(metric, now.Mean) || (all && was.Mean != now.Mean))
            {
                var change = changes.Of(metric);
                var cells = change is { Mean: 0, Low: 0 or null } ? ["0", ""] : Wording.Cells(change, metric.IsShare);
                table.Row(metric.LabelFor(changes.Before.HasSeveralCells || changes.After.HasSeveralCells),
                    Wording.Cells(was, metric.IsShare)[0], Wording.Cells(now, metric.IsShare)[0],
                    change.Mean > 0 ? $"+{cells[0]}" : cells[0], cells[1]);
            }
        }

        table.WriteTo(output);
        output.Write(changes.LineUp ? "" : "\nThe changes have no intervals, since the runs differ in length or in replications.\n");
    }

    public static string Describe(SampleDifference sample) =>
        $"The first recorded link to differ is {sample.Link}, at {TomlValue.Show(sample.TimeMs)} ms: "
        + $"{Describe(sample.First)} against {Describe(sample.Second)}.";

    private static string Describe((double PowerMw, double SinrDb) sample) =>
        sample.PowerMw > 0 ? string.Create(CultureInfo.InvariantCulture, $"{sample.PowerMw:G7} mW at {sample.SinrDb:G7} dB") : "silence";
}
