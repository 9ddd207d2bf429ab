using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>What a release knew, from its file in the Releases folder. A stored sweep itself says none of it.</summary>
/// <param name="Keys">The names in each section, in the order in which the release wrote them.</param>
/// <param name="Comments">For the keys whose defaults it wrote as comments, the words after the value.</param>
/// <param name="Counters">The sums that it kept.</param>
internal sealed record EarlierRelease(
    OrderedDictionary<string, string[]> Keys, Dictionary<string, string> Comments, HashSet<string> Counters)
{
    private Setting[] Known => field ??=
        [.. Keys.SelectMany(section => section.Value, (section, name) => Settings.Find($"{section.Key}.{name}", default))];

    /// <summary>Null for this version, and for any that was not released before it.</summary>
    public static EarlierRelease? Of(string version)
    {
        using var json =
            version == Product.Version ? null : typeof(EarlierRelease).Assembly.GetManifestResourceStream($"release/{version}");
        return json is null ? null : JsonSerializer.Deserialize<EarlierRelease>(json, JsonSerializerOptions.Web);
    }

    /// <summary>The very text that the release wrote for a scenario, unless a key that it did not have is changed.</summary>
    public string Write(Scenario scenario) =>
        ScenarioWriter.Write(scenario, Known.Union(scenario.GivenSettings.Where(scenario.IsChanged)), setting => Line(scenario, setting));

    /// <summary>Those of the metrics that need a sum which the release did not keep.</summary>
    public IEnumerable<Metric> Lacking(IEnumerable<Metric> metrics, bool hasPackets)
    {
        var (whole, kept) = (new Tally(), new Tally());
        foreach (var (i, name) in Tally.Names.Index())
        {
            whole.Sums[i] = i + 1;
            kept.Sums[i] = Counters.Contains(name) || (!hasPackets && Tally.IsOfPackets((Counter)i)) ? i + 1 : double.NaN;
        }

        return metrics.Where(metric => metric.Of(kept) != metric.Of(whole));
    }

    private string? Line(Scenario scenario, Setting setting)
    {
        var line = scenario.TomlOf(setting) is { } value ? TomlText.Pair(setting.Name, value) : null;
        return line is null || scenario.IsGiven(setting) ? line
            : Comments.TryGetValue(setting.Key, out var rule) ? $"# {line}  # {rule}"
            : scenario.AsGiven(setting) is var other && other != setting ? $"# {line}  # from {other.Name}"
            : line;
    }
}
