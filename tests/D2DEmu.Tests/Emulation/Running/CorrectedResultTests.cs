using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
public class CorrectedResultTests
{
    [Test]
    public void A_link_on_a_channel_without_loss_never_times_out()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            var (periodMs, jitterMs) = (1 + (random.Next(20) / 2.0), random.Next(3) * 3);
            var seen = new Witness(Parse(LoneLink, "power.scheme=sddpc run.duration_ms=400 signaling.start=warm signaling.sidelink.delay_ms=0")
                .With("signaling.report_period_ms", periodMs).With("signaling.sidelink.jitter_ms", jitterMs)
                .With("signaling.timeout_ms", Math.Ceiling(periodMs) + jitterMs + 1 + random.Next(50)));

            Assert.That(seen.States, Is.EqualTo(new[] { (0, LinkState.Maintaining) }), $"trial {trial}");
        }
    }

    [Test]
    public void Each_timeout_has_its_own_key()
    {
        var seen = new Witness(Parse(LoneLink + Event(0, "signaling.downlink.loss", 1) + Event(200, "signaling.sidelink.loss", 1),
            "power.scheme=edppc run.duration_ms=400 signaling.start=warm signaling.report_period_ms=1 signaling.timeout_ms=1 "
            + "signaling.grant_timeout_ms=50 signaling.link_timeout_ms=120 signaling.census_timeout_ms=inf"));

        // EDPPC's power, then DPPC's once d0 has expired. The last report leaves in 199 and arrives in 204.
        Assert.That(seen.PowersMw[50..52], Is.EqualTo(new[] { 0.0012, 0.01944 }).Within(1e-8));
        Assert.That(seen.States[^1], Is.EqualTo((324, LinkState.Establishing)));
    }

    [Test]
    public void Listed_links_close_the_gate_of_dppc_as_their_count_says([Values("drops", "ideal", "protocol")] string how)
    {
        // 100 links of 45 m on one resource, in a cell of 200 m.
        var links = Enumerable.Range(0, 100).Select(i => $"[[link]]\ntx = [{i % 10 * 20 - 90}, {i / 10 * 20 - 90}]\nrx = [{i % 10 * 20 - 45}, {i / 10 * 20 - 90}]\n");
        var scenario = Parse(string.Concat(links), "cell.radius_m=200 cell.cues=1 channel.fading=iid signaling.distance=exact "
            + "run.drops=200 run.duration_ms=1000 run.warmup_ms=200" + (how == "ideal" ? " signaling.mode=ideal" : ""));

        // P = 2·sinc(1/2)/(π·λ·R_D²) and Γ = −3·ln(P)·R_D^−4, which a Rayleigh gain of mean 45^−4 passes with the chance exp(−Γ·45^4).
        var share = 2 * (2 / Math.PI) / (100.0 * 50 * 50 / (200 * 200));
        Assert.That((how == "drops" ? Emulator.Drops(scenario) : Emulator.Run(scenario)).Mean("transmit_fraction"),
            Is.EqualTo(Math.Pow(share, 3 * Math.Pow(0.9, 4))).Within(0.006));
    }

    [Test]
    public void The_gains_that_go_to_the_enb_carry_the_report_error()
    {
        var gains = new Witness(Parse(LoneLink, "power.scheme=centralized run.duration_ms=3000 signaling.report_period_ms=1 signaling.report_error_db=3"))
            .Of(MessageKind.Gains).ConvertAll(message => (GainReport)message.Body!);
        double Spread(Func<GainReport, float> gain, double distanceM) =>
            Math.Sqrt(gains.Average(report => Math.Pow(10 * Math.Log10(gain(report) * Math.Pow(distanceM, 4)), 2)));

        Assert.That(new[] { Spread(report => report.Gains[0], 430), Spread(report => report.Gains[1], 30),
            Spread(report => report.ToEnb[0], 100) },
            Is.All.EqualTo(3.0).Within(0.15));
    }

    [Test]
    public void A_broadcast_loads_the_air_once_however_many_listen()
    {
        var results = Emulator.Run(Dense("run.duration_ms=1000 run.warmup_ms=200 signaling.report_period_ms=1e9 signaling.sync_period_ms=1e9 "
            + "signaling.location_period_ms=1e9"));

        Assert.That(results.Mean("control_bits_per_s"), Is.EqualTo(48 / 0.08));
        Assert.That(results.Mean("broadcast_sent"), Is.EqualTo(10 * ((2 * results.Mean("links")) + 2)));
    }

    [TestCase("", 14)]
    [TestCase("run.warmup_ms=400 links.lifetime_ms=300 signaling.broadcast_period_ms=1", 14)]
    [TestCase("run.warmup_ms=400", double.NaN)]
    [TestCase("signaling.start=warm", double.NaN)]
    public void The_time_to_establish_is_that_of_new_links_only(string options, double expectedMs) => Assert.That(
        Emulator.Run(Dense($"run.duration_ms=2000 links.distance=fixed {options}")).Mean("establishment_ms"), Is.EqualTo(expectedMs));

    [Test]
    public void A_link_that_has_died_is_not_kept()
    {
        List<WeakReference> early = [];
        var seen = new LinkKeeper(early);
        using var run = new MeasuredRun(new WorldPlan(Dense("links.lifetime_ms=20 signaling.timeout_ms=20 signaling.location_period_ms=20")), 0, [seen]);
        while (run.Run.Now < 1500)
        {
            run.Step();
        }

        GC.Collect();
        Assert.That(early, Has.Count.GreaterThan(1000));

        // A buffer that is reused may still point to a few, but there are no more such places than links alive.
        Assert.That(early.Count(link => link.IsAlive), Is.LessThan(run.Run.Links.Length));
    }

    private sealed class LinkKeeper(List<WeakReference> early) : RunObserver
    {
        public override void LinkFormed(Link link) => early.AddRange(link.FormedTti < 500 ? [new WeakReference(link)] : []);
    }
}
