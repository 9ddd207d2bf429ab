namespace D2DEmu.Cli;

/// <summary>A sweep's points for people: the chosen metric with its interval and its difference, and the means of a few more.</summary>
internal static class SweepTable
{
    private const int MostRows = 200;

    public static void Write(TextWriter output, SweepResults results, Metric chosen)
    {
        var (sweep, partial) = (results.Sweep, results.IsPartial ? " (partial: stopped early)" : "");
        output.Write($"{Terminal.Harmless(sweep.Scenario.Parts.Name ?? "")}: {Wording.Count(sweep.Points.Count, "point")}{partial}\n");
        if (results.Ranking is { } ranking)
        {
            WriteRanking(output, ranking);
            WriteScopes(output, sweep, ranking.Shown);
        }
        else
        {
            WritePoints(output, results, chosen);
        }

        output.Write($"\n{results.Basis.Replace(". ", ".\n", StringComparison.Ordinal)}\n");
        output.Write(results.Control is { } control ? $"{Terminal.Harmless(control)}\n" : "");
    }

    // The columns have the metrics' names, which do not say it.
    private static void WriteScopes(TextWriter output, Sweep sweep, IEnumerable<Metric> shown)
    {
        var scopes = shown.Where(metric => metric.Scope != MetricScope.None && sweep.HasSeveralCells)
            .Select(metric => $"{metric.Name} is {(metric.Scope == MetricScope.Cell ? "per cell" : "for all cells together")}.").ToList();
        output.Write(scopes.Count > 0 ? $"\n{string.Join(' ', scopes)}\n" : "");
    }

    private static void WriteRanking(TextWriter output, Ranking ranking)
    {
        var header = ranking.Header(metric => metric.Name);
        foreach (var standing in ranking.Standings)
        {
            var table = new TextTable(string.Concat(header.Select((title, i) => i == 0 || title.EndsWith("interval", StringComparison.Ordinal) ? 'l' : 'r')))
                .Row(header);
            output.Write(standing.Settings.Length > 0 ? $"\n{Terminal.Harmless(standing.Settings)}\n" : "\n");
            ranking.Cells(standing).Aggregate(table, (rows, cells) => rows.Row(cells)).WriteTo(output);
        }
    }

    private static void WritePoints(TextWriter output, SweepResults results, Metric chosen)
    {
        var sweep = results.Sweep;
        Metric[] others =
            [.. sweep.Leading.Concat([Metrics.D2DCoverage, Metrics.CellularCoverage, Metrics.MeanPower]).Except([chosen]).Take(2)];

        // The total rewards sacrificing the CUEs, and their coverage counts only their turns.
        others = chosen != Metrics.CellularRate && others.Append(chosen).Intersect([Metrics.TotalRate, Metrics.CellularCoverage]).Any()
            ? [.. others, Metrics.CellularRate] : others;
        var table = new TextTable(new string('l', sweep.Axes.Count) + "rlrl" + new string('r', others.Length)).Row([
            .. sweep.Axes.Select(axis => axis.Key), chosen.Name, "95% interval",
            sweep.Against is { } axis ? $"vs {axis.Values[0].Label}" : "vs first", "95% interval",
            .. others.Select(metric => metric.Name),
        ]);
        foreach (var row in results.Rows.Take(MostRows))
        {
            string[] figures = row.Samples == 0 ? [row.Failure is null ? "not done" : "failed"] :
            [
                .. Wording.Cells(row.Of(chosen), chosen.IsShare),
                .. sweep.BaselineOf(row.Point).Index == row.Point.Index ? ["", ""]
                    : Signed(Wording.Cells(row.DifferenceIn(chosen), chosen.IsShare)),
                .. others.Select(metric => Wording.Cells(row.Of(metric), metric.IsShare)[0]),
            ];
            table.Row([.. row.Point.Values.Select(value => value.Label), .. figures]);
        }

        output.Write('\n');
        table.WriteTo(output);
        if (results.Rows.Count > MostRows)
        {
            output.Write($"… and {results.Rows.Count - MostRows} more in {ResultFiles.Sweep}\n");
        }

        output.Write(sweep.Against is null ? ""
            : $"\nDifferences are from {Terminal.Harmless(sweep.BaselineWords)}, other keys being equal.\n");
        WriteScopes(output, sweep, [chosen, .. others]);
    }

    private static string[] Signed(string[] cells) =>
        [.. cells.Select(cell => string.Join(' ', cell.Split(' ').Select(word => word is [>= '0' and <= '9', ..] ? "+" + word : word)))];
}
