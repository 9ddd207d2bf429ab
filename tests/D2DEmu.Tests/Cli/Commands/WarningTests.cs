using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
public class WarningTests
{
    [Test]
    public void A_gain_log_with_an_estimated_distance_is_warned_of()
    {
        var scenario = ScenarioFile.Load(Repository.PathOf("examples/logs.toml"));

        Assert.That(ScenarioRules.Check(scenario, timed: true).Texts(), Has.None.Contains("gain_log"));
        Assert.That(ScenarioRules.Check(scenario.Set("signaling.distance=averaged"), timed: true).Texts(), Has.One.Contains("gain_log"));
    }

    [Test]
    public void Drops_say_that_they_ignore_events() =>
        Assert.That(Emulator.Drops(Parse(Event(0, "power.margin", 1), "run.drops=1")).Warnings, Has.One.Contains("events are ignored"));

    [Test]
    public void A_warning_has_a_code_and_the_keys_that_its_text_names()
    {
        var warnings = Enumerable.Range(0, 150).Select(PinnedScenarios.Make)
            .SelectMany(made => ScenarioRules.Check(Parse(made.Toml, made.Options), timed: true)).Distinct().ToList();

        Assert.That(warnings.DistinctBy(warning => warning.Code).Count(), Is.GreaterThan(6));
        foreach (var warning in warnings.Where(warning => warning.Code != Warning.InputFile))
        {
            // The rest of a warning about an idle key states a condition on other keys.
            var named = Regex.Matches(warning.Text, @"\w+(\.\w+)+").Select(match => match.Value).Intersect(Settings.All.Select(key => key.Key));
            Assert.That(warning.Code, Does.Match("^[a-z]+(-[a-z]+)*$"));
            Assert.That(warning.Keys, Is.EquivalentTo(warning.Code == IdleSettings.Code ? named.Take(1) : named), warning.Text);
        }
    }

    [TestCase("run dense.toml SET --json")]
    [TestCase("check dense.toml SET --json")]
    [TestCase("sweep dense.toml SET --vary power.margin=1,2 --json")]
    [TestCase("run dense.toml SET --trace t.sqlite >/dev/null && d2demu replay t.sqlite --json")]
    [Platform(Exclude = "Win", Reason = "Needs a POSIX shell.")]
    public void Json_has_the_details_of_each_warning(string command)
    {
        using var scratch = new ScratchFolder();
        var set = "--set links.max_power_mw=23 --set run.duration_ms=20 --set run.warmup_ms=0 --set run.replications=1";

        var json = JsonNode.Parse(new CommandLine(scratch.Root)
            .RunShell($"d2demu init >/dev/null && d2demu {command.Replace("SET", set, StringComparison.Ordinal)}").Out)!;

        var details = json["warning_details"]!.AsArray();
        Assert.That(details.Select(detail => (string?)detail!["text"]), Is.EqualTo(json["warnings"]!.AsArray().GetValues<string>()));
        Assert.That(details.Single(detail => (string?)detail!["code"] == "looks-like-dbm")!["keys"]!.AsArray().GetValues<string>(),
            Is.EqualTo(["links.max_power_mw", "links.max_power_dbm"]));
    }

    [TestCase("d2demu init street-grid && d2demu drops street-grid.toml --set run.drops=2", "No link is in the cell")]
    [TestCase("d2demu init && echo 'until 100' | d2demu console dense.toml", "within its warm-up")]
    [Platform(Exclude = "Win", Reason = "Needs a POSIX shell.")]
    public void A_summary_without_figures_says_why(string commands, string warning)
    {
        using var scratch = new ScratchFolder();

        Assert.That(new CommandLine(scratch.Root).RunShell(commands).Error, Does.Contain(warning));
    }
}
