using System.Collections;
using System.Globalization;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu;

/// <summary>Everything that decides a run: settings, listed devices and scripted events. A scenario never changes once made.</summary>
public sealed class Scenario
{
    private readonly Dictionary<Setting, Assignment> given;

    private Scenario(Dictionary<Setting, Assignment> given, ScenarioParts parts) => (this.given, Parts) = (given, parts);

    /// <summary>The paper's dense network: what an empty scenario file gives.</summary>
    public static Scenario Default { get; } = new([], new ScenarioParts());

    internal ScenarioParts Parts { get; }

    internal IEnumerable<Setting> GivenSettings => given.Keys;

    /// <summary>
    /// The value of a key such as <c>power.scheme</c>: a long, double, bool, string, list or table, or null if it has none.
    /// </summary>
    /// <exception cref="BadInputException">There is no such key.</exception>
    public object? this[string key] => TomlOf(KeyFinderAttribute.Declared.Find(key ?? throw new ArgumentNullException(nameof(key))));

    /// <summary>A copy with one key changed, as <c>--set</c> would.</summary>
    /// <exception cref="BadInputException">There is no such key, or it does not take this value.</exception>
    public Scenario With(string key, object value)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(value);
        var setting = KeyFinderAttribute.Declared.Find(key);
        return With(new Assignment(setting, setting.Accept(Normalise(value), default), default));
    }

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

    internal Scenario WithOwnEnb(EnbNeeds? needs) => needs == Parts.OwnEnb ? this : With(Parts with { OwnEnb = needs });

    internal Scenario WithSurvey(SurveyNeeds? needs) => needs == Parts.Survey ? this : With(Parts with { Survey = needs });

    internal Scenario WithoutFastPath() => With(Parts with { FastPath = false });

    /// <summary>A copy in which each of these settings counts as not given if it has its default value.</summary>
    internal Scenario WithoutDefaults(IEnumerable<Setting> settings) =>
        new(given.ExceptBy(settings.Where(setting => !IsChanged(setting)), entry => entry.Key).ToDictionary(), Parts);

    /// <summary>The scenario as it starts, and after each event that changes settings.</summary>
    internal IEnumerable<Scenario> States()
    {
        var state = this;
        yield return state;
        foreach (var set in Parts.Events.OfType<ScriptedEvent.Set>().OrderBy(set => set.AtMs))
        {
            yield return state = state.After(set);
        }
    }

    internal T Get<T>(Setting<T> setting) => (T)ValueOf(setting)!;

    internal T? Given<T>(Setting<T> setting)
        where T : struct => IsGiven(setting) ? Get(setting) : null;

    /// <summary>The setting itself, or its twin in another unit if the scenario gives the twin.</summary>
    internal Setting AsGiven(Setting setting) => given.Keys.FirstOrDefault(setting.Excludes) ?? setting;

    internal bool IsGiven(Setting setting) => given.ContainsKey(setting);

    /// <summary>Whether the setting is given, with another value than its default.</summary>
    internal bool IsChanged(Setting setting) => IsGiven(setting)
        && (setting.Replaces is not null || setting.DefaultIn(this) is not { } usual || !Equals(TomlOf(setting), setting.ToToml(usual)));

    internal object? TomlOf(Setting setting) => ValueOf(setting) is { } value ? setting.ToToml(value) : null;

    /// <summary>Where the first of these settings that was given stands; failing that, the scenario itself.</summary>
    internal Origin OriginOf(params IEnumerable<Setting> settings) =>
        settings.Select(AsGiven).Select(given.GetValueOrDefault).FirstOrDefault(found => found is not null)?.Origin ?? new Origin(Parts.Name);

    private static object Normalise(object value) => value switch
    {
        sbyte or byte or short or ushort or int or uint => Convert.ToInt64(value, null),

        // Through its digits, so that 0.1f gives the same run as 0.1 in a file.
        float or decimal => double.Parse(Convert.ToString(value, CultureInfo.InvariantCulture)!, CultureInfo.InvariantCulture),
        IEnumerable list and not (string or IDictionary) => list.Cast<object>().Select(Normalise).ToArray(),
        _ => value,
    };

    private object? ValueOf(Setting setting) => given.TryGetValue(setting, out var found) ? found.Value : setting.DefaultIn(this);
}
