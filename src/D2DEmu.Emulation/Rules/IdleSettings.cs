using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;

namespace D2DEmu.Emulation.Rules;

/// <summary>Finds the keys that were changed and have no effect, from <see cref="Setting.Matters"/> and <see cref="Scheme.Uses"/>.</summary>
internal static class IdleSettings
{
    public const string Code = "idle-key";

    /// <summary>A warning for each changed key that matters in none of the states that these scenarios go through.</summary>
    public static IEnumerable<Warning> In(IEnumerable<(Scenario Scenario, RunKind RunKind)> uses)
    {
        var idle = new OrderedDictionary<Setting, string>();
        HashSet<Setting> effective = [];
        foreach (var (scenario, kind) in uses)
        {
            foreach (var state in kind.IsTimed ? scenario.States() : [scenario])
            {
                foreach (var setting in state.GivenSettings.Where(setting => !effective.Contains(setting) && state.IsChanged(setting)))
                {
                    if (Lacking(setting, state, kind) is { } words)
                    {
                        idle.TryAdd(setting, words);
                    }
                    else
                    {
                        effective.Add(setting);
                    }
                }
            }
        }

        return idle.Where(entry => !effective.Contains(entry.Key))
            .Select(entry => new Warning(Code, $"{entry.Key.Key} has no effect unless {entry.Value}.", entry.Key));
    }

    /// <summary>What a setting lacks to have an effect; null if nothing.</summary>
    public static string? Lacking(Setting setting, Scenario scenario, RunKind kind)
    {
        var unmet = Settings.ConditionsOf(setting).FirstOrDefault(condition => !condition.Holds(scenario, kind));
        if (unmet is not null)
        {
            return unmet.IsOfCommand && scenario.OriginOf(setting).Line > 0 ? null : unmet.Words;
        }

        // A file describes its devices once, for every scheme that is tried on them, and its own scheme's keys may stay while one is.
        var key = setting.Replaces ?? setting;
        var isOtherScheme = scenario.IsGiven(PowerSchemes.Key) && scenario.OriginOf(PowerSchemes.Key).Line == 0;
        var describesDevices = (key.Section == "links" || isOtherScheme) && scenario.OriginOf(setting).Line > 0;
        var scheme = scenario.NewScheme(kind.IsControlled);
        if (key == CellKeys.Allocation && scheme is MatchingScheme && !scenario.Get(CellKeys.Allocation).MakesCues && !describesDevices)
        {
            return "power.scheme is one that leaves the resources to it, as the matchings do not";
        }

        // These reach a user's algorithm at the eNB, whatever scheme runs beneath it.
        if (scenario.Parts.OwnEnb is { } needs && (key == PowerKeys.ToleranceDb
            || (key == ChannelKeys.EstimationError ? needs is { Fading: true, Gains: not EnbGains.None }
                : new OutsideScheme(scenario).Uses(key))))
        {
            return null;
        }

        if (!key.IsOfSchemes || describesDevices || scheme.Uses(key))
        {
            return null;
        }

        var users = PowerSchemes.All.Where(choice => choice.Make(scenario).Uses(key)).Select(choice => $"\"{choice}\"").ToList();
        return scheme is OutsideScheme or ReplacedEnbScheme ? "a built-in scheme picks the powers"
            : users.Count > 0 ? $"power.scheme is {string.Join(" or ", users)}"
            : "power.scheme is \"sddpc\" and power.update is \"predictive\"";
    }
}
