using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>All that the Python package is told of an environment, apart from its steps.</summary>
internal static class LearningJson
{
    public static string Describe(EpisodeBatch batch) => JsonText.Of(json =>
    {
        var task = batch.Task;
        json.WriteNumber("rows", task.Rows);
        json.WriteNumber("pairs", task.Pairs);
        WriteRules(json, task);
        json.WriteBoolean("is_seed_given", task.Scenario.IsGiven(RunKeys.Seed));
        json.WriteBoolean("is_central", task.Scenario.NewScheme() is EnbScheme);
        Write(json, "schemes", PowerSchemes.All.Select(scheme => scheme.Name));
        json.WriteNumber("seed", task.Scenario.Get(RunKeys.Seed));
        json.WriteNumber("replications", task.Scenario.Get(RunKeys.Replications));
        json.WriteNumber("steps", Math.Ceiling((double)task.Plan.Timing.Ttis / task.DecisionTtis));
        json.WriteString("scheme", (string?)task.Scenario.TomlOf(PowerSchemes.Key));
        json.WriteString("scenario", ScenarioWriter.Write(task.Scenario));
        Write(json, "parts", batch.Parts.Select(part => new object[] { part.Name, part.Width }));
        Write(json, "metrics", Pool(task, []).Metrics.Keys);
        Write(json, "outcome", StepOutcome.Columns);
        WriteWarnings(json, task.Warnings);
    });

    /// <summary>What a policy of this name needs to know before a run or some drops.</summary>
    public static string Describe(string name, AgentRules rules) => JsonText.Of(json =>
    {
        json.WriteString("name", name);
        WriteRules(json, rules);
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
    public static string Compare(PowerTask task, Results policy, Results baseline) => JsonText.Of(json =>
    {
        var (ours, theirs) = (new Jackknife(policy.Units, policy.Total), new Jackknife(baseline.Units, baseline.Total));
        Warning[] caveats = baseline.Basis != IntervalBasis.BatchMeans ? []
            : [new("one-layout", Summary.OneLayoutCaveat, RunKeys.Replications)];
        WriteWarnings(json, [.. baseline.WarningDetails, .. policy.WarningDetails, .. caveats]);
        WriteSide(json, "policy", policy, task);
        WriteSide(json, "baseline", baseline, task);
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

    public static Results Pool(PowerTask task, IEnumerable<ReplicationResult> episodes)
    {
        var pool = new ReplicationPool(task.Scenario, isControlled: true);
        foreach (var episode in episodes)
        {
            pool.Add(episode);
        }

        return pool.ToResults(partial: false, []);
    }

    private static void WriteRules(Utf8JsonWriter json, AgentRules rules)
    {
        json.WriteNumber("resources", rules.Resources);
        json.WriteBoolean("are_cells_alike", rules.AreCellsAlike);
        json.WriteNumber("min_power_mw", rules.MinPowerMw);
        json.WriteNumber("max_power_mw", rules.MaxPowerMw);
        json.WriteNumber("bound", Features.Bound);
        Write(json, "features",
            rules.Features.All.Select(column => new object[] { column.Name, column.Centre, column.Span, column.Flag ?? "" }));
    }

    private static void WriteSide(Utf8JsonWriter json, string name, Results results, PowerTask task)
    {
        json.WriteStartObject(name);
        Summary.WriteEstimates(json, "metrics", results.Metrics);
        var replications = results.Basis == IntervalBasis.BatchMeans ? [results.Total] : results.Units;
        Write(json, "replications",
            replications.Select(tally => results.Reported.ToDictionary(metric => metric.Name, metric => metric.Of(tally))));
        using var links = new StringWriter();
        ResultFiles.WriteLinks(new CsvWriter(links), results, task.Plan.Timing.TtiMs);
        json.WriteString("links", links.ToString());
        json.WriteEndObject();
    }

    // Whatever the scheme, P_min is the lower end of the actions.
    private static void WriteWarnings(Utf8JsonWriter json, IReadOnlyList<Warning> warnings) => json.WriteWarnings([.. warnings.Where(
        warning => warning.Code != IdleSettings.Code
            || (warning.KeyList != LinkKeys.MinPowerMw.Key && warning.KeyList != LinkKeys.MinPowerDbm.Key))]);

    private static void Write<T>(Utf8JsonWriter json, string name, IEnumerable<T> values)
    {
        json.WritePropertyName(name);
        JsonSerializer.Serialize(json, values);
    }
}
