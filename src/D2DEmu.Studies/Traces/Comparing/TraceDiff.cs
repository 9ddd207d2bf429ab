namespace D2DEmu.Studies;

/// <summary>Finds where two traces part, from what they store.</summary>
internal sealed class TraceDiff
{
    private readonly Trace first, second;

    public TraceDiff(Trace first, Trace second)
    {
        (this.first, this.second) = (first, second);
        var others = second.Replications.ToDictionary(replication => replication.Index);
        foreach (var replication in first.Replications.Where(replication => others.ContainsKey(replication.Index)))
        {
            if (Compare(replication, others[replication.Index]) is { } difference && !(FirstDifference?.ToMs <= difference.ToMs))
            {
                FirstDifference = difference;
            }
        }

        FirstDifference = FirstDifference is null ? null : FirstDifference with { Sample = FirstSample(FirstDifference) };
    }

    /// <summary>The earliest in any replication; null if they agree wherever both have a digest.</summary>
    public FirstDifference? FirstDifference { get; }

    /// <summary>The latest time at which their digests were seen to agree.</summary>
    public double AgreedMs { get; private set; }

    /// <summary>Whether they hold the same replications, each as long.</summary>
    public bool AreEquallyLong => Extents(first).SequenceEqual(Extents(second));

    public bool AreIdentical => FirstDifference is null && AreEquallyLong;

    /// <summary>The keys, lists and events in which their scenarios differ, with both values.</summary>
    public IEnumerable<(string Key, string First, string Second)> ScenarioDifferences()
    {
        var (one, other) = (RecordedRun.Of(first).Scenario, RecordedRun.Of(second).Scenario);
        var keys = Settings.All.Where(setting => one.IsGiven(setting) || other.IsGiven(setting))
            .Select(setting => (setting.Key, TomlValue.Show(one.TomlOf(setting) ?? ""), TomlValue.Show(other.TomlOf(setting) ?? "")));
        var events = Events(one).Except(Events(other)).Select(text => ("event", text, ""))
            .Concat(Events(other).Except(Events(one)).Select(text => ("event", "", text)));
        (string Key, string First, string Second)[] rest =
        [
            ("controller", first.Controller ?? "none", second.Controller ?? "none"),
            ("listed devices", "", Devices(one) == Devices(other) ? "" : "(others)"),
            ("d2demu version", first.Version, second.Version),
        ];
        return rest.Concat(keys).Concat(events).Where(row => row.Item2 != row.Item3);

        static IEnumerable<string> Events(Scenario scenario) =>
            scenario.Parts.Events.Select(change => $"{change.Describe()} at {TomlValue.Show(change.AtMs)} ms");

        static string Devices(Scenario scenario) =>
            ScenarioWriter.Write(Scenario.Default.With(scenario.Parts with { Events = [] })).Split("\n[[", 2) is [_, var lists]
                ? lists
                : "";
    }

    private static IEnumerable<(int, double)> Extents(Trace trace) =>
        trace.Replications.Select(replication => (replication.Index, trace.Timing.MsAt(replication.EndTti)));

    private static IEnumerable<(double EndMs, string Digest)> Digests(Trace trace, StoredReplication replication) =>
        new StoredPeriods(trace).Of(replication).Select(period => (trace.Timing.MsAt(period.EndTti), period.Digest));

    private static IEnumerable<(double TimeMs, Dictionary<string, (double, double)> Links)> Samples(Trace trace, FirstDifference difference)
    {
        var names = trace.Database.RowsOf(TraceSchema.Names, difference.Replication, "id, name").Select(row => (Id: row.Whole(0), row.Text(1)))
            .DistinctBy(entry => entry.Id).ToDictionary();
        var (timeMs, links) = (difference.FromMs, new Dictionary<string, (double, double)>());
        foreach (var row in trace.Database.RowsOf(TraceSchema.SampleRows, difference.Replication, "time_ms, id, power_mw, sinr_db",
            "time_ms >= ? AND time_ms < ?", difference.FromMs, difference.ToMs))
        {
            if (row.Number(0) != timeMs)
            {
                yield return (timeMs, links);
                (timeMs, links) = (row.Number(0), []);
            }

            links[names.GetValueOrDefault(row.Whole(1)) ?? throw row.Wrong(1)] = (row.Number(2), row.Number(3));
        }

        yield return (timeMs, links);
    }

    // Digests run on from the start, so traces with different windows can be compared wherever both end a period.
    private FirstDifference? Compare(StoredReplication one, StoredReplication other)
    {
        using IEnumerator<(double EndMs, string Digest)> ours = Digests(first, one).GetEnumerator(),
            theirs = Digests(second, other).GetEnumerator();
        var (agreedMs, more) = (0.0, ours.MoveNext() && theirs.MoveNext());
        while (more)
        {
            var order = ours.Current.EndMs.CompareTo(theirs.Current.EndMs);
            if (order == 0 && ours.Current.Digest != theirs.Current.Digest)
            {
                return new FirstDifference(one.Index, agreedMs, ours.Current.EndMs, FirstDifference.Radio);
            }

            agreedMs = order == 0 ? ours.Current.EndMs : agreedMs;
            AgreedMs = Math.Max(AgreedMs, agreedMs);
            more = (order > 0 || ours.MoveNext()) && (order < 0 || theirs.MoveNext());
        }

        return null;
    }

    private SampleDifference? FirstSample(FirstDifference difference)
    {
        if (first.Level != TraceLevel.Full || second.Level != TraceLevel.Full)
        {
            return null;
        }

        var differences = Samples(first, difference).Zip(Samples(second, difference)).TakeWhile(ttis => ttis.First.TimeMs == ttis.Second.TimeMs)
            .SelectMany(ttis =>
                ttis.First.Links.Where(link => ttis.Second.Links.TryGetValue(link.Key, out var other) && !other.Equals(link.Value))
                .Select(link => new SampleDifference(ttis.First.TimeMs, link.Key, link.Value, ttis.Second.Links[link.Key]))
                .OrderBy(difference => difference.First.PowerMw == difference.Second.PowerMw));
        return differences.FirstOrDefault();
    }
}
