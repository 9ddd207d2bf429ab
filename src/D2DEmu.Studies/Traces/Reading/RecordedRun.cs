namespace D2DEmu.Studies;

/// <summary>All that it takes to simulate one recorded replication again. It is good for as long as its trace is open.</summary>
/// <param name="Scenario">With what was typed as its last events. It reads the trace's copies of its files.</param>
/// <param name="EndTti">How far the recording got.</param>
/// <param name="Controller">Makes a controller that repeats the recorded one's decisions; null if the scheme picked the powers.</param>
internal sealed record RecordedRun(Scenario Scenario, int Index, int EndTti, Func<IController>? Controller)
{
    /// <summary>The first replication, which is a console's only one.</summary>
    public static RecordedRun Of(Trace trace) =>
        Of(trace, trace.Replications.Count > 0 ? trace.Replications[0] : new StoredReplication(0, 0, Ended: false, null));

    public static RecordedRun Of(Trace trace, StoredReplication replication)
    {
        var scenario = trace.Scenario;
        if (trace.TypedEvents(replication) is { Count: > 0 } typed)
        {
            scenario = scenario.With(scenario.Parts with { Events = [.. scenario.Parts.Events, .. typed] });
        }

        return new RecordedRun(scenario, replication.Index, replication.EndTti,
            trace.IsControlled ? () => new PlaybackController(trace, replication.Index) : null);
    }

    /// <summary>Checks the scenario, reads its files, and stands before TTI 0. Step it no further than <see cref="EndTti"/>.</summary>
    /// <exception cref="BadInputException">The scenario or a stored file is wrong.</exception>
    public MeasuredRun Start(params IEnumerable<RunObserver> observers)
    {
        ScenarioRules.Check(Scenario, timed: true);
        return new MeasuredRun(new WorldPlan(Scenario), Index, observers, Controller?.Invoke());
    }
}
