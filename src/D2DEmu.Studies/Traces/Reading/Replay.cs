namespace D2DEmu.Studies;

/// <summary>Rebuilds a run's results from its trace, by the very sums that the run used, without simulating.</summary>
internal static class Replay
{
    private static readonly Warning OldFigures = new("old-figures", "d2demu 1.0.0 recorded this trace, so control_bits_per_s counts a "
        + "broadcast once for each listener, and establishment_ms includes links that came back. Run its scenario again for "
        + "today's figures.");

    public static Results Of(Trace trace, TimeRange? range = null, CancellationToken cancellation = default)
    {
        var (fromTti, toTti, warnings) = range ?? TimeRange.Whole;
        var (pool, periods, links) = (new ReplicationPool(trace.Scenario), new StoredPeriods(trace), new StoredLinks(trace));
        var isOld = false;
        foreach (var replication in trace.Replications.Where(replication => fromTti == 0 || replication.EndTti > fromTti))
        {
            var result = new ReplicationResult(trace.Timing) { Warnings = trace.Warnings(replication.Index) };
            foreach (var period in periods.Of(replication).SkipWhile(period => period.StartTti < fromTti)
                .TakeWhile(period => period.EndTti <= toTti))
            {
                cancellation.ThrowIfCancellationRequested();
                result.Add(period);
                isOld |= Metrics.IsOfVersion100(period.Tally) && period.Tally[Counter.ControlBits] > 0;
            }

            result.Links = links.Of(replication, fromTti, toTti);
            result.Cues = new StoredCues(trace).Of(replication, fromTti, toTti);
            pool.Add(result);
        }

        warnings = isOld ? [OldFigures, .. warnings] : warnings;
        return pool.ToResults(trace.IsPartial,
            [.. trace.PartialWarning is { } partial ? [partial] : Array.Empty<Warning>(), .. warnings, .. trace.Warnings(null)]);
    }

    /// <summary>The summary of a replay, with its range, and with the verdict if the trace was verified.</summary>
    public static Summary Summarise(Summary summary, Trace trace, TimeRange range, Verification? verification) => summary with
    {
        Controller = trace.Controller,
        Extra = json =>
        {
            json.WriteNumber("from_ms", range.SpanIn(trace).FromMs);
            json.WriteNumber("to_ms", range.SpanIn(trace).ToMs);
            verification?.WriteTo(json);
        },
    };
}
