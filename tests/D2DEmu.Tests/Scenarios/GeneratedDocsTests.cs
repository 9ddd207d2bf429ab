using System.Globalization;
using D2DEmu.Cli;
using D2DEmu.Emulation;
using D2DEmu.Files;

namespace D2DEmu.Tests;

/// <summary>Holds the schema and the tables of docs/scenario.md to the settings. With D2DEMU_RENEW=1 it rewrites them.</summary>
internal sealed class GeneratedDocsTests
{
    [Test]
    public void The_schema_file_matches_the_settings() => AssertCurrent("docs/scenario.schema.json", ScenarioSchema.Write());

    [Test]
    public void The_scenario_reference_matches_the_settings()
    {
        var page = File.ReadAllText(Repository.PathOf("docs/scenario.md"));
        page = Fill(page, "scenarios", ["| Name | Question |", "|---|---|",
            .. ShippedScenarios.Names.Select(name => $"| [`{name}`](../scenarios/{name}.toml) | {ShippedScenarios.Question(name)} |")]);
        page = Fill(page, "limits", LimitsTable());
        page = Fill(page, "keys", [.. Settings.All.GroupBy(setting => setting.Section).SelectMany(KeyTable), .. LogTable()]);
        AssertCurrent("docs/scenario.md", page);
    }

    private static void AssertCurrent(string file, string expected)
    {
        var path = Repository.PathOf(file);
        if (Environment.GetEnvironmentVariable("D2DEMU_RENEW") == "1")
        {
            File.WriteAllText(path, expected);
        }

        Assert.That(File.ReadAllText(path), Is.EqualTo(expected), $"{file} is out of date. Run this test with D2DEMU_RENEW=1.");
    }

    private static string Fill(string page, string region, IEnumerable<string> lines)
    {
        var (open, close) = ($"<!-- {region} -->\n", $"<!-- /{region} -->");
        return $"{page.Split(open)[0]}{open}\n{string.Join('\n', lines)}\n\n{close}{page.Split(close)[1]}";
    }

    private static IEnumerable<string> KeyTable(IGrouping<string, Setting> section) =>
    [
        $"### `[{section.Key}]`", "", "| Key | Default | Allowed | Live | Meaning |", "|---|---|---|---|---|",
        .. section.Select(key => $"| `{key.Name}` | {Default(key)} | {Cell(key.Allowed)} | {(key.Live ? "yes" : "")} | {Cell(key.Help)} |"),
            "",
    ];

    private static IEnumerable<string> LogTable()
    {
        var (gain, delay) = (LogSource.OptionsOf(LogKind.Gain), LogSource.OptionsOf(LogKind.Delay));
        string Kinds(Setting key) => !gain.Contains(key) ? "`delay_log`" : !delay.Contains(key) ? "`gain_log`" : "both";
        return
        [
            "### Keys of a log", "", "| Key | Default | Allowed | In | Meaning |", "|---|---|---|---|---|",
            .. gain.Union(delay)
                .Select(key => $"| `{key.Name}` | {Default(key)} | {Cell(key.Allowed)} | {Kinds(key)} | {Cell(key.Help)} |"),
        ];
    }

    private static IEnumerable<string> LimitsTable() =>
    [
        "| What | At most |", "|---|---|",
        .. new (string What, double Limit)[]
        {
            ("Size of a scenario file, in MB", ScenarioFile.MaxCharacters >> 20),
            ("Nesting of its tables and lists", TomlReader.MaxDepth),
            ("Links", Limits.Links),
            ("Links under `channel.interference = \"exact\"`", Limits.ExactLinks),
            ("Links of one cell under `centralized` or `one-to-one`", Limits.LinksSolvedJointly),
            ("CUEs", Limits.Cues),
            ("TTIs of a replication", Limits.Ttis),
            ("Windows of the time series", Limits.Windows),
            ("Control messages in flight", Limits.MessagesInFlight),
        }.Select(row => string.Create(CultureInfo.InvariantCulture, $"| {row.What} | {row.Limit:N0} |")),
    ];

    private static string Default(Setting key) =>
        key.DerivedFrom ?? (key.DefaultIn(Scenario.Default) is { } value ? $"`{TomlText.Of(key.ToPlain(value))}`" : "none");

    private static string Cell(string text) => text.Replace("|", "\\|", StringComparison.Ordinal);
}
