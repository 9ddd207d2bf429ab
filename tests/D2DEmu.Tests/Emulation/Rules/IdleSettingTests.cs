using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>Changes every key in turn, and holds what is said of its effect against what the run does.</summary>
[Parallelizable(ParallelScope.All)]
public class IdleSettingTests
{
    private const string Small = "run.duration_ms=120 cell.radius_m=200 links.density_per_m2=1e-4 ";

    // These can matter in the scenarios below, but only once something happens that need not: a timeout, a handover, a gate that closes.
    private static readonly string[] Waiting =
    [
        "signaling.timeout_ms", "signaling.link_timeout_ms", "signaling.grant_timeout_ms", "signaling.census_timeout_ms",
        "links.release_range_m", "cell.hysteresis_m", "signaling.density", "channel.interference", "power.g_min_db",
        "cell.min_rate_bps_hz",
        "channel.estimation_error", "signaling.report_error_db", "signaling.location_error_m", "signaling.distance", "cell.relay",
        "links.mode_selection",
    ];

    private static IEnumerable<string> Bases =>
    [
        .. PowerSchemes.All.Select(scheme => $"power.scheme={scheme}"), "power.scheme=sddpc power.update=predictive power.start=edppc",
        "signaling.sidelink.medium=pool signaling.pool.period_ms=10 signaling.pool.subframes=2 signaling.report_period_ms=15",
        "signaling.mode=ideal channel.fading=iid", "cell.sites=7 cell.radius_m=80 cell.cues=1 mobility.model=walk channel.fading=none",
    ];

    [TestCaseSource(nameof(Bases))]
    public void A_changed_key_either_changes_the_run_or_is_said_to_have_no_effect(string options)
    {
        var scenario = Dense(Small + options);
        var before = Fingerprint(scenario);
        var isPlain = options == "power.scheme=dppc" || !options.StartsWith("power.scheme", StringComparison.Ordinal);
        List<string> faults = [];
        foreach (var setting in Settings.All.Where(setting => isPlain || setting.IsOfSchemes || setting.Section == "power"))
        {
            if (Changed(scenario, setting) is { } changed)
            {
                var (isIdle, isSame) = (IdleSettings.Lacking(setting, changed, new RunKind(IsTimed: true)) is not null, Fingerprint(changed) == before);
                faults.AddRange(isIdle && !isSame ? [$"{setting.Key} is said to have no effect, and has one"]
                    : !isIdle && isSame && !Waiting.Contains(setting.Key) ? [$"{setting.Key} has no effect, and nothing says so"]
                    : []);
            }
        }

        Assert.That(faults, Is.Empty);
    }

    [Test]
    public void A_key_that_an_event_brings_into_play_is_not_warned_of() => Assert.That(
        ScenarioRules.Check(Parse(Event(5, "power.scheme", "\"edppc\""), "power.mu=0.1"), timed: true), Is.Empty);

    [Test]
    public void Drops_pass_over_the_times_of_a_file_but_not_over_typed_ones()
    {
        Assert.That(ScenarioRules.Check(Parse("signaling.sidelink.delay_ms = 9"), timed: false), Is.Empty);
        Assert.That(ScenarioRules.Check(Dense("signaling.sidelink.delay_ms=9"), timed: false).Texts(), Has.One.Contains("delay_ms has no effect"));
    }

    private static string Fingerprint(Scenario scenario)
    {
        var results = Emulator.Run(scenario, new RunOptions { Threads = 1 });
        return $"{results.Digest} {results.Series.Count} {string.Join(' ', results.Total.Sums.ToArray())}";
    }

    // The first of a few other values that the key and the scenario allow.
    private static Scenario? Changed(Scenario scenario, Setting setting)
    {
        var now = scenario.TomlOf(setting);
        IEnumerable<object> candidates = setting switch
        {
            IChoiceSetting choice => choice.Words.Reverse(),
            FlagSetting => [true, false],
            NumberSetting or IntegerSetting when now is double or long && TomlValue.Number(now) is { } number and not 0 && double.IsFinite(number) =>
                [setting.Key.EndsWith("_db", StringComparison.Ordinal) || setting.Key.EndsWith("_dbm", StringComparison.Ordinal) ? number + 25 : number * 3,
                    number / 2, number * 7],
            NumberSetting or IntegerSetting => [30.0, 6.0, 0.5],
            _ => [],
        };
        foreach (var value in candidates.Where(value => !value.Equals(now)))
        {
            try
            {
                var changed = scenario.With(setting.Key, value);
                ScenarioRules.Check(changed, timed: true);
                return changed;
            }
            catch (BadInputException)
            {
                // Try the next.
            }
        }

        return null;
    }
}
