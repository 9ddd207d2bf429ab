namespace D2DEmu.Cli;

/// <summary>The changes typed at the console, kept so that the scenario with them as events is valid and runs the same.</summary>
internal sealed class TypedEvents(Scenario initial, RunKind kind)
{
    /// <summary>Typed events come last, since they fired after the scripted ones of their TTI.</summary>
    public Scenario Scenario { get; private set; } = initial;

    /// <summary>About the scenario, and about each state of its settings since.</summary>
    public List<Warning> Warnings { get; } = [.. ScenarioRules.Check(initial, kind)];

    /// <summary>Carries out a change whose time is that of the next TTI, or throws and changes nothing.</summary>
    public void Apply(ScriptedEvent change, MeasuredRun measured)
    {
        var run = measured.Run;
        measured.FireEvents();
        if (Interventions.Obstacle(run.World, change) is { } obstacle)
        {
            throw change.Origin.Error(obstacle);
        }

        var next = Scenario.With(Scenario.Parts with { Events = [.. Scenario.Parts.Events, change] });
        var plan = change is ScriptedEvent.Set set ? ScenarioRules.After(set, run.World.Plan) : run.World.Plan;
        var idle = IdleSettings.In([(plan.Scenario.With(plan.Scenario.Parts with { Events = [] }), kind)]);
        var warnings = change is ScriptedEvent.Set typed
            ? idle.Where(warning => typed.Changes.Any(made => warning.Keys.Contains(made.Setting.Key)))
                .Concat(ScenarioRules.Warnings(plan, kind)).Except(Warnings).ToList()
            : [];
        RequireScriptToHold(next, change, plan, run);
        Scenario = next;
        Warnings.AddRange(warnings);
        measured.FireEvents(change);
    }

    // The rules that a scenario meets on loading, without going through the settings of the past again.
    private static void RequireScriptToHold(Scenario next, ScriptedEvent change, WorldPlan plan, IRunView run)
    {
        int TtiOf(ScriptedEvent scripted) => run.Timing.TtisIn(scripted.AtMs);

        var names = new DeviceNames(new WorldPlan(next, plan));
        var relevant = next.Parts.Events.Where(other => other is ScriptedEvent.Add or ScriptedEvent.Remove || TtiOf(other) >= run.Now);
        foreach (var other in relevant.OrderBy(TtiOf))
        {
            try
            {
                names.Check(other, plan);
                plan = other is ScriptedEvent.Set later && TtiOf(later) > run.Now ? ScenarioRules.After(later, plan) : plan;
            }
            catch (BadInputException error) when (!ReferenceEquals(other, change))
            {
                throw change.Origin.Error($"that would break the event of {other.Origin} ({other.Describe()}): {error.Cause}");
            }
        }
    }
}
