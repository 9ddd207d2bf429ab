namespace D2DEmu.Studies;

/// <summary>Rebuilds a run's results from its trace, by the very sums that the run used, without simulating.</summary>
internal static class Replay
{
    public static Results Of(Trace trace, TimeRange? range = null, CancellationToken cancellation = default)
    {
        var (fromTti, toTti, warnings) = range ?? TimeRange.Whole;
        var pool = new ReplicationPool(trace.Scenario, isControlled: trace.Controller is not null);
        var (periods, links) = (new StoredPeriods(trace), new StoredLinks(trace));
        foreach (var replication in trace.Replications.Where(replication => fromTti == 0 || replication.EndTti > fromTti))
        {
            var result = new ReplicationResult(trace.Timing) { Warnings = trace.Warnings(replication.Index) };
            foreach (var period in periods.Of(replication).SkipWhile(period => period.StartTti < fromTti)
                .TakeWhile(period => period.EndTti <= toTti))
            {
                cancellation.ThrowIfCancellationRequested();
                result.Add(period);
            }

            result.Links = links.Of(replication, fromTti, toTti);
            result.Cues = new StoredCues(trace).Of(replication, fromTti, toTti);
            pool.Add(result);
        }

        return pool.ToResults(trace.IsPartial,
            [.. new[] { trace.PartialWarning, trace.Migration.Note }.OfType<Warning>(), .. warnings, .. trace.Warnings(null)]);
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
