using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>Warnings that only the results of a run can give.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class MeasuredWarningTests
{
    private const string Small = "cell.radius_m=200 cell.guard_m=0 links.density_per_m2=1e-4 run.duration_ms=600 ";
    private const string Creeping = "power.scheme=sddpc power.update=raise-only signaling.start=warm ";

    [TestCase("signaling.uplink.delay_ms=100 run.replications=1", true)]
    [TestCase("signaling.uplink.delay_ms=100 run.replications=6", true)]
    [TestCase("signaling.uplink.delay_ms=100 run.replications=6 run.warmup_ms=300", false)]
    [TestCase("signaling.start=warm run.replications=1", false)]
    [TestCase(Creeping + "run.replications=20 run.duration_ms=100", true)]
    public void A_run_whose_halves_differ_names_the_warm_up(string options, bool isWarned) =>
        Assert.That(Emulator.Run(Dense(Small + options)).WarningDetails
            .Any(warning => warning.Code == Settling.Code && warning.Keys.Contains("run.warmup_ms")), Is.EqualTo(isWarned));

    [Test]
    public void An_event_explains_halves_that_differ() =>
        Assert.That(Emulator.Run(Parse(Event(300, "power.target_db", 20), Small + "signaling.start=warm run.replications=10")).Codes(),
            Has.No.Member(Settling.Code));

    [Test]
    public void Chance_does_not_pass_for_an_unsettled_run([Values(1, 5)] int replications) =>
        Assert.That(Enumerable.Range(1, 40).SelectMany(seed => Emulator.Run(
            Parse(LoneLink,
                $"channel.fading=clarke signaling.start=warm run.duration_ms=300 run.replications={replications} run.seed={seed}"),
            new RunOptions { Threads = 1 }).Codes()), Has.No.Member(Settling.Code));

    [TestCase("", true)]
    [TestCase("power.tolerance_db=3", false)]
    [TestCase("signaling.mode=ideal", false)]
    [TestCase("channel.fading=static signaling.start=warm", false)]
    public void Centralized_without_headroom_is_warned_of_when_its_links_miss(string options, bool isWarned) =>
        Assert.That(Emulator.Run(Dense(Small + "power.scheme=centralized run.warmup_ms=300 " + options)).Codes()
            .Contains(Centralized.NoHeadroom), Is.EqualTo(isWarned));

    [TestCase("power.scheme=sddpc power.tolerance_db=0", true)]
    [TestCase("power.scheme=sddpc", false)]
    public void Drops_count_the_loops_that_were_stopped_and_warn_of_many(string options, bool isWarned)
    {
        var results = Emulator.Drops(Dense("run.drops=200 " + options));
        Assert.That(results.Mean("cut_off_fraction"), Is.Positive);
        Assert.That(results.Codes().Contains(CutOffLoops.Code), Is.EqualTo(isWarned));
    }

    [Test]
    public void A_scheme_without_a_loop_is_never_stopped() =>
        Assert.That(Emulator.Drops(Dense("run.drops=20")).Mean("cut_off_fraction"), Is.Zero);

    [Test]
    public void One_to_one_says_plainly_that_it_makes_its_own_cues() =>
        Assert.That(ScenarioRules.Check(Dense("cell.allocation=one-to-one cell.cues=5"), timed: true).Texts(),
            Has.One.StartsWith("cell.cues has no effect unless cell.allocation is \"farthest\", \"random\" or \"balanced\""));
}
