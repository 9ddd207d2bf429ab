namespace D2DEmu.Studies;

/// <summary>A recorded run with some keys changed. Draws depend on the seed alone, so it meets the same positions and fading.</summary>
internal sealed class Variation
{
    private readonly Trace trace;
    private readonly bool keepsLength;
    private readonly Reading reading;

    /// <exception cref="BadInputException">A user's controller picked the powers, and no scheme is named to take its place.</exception>
    public Variation(Trace trace, IReadOnlyList<Assignment> changes)
    {
        bool Changes(Setting setting) => changes.Any(change => change.Setting == setting);

        if (trace.IsControlled && !Changes(PowerSchemes.Key))
        {
            throw trace.Database.Origin.Error(
                "a user's controller picked the powers of this run, and what it would pick under other settings "
                + "is not known. Add --set power.scheme=… to put a scheme in its place, or run the scenario again with the controller.");
        }

        (this.trace, keepsLength) = (trace, trace.IsPartial && !Changes(RunKeys.DurationMs) && !Changes(RunKeys.Replications));
        TypedPaths = changes.SelectMany(change => NamedFiles.InValue(change.Value)).Select(file => file.Path).ToHashSet();
        var scenario = RecordedRun.Of(trace).Scenario.WithOwnEnb(null).WithSurvey(null).With(changes);
        if (keepsLength)
        {
            var begun = trace.EndTti > 0 ? trace.Replications[^1].Index + 1L
                : throw trace.Database.Origin.Error(
                    "this trace is partial, and holds no whole window. Add --set run.duration_ms=… to run it anyway.");
            scenario = scenario.With(RunKeys.Replications.Key, begun);
        }

        reading = TypedPaths.Count == 0 && !MobilityFileKeys.Reading.Any(Changes) ? trace.Reading : Reading.Latest;
        Scenario = scenario.With(scenario.Parts with { Inputs = new InputFiles(OpenInput) { Reading = reading } });
    }

    public Scenario Scenario { get; }

    /// <summary>The files that the changes name.</summary>
    public IReadOnlySet<string> TypedPaths { get; }

    /// <summary>What the reader of a comparison with the recorded run should know.</summary>
    public IEnumerable<Warning> Warnings => new Warning?[]
    {
        trace.PartialWarning is { } partial && keepsLength ? partial with { Text = $"{partial.Text} The new run stops where it does." }
            : trace.PartialWarning,
        trace.OtherVersion is not { } versions ? null : new("other-version",
            $"{trace.Name}: {versions}, so some of the change may come from the version. "
            + (trace.Migration.Note is null ? "None does if replay --verify passes." : "It does in the figures that were corrected.")),
        trace.Migration.Note,
        reading == trace.Reading || InputFiles.NamedBy(trace.Scenario).Count == 0 ? null : new("other-reading",
            "a key of a file is changed, so all files are read as this version reads them, which may differ from the recorded reading."),
        !trace.IsControlled ? null
            : new("controller-replaced", $"the scheme {Scenario.Get(PowerSchemes.Key).Name} takes the place of the recorded controller."),
        Scenario.Get(RunKeys.Seed) == trace.Scenario.Get(RunKeys.Seed) ? null
            : new("other-seed", "run.seed differs, so positions and fading are drawn anew.", RunKeys.Seed),
    }.OfType<Warning>();

    /// <summary>The new run's summary, with the recorded figures and their changes.</summary>
    public Summary Summarise(ResultChanges changes, TimeSpan wallTime) => Summary.Of(changes.After, wallTime) with
    {
        Warnings = [.. Warnings, .. changes.After.WarningDetails],
        Extra = json =>
        {
            json.WriteString("recorded_digest", changes.Before.Digest);
            Summary.WriteEstimates(json, "recorded", changes.Before.Metrics);
            changes.WriteTo(json);
        },
    };

    /// <summary>Only a file that the user has just named is read from the disk.</summary>
    public Stream OpenInput(string path) => TypedPaths.Contains(path) && (File.Exists(path) || !trace.Inputs.Has(path))
        ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0)
        : trace.Inputs.Open(path);

    /// <summary>Stops each replication where the recorded one stopped, unless a new length was asked for.</summary>
    public RunOptions Limit(RunOptions options)
    {
        var timing = new Timing(Scenario);
        var ends = trace.Replications.ToDictionary(stored => stored.Index, stored => timing.TtisIn(trace.Timing.MsAt(stored.EndTti)));
        return keepsLength ? options with { Until = ends.GetValueOrDefault } : options;
    }
}
