namespace D2DEmu.Studies;

/// <summary>Finds the varied keys whose curves are flat, since they change nothing that the links achieve.</summary>
internal static class FlatKeys
{
    private const int MostNamed = 3;

    public static IEnumerable<Warning> In(SweepResults results, Metric chosen)
    {
        var sweep = results.Sweep;
        foreach (var (place, axis) in sweep.Axes.Index())
        {
            if (axis.Values.Count < 2 || axis.Values.Any(value => value.IsController) || results.Rows.Any(row => row.Samples == 0))
            {
                continue;
            }

            var changed = sweep.Reported.Where(metric => results.Rows.Any(row =>
                Differ(row.Of(metric).Mean, results.Rows[sweep.WithFirstValue(row.Point, place).Index].Of(metric).Mean))).ToList();
            if (!changed.Intersect([chosen, .. Metrics.Radio, .. PacketMetrics.Headline]).Any())
            {
                var effect = changed.Count == 0
                    ? $"results: it has no effect on {(sweep.OfDrops ? "these drops" : "this scenario")}."
                    : $"main figures: here it changes only {Listed(changed)}.";
                var isNewsless = !sweep.OfDrops && BringsNoNews(axis, sweep);
                yield return new Warning("flat-sweep", $"every value of {axis.Key} gave the same {effect}" + (!isNewsless ? ""
                    : " Nothing moves, so once links are established, messages to and from the eNB bring no news. Set "
                        + $"{MobilityKeys.Model.Key} or {LinkKeys.LifetimeMs.Key}."),
                    isNewsless ? [axis.Setting, MobilityKeys.Model, LinkKeys.LifetimeMs] : [axis.Setting]);
            }
        }
    }

    // Other windows or batches add the same numbers in another order.
    private static bool Differ(double? one, double? other) =>
        one != other && !(Math.Abs(one - other ?? double.NaN) <= 1e-9 * Math.Abs(one ?? 0));

    private static string Listed(List<Metric> metrics) => string.Join(", ", metrics.Take(MostNamed).Select(metric => metric.Name))
        + (metrics.Count > MostNamed ? $" and {metrics.Count - MostNamed} more" : "");

    private static bool BringsNoNews(SweepAxis axis, Sweep sweep) => axis.Key.Split('.') is ["signaling", "uplink" or "downlink", _]
        && sweep.Points.Select(point => point.Scenario).All(scenario => When.Protocol.Holds(scenario, default)
            && !When.Moving.Holds(scenario, default) && !When.File.Holds(scenario, default) && scenario.Parts.Events.Count == 0);
}
