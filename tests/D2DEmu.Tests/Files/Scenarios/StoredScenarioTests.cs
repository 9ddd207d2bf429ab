using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>A scenario that is written and read again means what it meant, whatever is then changed.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class StoredScenarioTests
{
    private const string Short = "run.duration_ms = 12\ncell.radius_m = 120\ncell.guard_m = 0\nsignaling.start = 'warm'\n";

    private static IEnumerable<string> Bases =>
    [
        "",
        "power.scheme = 'sddpc'\nsignaling.sidelink.medium = 'pool'\nsignaling.pool = { period_ms = 4, subframes = 2 }\n"
            + "links = { count = 3, max_power_dbm = 3 }\nchannel = { noise_figure_db = 9, d2d.model = '3gpp-d2d' }\n",
        "packets.traffic = 'periodic'\n" + string.Concat(Enumerable.Repeat("[[cue]]\nat = [-50, 0]\n", 7))
            + "[[link]]\ntx = [60, 0]\nrx = [70, 0]\n",
    ];

    [TestCaseSource(nameof(Bases))]
    public void Writing_and_reading_changes_no_value_no_verdict_and_no_digest(string toml)
    {
        using var scratch = new ScratchFolder();
        File.WriteAllText(scratch.PathOf("moves.csv"), "device,time_s,x_m,y_m\na,0,0,0\nb,0,9,0\na,1,1,0\nb,1,9,1\n");
        var (random, plain) = (new Random(1), Parse(Short + toml));
        var stored = Stored(plain);
        foreach (var change in Settings.All.SelectMany(setting => Changes(setting, plain, scratch.PathOf("moves.csv"))))
        {
            // Equal values all but settle the digest, so a share of the cases is enough to run.
            var (runs, changed) = (random.Next(12) == 0, plain.With(change));
            var expected = Meaning(changed, runs);
            Assert.That(Meaning(stored.With(change), runs), Is.EqualTo(expected), $"--set {change} on the stored scenario");
            Assert.That(Meaning(Stored(changed), runs), Is.EqualTo(expected), $"stored with {change}");
            if (change.Setting.Live)
            {
                var parts = plain.Parts with { Events = [new ScriptedEvent.Set(3, [change])] };
                Assert.That(Meaning(Stored(plain.With(parts)), runs), Is.EqualTo(Meaning(plain.With(parts), runs)), $"event {change}");
            }
        }
    }

    [TestCase("signaling.timeout_ms=100", "signaling.link_timeout_ms", 100)]
    [TestCase("signaling.timeout_ms=inf", "signaling.grant_timeout_ms", double.PositiveInfinity)]
    [TestCase("signaling.timeout_ms=100", "signaling.census_timeout_ms", 100)]
    [TestCase("links.max_power_dbm=23", "signaling.pool.power_dbm", 23)]
    [TestCase("mobility.file=moves.csv", "links.density_per_m2", 0)]
    public void A_key_goes_on_following_unless_it_was_given(string option, string key, double value)
    {
        var usual = Scenario.Default[key]!;
        Assert.That(Stored(Scenario.Default).Set(option)[key], Is.EqualTo(value));
        Assert.That(Stored(Scenario.Default.With(key, usual)).Set(option)[key], Is.EqualTo(usual));
    }

    [TestCase("links.max_power_dbm=-40")]
    [TestCase("links.max_range_m=5")]
    public void A_default_that_the_scheme_does_not_use_is_no_contradiction(string option) =>
        Assert.DoesNotThrow(() => ScenarioRules.Check(Stored(Dense(option)), timed: true));

    [Test]
    public void A_marked_default_that_is_edited_counts_as_given()
    {
        var edited = ScenarioWriter.Write(Scenario.Default).Replace("\ncues = 2 ", "\ncues = 5 ", StringComparison.Ordinal);
        Assert.That(ScenarioFile.Parse(edited)["cell.cues"], Is.EqualTo(5));
    }

    [Test]
    public void More_listed_cues_than_the_key_takes_read_back() =>
        Assert.That(Stored(Parse(string.Concat(Enumerable.Repeat("[[cue]]\nat = [9, 9]\n", 1001))))["cell.cues"], Is.EqualTo(1001));

    [Test]
    public void The_warning_of_a_lone_path_model_outlives_storing() => Assert.That(
        ScenarioRules.Check(Stored(Scenario.Default).Set("channel.d2d.model=3gpp-d2d"), timed: true).Select(warning => $"{warning}"),
        Has.One.Contains("Only one kind of path has a model"));

    private static Scenario Stored(Scenario scenario) => ScenarioFile.Parse(ScenarioWriter.Write(scenario));

    /// <summary>Every key's value after the events, the verdict, and the digest if it is to run.</summary>
    private static string Meaning(Scenario scenario, bool runs)
    {
        var last = scenario.With(scenario.Parts.Events.OfType<ScriptedEvent.Set>().SelectMany(set => set.Changes));
        var values = string.Join('\n', Settings.All.Select(setting => $"{setting.Key} = {TomlValue.Show(last.TomlOf(setting) ?? "")}"));
        try
        {
            ScenarioRules.Check(scenario, timed: true);
            return runs ? $"{values}\n{Emulator.Run(scenario, new RunOptions { Threads = 1 }).Digest}" : values;
        }
        catch (BadInputException)
        {
            return $"{values}\nrefused";
        }
    }

    /// <summary>A value above the present one and one far below, or each other word, as far as the key takes them.</summary>
    private static List<Assignment> Changes(Setting setting, Scenario scenario, string moves)
    {
        var now = scenario.TomlOf(setting);
        var number = now is not null && TomlValue.Number(now) is { } value && double.IsFinite(value) ? value : 4;
        IEnumerable<object> candidates = setting switch
        {
            IChoiceSetting choice => [choice.Words[^1], choice.Words[0]],
            FlagSetting => [true, false],
            IntegerSetting => [7.0],
            NumberSetting when setting.Name.Contains("_db", StringComparison.Ordinal) => [number + 3, number - 30],
            NumberSetting => [number == 0 ? 0.5 : number * 2, number / 10],
            FilesSetting => [moves],
            TextSetting => ["x_m"],
            _ => [],
        };
        List<Assignment> changes = [];
        foreach (var candidate in candidates.Where(candidate => !candidate.Equals(now)))
        {
            try
            {
                changes.Add(Settings.Assign(setting.Key, candidate, default));
            }
            catch (BadInputException)
            {
                // The value is out of the key's range.
            }
        }

        return changes;
    }
}
