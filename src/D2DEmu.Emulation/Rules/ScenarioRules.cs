using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Rules;

/// <summary>What no single key can tell: whether a scenario as a whole makes sense, before anything runs.</summary>
internal static class ScenarioRules
{
    /// <summary>Checks the scenario as it starts and after each of its events, and reads the files that it names.</summary>
    /// <param name="kind">How the scenario is to run. Drops ignore time, signaling and events.</param>
    /// <returns>Warnings: what is allowed, but probably not meant.</returns>
    /// <exception cref="BadInputException">The scenario contradicts itself, is too large, or names something that is not there.</exception>
    public static IReadOnlyList<Warning> Check(Scenario scenario, RunKind kind)
    {
        var timed = kind.IsTimed;
        Contradictions.InLayout(scenario);
        FreewayRules.AtStart(scenario);
        Contradictions.InSettings(scenario, timed);
        SizeRules.BeforeReadingFiles(scenario, timed);
        var plan = new WorldPlan(scenario);
        SizeRules.Check(plan, timed);
        PacketRules.Check(plan, timed);
        var warnings = ListedDeviceRules.Check(plan);
        warnings.AddRange(LayoutRules.Check(plan, kind));
        var names = new DeviceNames(plan);
        warnings.AddRange(IdleSettings.In([(scenario, kind)]));
        warnings.AddRange(Warnings(plan, kind));
        if (!timed)
        {
            warnings.AddRange(scenario.Parts.Events.Count == 0 ? []
                : [new("drops-ignore-events", "The scenario's events are ignored: only a timed run has them.")]);
            return [.. warnings.Distinct()];
        }

        foreach (var change in scenario.Parts.Events.OrderBy(change => plan.Timing.TtisIn(change.AtMs)))
        {
            names.Check(change, plan);
            if (plan.Timing.TtisIn(change.AtMs) >= plan.Timing.Ttis)
            {
                warnings.Add(change.Origin.Warning("event-after-end",
                    $"the event at {TomlValue.Show(change.AtMs)} ms never fires: the run has ended by then."));
            }

            if (change is ScriptedEvent.Set set)
            {
                plan = After(set, plan);
                warnings.AddRange(Warnings(plan, kind));
            }
        }

        return [.. warnings.Distinct()];
    }

    /// <inheritdoc cref="Check(Scenario, RunKind)"/>
    public static IReadOnlyList<Warning> Check(Scenario scenario, bool timed) => Check(scenario, new RunKind(timed));

    /// <summary>What would mislead about one state of the settings.</summary>
    public static IEnumerable<Warning> Warnings(WorldPlan plan, RunKind kind)
    {
        var scenario = plan.Scenario;
        var scheme = scenario.NewScheme(kind.IsControlled);
        var hasMessages = kind.IsTimed && scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol;
        return
        [
            .. InterferenceWarnings.In(plan, scheme), .. LinkBudgetRules.Warnings(scenario), .. MovementWarnings.In(plan, kind.IsTimed),
            .. hasMessages ? SignalingWarnings.In(plan, scheme) : [], .. kind.IsTimed ? scheme.Warnings() : [],
            .. hasMessages ? EnbWarnings.In(plan, scheme) : [],
            .. PacketRules.Warnings(scenario, kind), .. LayoutRules.AboutLengths(plan, scheme),
        ];
    }

    /// <summary>The plan once an event has changed settings. The new settings get the same checks as the first.</summary>
    public static WorldPlan After(ScriptedEvent.Set set, WorldPlan plan)
    {
        var scenario = plan.Scenario.After(set);
        var origin = set.Changes.Count > 0 && set.Changes[0].Origin.Source is not null ? set.Changes[0].Origin : set.Origin;
        try
        {
            Contradictions.InChange(set, plan.Scenario, scenario);
            Contradictions.InSettings(scenario, timed: true);
            var next = new WorldPlan(scenario, plan);
            SizeRules.Check(next, timed: true);
            PacketRules.Check(next, timed: true);
            return next;
        }
        catch (BadInputException error)
        {
            throw new BadInputException(origin, $"at {TomlValue.Show(set.AtMs)} ms, {error.Cause}", error);
        }
    }
}
