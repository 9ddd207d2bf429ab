using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
public class MisleadingFigureTests
{
    private const string Drifting = "mobility.model=walk mobility.drift_mps=1";

    [TestCase("channel.shadowing_db=8", "signaling.distance=exact", "go cellular")]
    [TestCase("power.scheme=sddpc", "power.update=predictive", "raise-only")]
    [TestCase("power.scheme=sddpc signaling.mode=ideal", "channel.fading=static", "raise-only")]
    [TestCase("power.scheme=edppc signaling.location_period_ms=5000 signaling.census_timeout_ms=inf", "signaling.grant_timeout_ms=6000",
        "makes DPPC of EDPPC")]
    [TestCase("signaling.location_period_ms=5000", "signaling.census_timeout_ms=6000", "counts too few")]
    [TestCase("signaling.link_timeout_ms=4", "signaling.report_period_ms=4", "time out between reports")]
    [TestCase("channel.carrier_ghz=28 mobility.model=walk mobility.speed_mps=0.2", "channel.doppler_hz=auto", "carrier_ghz has no effect")]
    [TestCase("power.update=predictive", "power.scheme=sddpc", "power.update has no effect unless power.scheme is \"sddpc\"")]
    [TestCase("mobility.speed_mps=2", "mobility.model=walk", "speed_mps has no effect")]
    [TestCase("signaling.mode=ideal signaling.uplink.loss=0.1", "signaling.mode=protocol", "no messages")]
    [TestCase("mobility.model=walk mobility.speed_mps=30 channel.doppler_hz=5.6", "channel.doppler_hz=auto", "200 Hz")]
    [TestCase("mobility.model=waypoint", "cell.guard_m=0", "guard ring")]
    [TestCase("cell.sites=7 channel.path_loss_exponent=3", "cell.sites=37", "cell.sites to 37")]
    [TestCase($"{Drifting} mobility.tether_m=200", "mobility.tether_m=50", "in step")]
    [TestCase($"{Drifting} links.distance=fixed", "links.distance=disk", "in step")]
    public void A_setting_that_would_mislead_is_warned_of_until_it_is_mended(string options, string cure, string warning)
    {
        Assert.That(ScenarioRules.Check(Dense(options), timed: true).Texts(), Has.One.Contains(warning));
        Assert.That(ScenarioRules.Check(Dense(options).Set(cure), timed: true), Is.Empty);
    }

    [Test]
    public void The_share_of_links_that_shadowing_is_said_to_drive_out_is_near_that_of_a_run()
    {
        var results = Emulator.Run(Dense("channel.shadowing_db=8 run.duration_ms=500 run.warmup_ms=400 run.replications=12"));
        var percent = int.Parse(results.Warnings.Single().Split("about ")[1].Split('%')[0], null);

        Assert.That(percent / 100.0, Is.EqualTo(results.Mean("cellular_fraction")).Within(0.07));
    }

    [Test]
    public void A_fast_listed_link_on_a_pedestrians_fading_is_warned_of() => Assert.That(
        ScenarioRules.Check(Parse("[[link]]\ntx = [0, 0]\nrx = [[0, 10, 0], [1000, 40, 0]]"), timed: true).Texts(), Has.One.Contains("200 Hz"));

    [Test]
    public void An_own_controller_is_not_warned_of_the_built_in_loop()
    {
        var scenario = Dense("power.scheme=sddpc power.update=two-way signaling.report_period_ms=1 run.duration_ms=5");

        Assert.That(Emulator.Run(scenario).Warnings, Has.One.Contains("unstable"));
        Assert.That(Emulator.Run(scenario, new RunOptions { PowerControl = () => new PinnedScenarios.Stepper() }).Warnings,
            Has.None.Contains("unstable"));
    }

    [Test]
    public void Shipped_scenarios_have_no_warning_but_the_one_that_they_are_about()
    {
        string[] oscillating = ["delay-spike", "lone-loop", "loop-delay", "goodput-delay"];
        var warnings =
            from name in ShippedScenarios.Names
            let scenario = ScenarioFile.Load(Repository.PathOf($"scenarios/{name}.toml"))
            from warning in ScenarioRules.Check(scenario, timed: true).Concat(ScenarioRules.Check(scenario, timed: false))
            where warning.Code is not ("drops-ignore-events" or "drops-ignore-packets")
                && !(oscillating.Contains(name) && warning.Code == "unstable-loop")
            select $"{name}: {warning}";

        Assert.That(warnings, Is.Empty);
    }
}
