using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>A lone link that decodes every block, of 346 bits at MCS 9.</summary>
[Parallelizable(ParallelScope.All)]
public class PacketWarningTests
{
    private const string Clean = "power.scheme=max-power signaling.start=warm run.duration_ms=2000 "
        + "packets.traffic=periodic packets.mcs=9 ";

    private const string Bursts = "packets.size_bytes=2162 packets.period_ms=200 signaling.sidelink.delay_ms=20";
    private const string Overload = "packets.size_bytes=100 packets.period_ms=1";

    // A burst of 50 blocks waits 6 × 13 TTIs. Of 2,000 packets of 800 bits, 865 leave, and one more is under way.
    [TestCase(Bursts, "harq-waits", "In 61% of the TTIs", "packets.processes=21")]
    [TestCase("packets.traffic=full-buffer signaling.sidelink.delay_ms=20", "harq-stall", "only 38%", "packets.processes=21")]
    [TestCase($"{Overload} packets.deadline_ms=50", "expired-half-sent", "Lower packets.queue", "packets.queue=10")]
    [TestCase($"{Overload} packets.queue=5000", "growing-queues", "1 link was still growing at the end, with 1,13", "packets.queue=10")]
    [TestCase($"{Overload} packets.queue=500", "packets-pending", "Over a tenth", "packets.queue=10")]
    [TestCase("packets.mcs=adaptive packets.offset_db=5", "offset-above-limit", "packets.offset_max_db (3)", "packets.outer_loop=false")]
    public void A_figure_that_misleads_gets_one_warning_and_its_advice_mends_it(string options, string code, string text, string cure)
    {
        var results = Run(options);

        Assert.That(results.Codes(), Is.EqualTo(new[] { code }));
        Assert.That(results.Warnings[0], Does.Contain(text));
        Assert.That(results.WarningDetails[0].Keys, Does.Contain(cure.Split('=')[0]));
        Assert.That(Run($"{options} {cure}").Warnings, Is.Empty);
    }

    [Test]
    public void A_short_queue_gives_an_overloaded_link_with_a_deadline_its_capacity_back()
    {
        const string Options = $"{Overload} packets.deadline_ms=50 run.warmup_ms=500";

        Assert.That(Run(Options).Mean("goodput_bps"), Is.Zero);
        Assert.That(Run($"{Options} packets.queue=10").Mean("goodput_bps"), Is.EqualTo(346_000).Within(0.5).Percent);
    }

    [Test]
    public void A_sweep_and_a_replay_warn_as_the_run_does()
    {
        using var folder = new ScratchFolder();
        folder.Write("s.toml", ScenarioWriter.Write(Parse(LoneLink, $"{Clean} {Overload} packets.traffic=poisson run.replications=5 "
            + "run.duration_ms=500")));
        var run = Warnings("run", "s.toml", "--trace", "t.sqlite", "--out", "run").Single();

        Assert.That(run, Does.Contain("still growing"));
        Assert.That(Warnings("replay", "t.sqlite", "--out", "replay"), Is.EqualTo(new[] { run }));
        Assert.That(Warnings("sweep", "s.toml", "--vary", "packets.queue=10,1000", "--out", "sweep").Single(),
            Does.EndWith($"1000: {run}"));

        string[] Warnings(params string[] arguments) =>
        [
            .. new CommandLine(folder.Root).Run([.. arguments, "--json", "--no-report"]).Succeeded().Json.GetProperty("warnings")
                .EnumerateArray().Select(warning => warning.GetString()!),
        ];
    }

    private static Results Run(string options) => Emulator.Run(Parse(LoneLink, Clean + options));
}
