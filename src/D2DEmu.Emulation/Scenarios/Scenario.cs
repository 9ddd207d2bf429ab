using D2DEmu.Emulation.Scenarios;

namespace D2DEmu;

/// <summary>Everything that decides a run: settings, listed devices and scripted events. It never changes once made.</summary>
public sealed partial class Scenario
{
    private readonly Dictionary<Setting, Assignment> given;

    private Scenario(Dictionary<Setting, Assignment> given, ScenarioParts parts) => (this.given, Parts) = (given, parts);

    /// <summary>The paper's dense network: what an empty scenario file gives.</summary>
    public static Scenario Default { get; } = new([], new ScenarioParts());

    internal ScenarioParts Parts { get; }

    internal IEnumerable<Setting> GivenSettings => given.Keys;

    internal Scenario With(params IEnumerable<Assignment> changes)
    {
        var changed = new Dictionary<Setting, Assignment>(given);
        foreach (var change in changes)
        {
            if (changed.Keys.FirstOrDefault(change.Setting.Excludes) is { } replaced)
            {
                changed.Remove(replaced);
            }

            changed[change.Setting] = change;
        }

        return new Scenario(changed, Parts);
    }

    internal Scenario With(ScenarioParts parts) => new(given, parts);

    /// <summary>A copy in which those of these settings that have the value of their default are no longer given.</summary>
    internal Scenario WithoutDefaults(IEnumerable<Setting> settings) =>
        new(given.ExceptBy(settings.Where(setting => !IsChanged(setting)), entry => entry.Key).ToDictionary(), Parts);

    internal T Get<T>(Setting<T> setting) => (T)ValueOf(setting)!;

    internal T? Given<T>(Setting<T> setting)
        where T : struct => IsGiven(setting) ? Get(setting) : null;

    /// <summary>The setting itself, or the other way to give it if that was taken.</summary>
    internal Setting AsGiven(Setting setting) => given.Keys.FirstOrDefault(setting.Excludes) ?? setting;

    internal bool IsGiven(Setting setting) => given.ContainsKey(setting);

    /// <summary>Whether it is given, and otherwise than its default.</summary>
    internal bool IsChanged(Setting setting) => IsGiven(setting)
        && (setting.Replaces is not null || setting.DefaultIn(this) is not { } usual || !Equals(PlainOf(setting), setting.ToPlain(usual)));

    internal object? PlainOf(Setting setting) => ValueOf(setting) is { } value ? setting.ToPlain(value) : null;

    /// <summary>Where the first of these settings that was given stands; failing that, the scenario itself.</summary>
    internal Origin OriginOf(params IEnumerable<Setting> settings) =>
        settings.Select(AsGiven).Select(given.GetValueOrDefault).FirstOrDefault(found => found is not null)?.Origin ?? new Origin(Parts.Name);

    private object? ValueOf(Setting setting) => given.TryGetValue(setting, out var found) ? found.Value : setting.DefaultIn(this);
}
