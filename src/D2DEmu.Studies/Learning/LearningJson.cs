using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>All that the Python package is told of an environment, apart from its steps.</summary>
internal static class LearningJson
{
    public static string Describe(EpisodeBatch batch) => JsonText.Of(json =>
    {
        var task = batch.Task;
        json.WriteNumber("rows", task.Rows);
        json.WriteNumber("resources", task.Resources);
        json.WriteNumber("seed", task.Scenario.Get(RunKeys.Seed));
        json.WriteNumber("replications", task.Scenario.Get(RunKeys.Replications));
        json.WriteNumber("steps", Math.Ceiling((double)task.Plan.Timing.Ttis / task.DecisionTtis));
        json.WriteNumber("min_power_mw", task.MinPowerMw);
        json.WriteNumber("max_power_mw", task.MaxPowerMw);
        json.WriteNumber("bound", Features.Bound);
        json.WriteString("scheme", (string?)task.Scenario.TomlOf(PowerSchemes.Key));
        json.WriteString("scenario", ScenarioWriter.Write(task.Scenario));
        Write(json, "features", task.Features.All.Select(feature => new object[] { feature.Name, feature.Centre, feature.Span, feature.Flag ?? "" }));
        Write(json, "parts", batch.Parts.Select(part => new object[] { part.Name, part.Width }));
        Write(json, "metrics", Pool(task, []).Metrics.Keys);
        Write(json, "outcome", StepOutcome.Columns);
        WriteWarnings(json, task.Warnings);
    });

    /// <summary>The means and the digest of an episode that is over: those of a run with this one replication.</summary>
    public static string Summarise(PowerTask task, ReplicationResult episode) => JsonText.Of(json =>
    {
        var results = Pool(task, [episode]);
        json.WriteString("digest", results.Digest);
        WriteWarnings(json, results.WarningDetails);
        json.WriteStartObject("metrics");
        foreach (var (name, estimate) in results.Metrics)
        {
            Summary.WriteNumber(json, name, estimate.Mean);
        }

        json.WriteEndObject();
    });

    /// <summary>Sets every replication of the scenario, as a policy played it, beside the same under <c>power.scheme</c> alone.</summary>
    public static string Compare(PowerTask task, IEnumerable<ReplicationResult> episodes, Results baseline) => JsonText.Of(json =>
    {
        var policy = Pool(task, episodes);
        var (ours, theirs) = (new Jackknife(policy.Units, policy.Total), new Jackknife(baseline.Units, baseline.Total));
        Warning[] caveats = baseline.Basis != IntervalBasis.BatchMeans ? []
            : [new("one-layout", Summary.OneLayoutCaveat, RunKeys.Replications)];
        WriteWarnings(json, [.. baseline.WarningDetails, .. policy.WarningDetails, .. caveats]);
        Summary.WriteEstimates(json, "policy", policy.Metrics);
        Summary.WriteEstimates(json, "baseline", baseline.Metrics);
        Summary.WriteEstimates(json, "difference",
            policy.Reported.Select(metric => KeyValuePair.Create(metric.Name, ours.PairedDifference(theirs, metric))));
    });

    /// <summary>The truth, for a picture: where every device is, and how it fared in the last TTI.</summary>
    public static string Map(Episode episode) => JsonText.Of(json =>
    {
        var run = episode.Run;
        var (pairs, coverage) = (run.World.Channel.Pairs, new Coverage(run.Scenario));
        var rows = episode.Rows.Links.ToArray();
        var agents = rows.ToHashSet();
        json.WriteNumber("radius_m", run.Scenario.Get(CellKeys.RadiusM));
        json.WriteBoolean("is_hexagonal", run.World.Layout.IsHexagonal);
        Write(json, "names", rows.Select(link => link?.Name));
        Write(json, "sites", run.World.Layout.Sites.Select(site => new[] { site.X, site.Y }));
        Write(json, "cues", run.World.Cues.Where(cue => cue.Present)
            .Select(cue => new object[] { cue.At.X, cue.At.Y, coverage.HoldsForCue(pairs.Sinr[cue.Slot]) }));
        Write(json, "links", run.Links.ToArray().Select(link => new object[]
        {
            link.Pair.TxAt.X, link.Pair.TxAt.Y, link.Pair.RxAt.X, link.Pair.RxAt.Y,
            agents.Contains(link), pairs.PowerMw[link.Slot], coverage.Holds(pairs.Sinr[link.Slot]),
        }));
    });

    // Whatever the scheme, P_min is the lower end of the actions.
    private static void WriteWarnings(Utf8JsonWriter json, IReadOnlyList<Warning> warnings) => json.WriteWarnings([.. warnings.Where(
        warning => warning.Code != IdleSettings.Code
            || (warning.KeyList != LinkKeys.MinPowerMw.Key && warning.KeyList != LinkKeys.MinPowerDbm.Key))]);

    private static Results Pool(PowerTask task, IEnumerable<ReplicationResult> episodes)
    {
        var pool = new ReplicationPool(task.Scenario, isControlled: true);
        foreach (var episode in episodes)
        {
            pool.Add(episode);
        }

        return pool.ToResults(partial: false, []);
    }

    private static void Write<T>(Utf8JsonWriter json, string name, IEnumerable<T> values)
    {
        json.WritePropertyName(name);
        JsonSerializer.Serialize(json, values);
    }
}
