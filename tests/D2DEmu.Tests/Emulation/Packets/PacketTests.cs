using MathNet.Numerics;
using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

/// <summary>Single links whose figures can be worked out by hand.</summary>
[Parallelizable(ParallelScope.All)]
public class PacketTests
{
    // The link receives 0.1 mW × 30⁻⁴ = −69.085 dBm, and the CUE is too weak to count.
    private const string Clean = "power.scheme=max-power cell.cue_power_mw=1e-12 signaling.start=warm run.duration_ms=2000 ";

    [Test]
    public void Lte_curves_follow_their_formula([Values(1, 7, 15)] int number, [Values(-0.9, -0.2, 0, 0.3, 1.5)] double offsetDb)
    {
        var efficiency = number switch { 1 => 156, 7 => 1512, _ => 5688 } / 1024.0;
        var (mu, sigma) = ((10 * Math.Log10(Math.Pow(2, efficiency / 0.89) - 1)) + 1.1, 0.25 + (0.1 / efficiency));
        var mcs = LteMcs.Table[number - 1];

        Assert.Multiple(() =>
        {
            Assert.That(mcs.Bler(mu + offsetDb), Is.EqualTo(SpecialFunctions.Erfc(offsetDb / sigma / Math.Sqrt(2)) / 2).Within(1e-7));
            Assert.That(new[] { 0.001, 0.1, 0.7 }.Select(target => mcs.Bler(mcs.ThresholdDb(target)) - target), Is.All.Zero.Within(1e-6));
            Assert.That(mcs.BlockBits(180e3, 1), Is.EqualTo(number switch { 1 => 21, 7 => 212, _ => 799 }));
        });
    }

    [Test]
    public void Adaptation_settles_at_one_first_error_in_ten([Values(0, 2.5, 5, 7.5, 10, 12.5, 15)] double sinrDb)
    {
        var results = Run($"packets.traffic=full-buffer run.duration_ms=21000 run.warmup_ms=1000 {At(sinrDb)}");

        Assert.That(results.Mean("block_error_rate"), Is.EqualTo(0.1).Within(0.003));
    }

    [Test]
    public void A_packet_spans_blocks_and_a_block_holds_several_packets()
    {
        // MCS 9 holds 346 bits: 800 bits take three blocks, and four packets of 80 bits share one.
        var large = Run("packets.traffic=periodic packets.mcs=9 packets.size_bytes=100");
        var small = Run("packets.traffic=periodic packets.mcs=9 packets.size_bytes=10 packets.period_ms=0.25");

        Assert.Multiple(() =>
        {
            Assert.That((large.Mean("latency_ms"), large.Mean("latency_p99_ms")), Is.EqualTo((3.0, 3.0)));
            Assert.That(large.Mean("transmit_fraction"), Is.EqualTo(0.15).Within(0.001));
            Assert.That(large.Mean("energy_per_bit_nj"), Is.EqualTo(3 * 100.0 / 800).Within(1).Percent);
            Assert.That((small.Mean("latency_ms"), small.Mean("goodput_bps")), Is.EqualTo((1.0, 320_000.0)));
        });
    }

    // MCS 9 turns at 8.5 dB, so at 4.7 dB two transmissions add up to too little, and three to enough.
    [TestCase("", 11)]
    [TestCase("signaling.sidelink.loss=1 signaling.timeout_ms=inf", 11)]
    [TestCase("packets.harq=blind", 3)]
    [TestCase("signaling.mode=ideal", 3)]
    public void Transmissions_combine_and_wait_for_their_answers(string options, double latencyMs) =>
        Assert.That(Run($"packets.traffic=periodic packets.mcs=9 {At(4.7)} {options}").Mean("latency_p50_ms"), Is.EqualTo(latencyMs));

    [TestCase("packets.transmissions=1", "packets_lost_radio")]
    [TestCase("packets.deadline_ms=5", "packets_lost_deadline")]
    public void A_loss_is_put_down_to_its_cause(string options, string cause)
    {
        var results = Run($"packets.traffic=periodic packets.mcs=9 {At(4.7)} {options}");

        Assert.That(results.Mean(cause) + results.Mean("packets_pending"), Is.EqualTo(100));
    }

    [Test]
    public void A_full_queue_drops_what_the_link_cannot_carry()
    {
        // 640 bits arrive in each TTI and 346 leave, so a packet waits behind nine others for about 10 × 320 / 346 TTIs.
        var results = Run("packets.traffic=periodic packets.mcs=9 packets.period_ms=0.5 packets.queue=10 run.warmup_ms=100");

        Assert.Multiple(() =>
        {
            Assert.That(results.Mean("packet_delivery"), Is.EqualTo(346 / 640.0).Within(0.003));
            Assert.That(results.Mean("latency_ms"), Is.EqualTo(9.25).Within(0.5));
        });
    }

    [Test]
    public void Goodput_counts_the_bits_that_are_delivered_after_the_warm_up_whenever_they_arrived()
    {
        // The link is overloaded, so it sends 346 bits in every TTI, and all that it delivers after 1 s has arrived before.
        var results = Run("packets.traffic=periodic packets.mcs=9 packets.period_ms=0.25 packets.queue=100000 run.warmup_ms=1000");

        Assert.Multiple(() =>
        {
            Assert.That(new[] { results.Mean("goodput_bps"), results.Links[0].GoodputBps(1) }, Is.All.InRange(345_680.0, 346_320.0));
            Assert.That(results.Series.Skip(1).Select(row => PacketMetrics.Goodput.Of(row.Tally)), Is.All.InRange(342_800.0, 349_200.0));
            Assert.That(results.Mean("energy_per_bit_nj"), Is.EqualTo(100.0 / 346).Within(0.1).Percent);
            Assert.That(results.Mean("packets_delivered"), Is.Zero);
        });
    }

    // An answer takes 21 TTIs, so 8 processes fill 8 of them. Packets of 50 blocks are one burst of 8 and then a wait, six times over.
    [TestCase("packets.traffic=full-buffer", 13 / 21.0)]
    [TestCase("packets.traffic=full-buffer packets.processes=21", 0)]
    [TestCase("packets.traffic=periodic packets.size_bytes=2162 packets.period_ms=200", 6 * 13 / (50 + (6 * 13.0)))]
    public void A_link_stalls_while_its_processes_wait_for_answers(string options, double share) => Assert.That(
        Run($"packets.mcs=9 signaling.sidelink.delay_ms=20 run.duration_ms=21000 {options}").Mean("harq_stall_fraction"),
        Is.EqualTo(share).Within(0.002));

    [Test]
    public void Goodput_fairness_is_jains_index_of_what_links_deliver()
    {
        // Two links far apart, whose blocks hold 86 and 346 bits.
        var results = Emulator.Run(Parse(LoneLink + "packets = { mcs = 4 }\n[[link]]\ntx = [-100, 400]\nrx = [-130, 400]\n",
            Clean + "packets.traffic=full-buffer packets.mcs=9"));

        Assert.That(results.Mean("goodput_fairness"), Is.EqualTo(432.0 * 432 / (2 * ((86 * 86) + (346 * 346)))).Within(1e-3));
    }

    [Test]
    public void A_call_talks_three_quarters_of_the_time()
    {
        var settings = new PacketSettings(Dense("packets.traffic=voip"));
        var times = Traffic.Of(settings, new Draws(1)).TakeWhile(arrival => arrival.AfterMs < 2e7).Select(arrival => arrival.AfterMs).ToList();
        var silences = times.Zip(times.Skip(1)).Count(step => step.Second - step.First > 21);

        Assert.Multiple(() =>
        {
            Assert.That(times.Count * 20 / 2e7, Is.EqualTo(0.75).Within(0.015));
            Assert.That(2e7 / silences, Is.EqualTo(3333).Within(6).Percent);
        });
    }

    [Test]
    public void Two_schemes_meet_the_same_packets()
    {
        var scenario = Dense("packets.traffic=poisson run.duration_ms=300");

        Assert.That(Emulator.Run(scenario.Set("power.scheme=sddpc")).Series.Select(row => row.Tally[Counter.PacketsOffered]),
            Is.EqualTo(Emulator.Run(scenario.Set("power.scheme=dppc")).Series.Select(row => row.Tally[Counter.PacketsOffered])));
    }

    [Test]
    public void A_report_carries_each_transmission_once_with_its_tti()
    {
        var seen = new Witness(Parse(LoneLink, $"{Clean} packets.traffic=periodic packets.mcs=1 packets.size_bytes=1 power.scheme=sddpc "
            + "packets.transmissions=1"));
        var reports = seen.Of(MessageKind.Report).Select(message => (Report)message.Body!).ToList();
        var measured = reports.Where(report => !float.IsNaN(report.Sinr)).Select(report => report.SinrTti).ToList();

        Assert.Multiple(() =>
        {
            Assert.That(reports, Has.Count.InRange(400, 401), "none is skipped");
            Assert.That(measured, Has.Count.EqualTo(seen.Results.Total[Counter.Transmissions]).Within(1));
            Assert.That(measured.Zip(measured.Skip(1), (before, after) => after - before), Is.All.EqualTo(20));
        });
    }

    [Test]
    public void The_table_of_error_rates_decides_as_the_formula_does([Range(1, 15)] int number)
    {
        var (mcs, random) = (LteMcs.Table[number - 1], new Random(number));
        var trials = Enumerable.Range(0, 20_000).Select(trial =>
        {
            var sinr = Math.Pow(10, (mcs.ThresholdDb(0.1) + ((random.NextDouble() - 0.5) * (trial % 2 == 0 ? 4 : 300))) / 10);
            var bler = mcs.Bler(Decibels.FromRatio(sinr));
            return (Sinr: sinr, Bler: bler, Draw: trial % 3 == 0 ? random.NextDouble() : Math.Abs(bler + ((random.NextDouble() - 0.5) / 1e5)));
        });

        Assert.That(trials.Where(trial => mcs.Decodes(trial.Sinr, trial.Draw) != trial.Draw >= trial.Bler), Is.Empty);
    }

    [Test]
    public void The_highest_format_that_will_do_is_chosen_even_if_a_lower_one_needs_more([Values(1, 2, 8, 9, 20)] int count)
    {
        var random = new Random(count);
        BlockFormat[] formats = [.. Enumerable.Range(0, count).Select(bits => new BlockFormat(LteMcs.Table[random.Next(15)], bits, 0.1))];
        foreach (var sinr in formats.SelectMany(format => new[] { 0, format.LeastSinr, Math.BitDecrement(format.LeastSinr), 1e30 }))
        {
            Assert.That(new BlockFormats(formats).At(sinr), Is.SameAs(formats.LastOrDefault(format => format.LeastSinr <= sinr, formats[0])));
        }
    }

    [Test]
    public void An_algorithm_sees_its_queue_and_gets_each_answer_a_delay_late()
    {
        // A block at MCS 4 holds 86 bits, so a packet of 160 takes two. The first TTI with a packet is spent in silence.
        var run = new SteppedRun(Parse(LoneLink, Clean + "packets.traffic=periodic packets.size_bytes=20 packets.mcs=4"));
        List<Observation> seen = [];
        while (seen.Count < 9 && run.Advance())
        {
            seen.AddRange(seen.Count > 0 || run.Links[0].HasBlock ? [run.Links[0]] : []);
            run.Commit([seen.Count == 1 ? 0 : 0.1]);
        }

        Assert.That(seen.Take(4).Select(link => (link.QueuedPackets, link.QueuedBits, link.QueueAgeMs, link.HasBlock)),
            Is.EqualTo(new (int?, long?, double?, bool)[] { (1, 160, 0, true), (1, 160, 1, true), (1, 74, 2, true), (0, 0, null, false) }));
        Assert.That(seen.Select(link => link.BlocksOut), Is.EqualTo(new[] { 0, 0, 1, 2, 2, 2, 1, 0, 0 }));
        Assert.That(seen.Select(link => link.Acks - link.Nacks), Is.EqualTo(new[] { 0, 0, 0, 0, 0, 0, 1, 2, 2 }));
    }

    [Test]
    public void A_link_may_have_traffic_of_its_own_while_the_others_have_none()
    {
        var scenario = Parse(LoneLink + "packets = { traffic = \"periodic\", size_bytes = 10, mcs = 4 }\n"
            + "[[link]]\ntx = [-100, 200]\nrx = [-110, 200]\n", Clean);
        var results = Emulator.Run(ScenarioFile.Parse(ScenarioWriter.Write(scenario)));

        Assert.Multiple(() =>
        {
            Assert.That(results.Mean("goodput_bps"), Is.EqualTo(4000));
            Assert.That(results.Links.Select(link => (link.Transmissions, link.Packets?.Delivered)),
                Is.EqualTo(new (long, long?)[] { (100, 100), (2000, null) }));
        });
    }

    [Test]
    public void A_percentiles_interval_holds_the_true_value_about_as_often_as_it_says()
    {
        // Geometric latencies, whose 95th percentile is ⌈ln 0.05 / ln 0.98⌉ = 149.
        var random = new Random(1);
        var covered = Enumerable.Range(0, 200).Count(_ =>
            new Jackknife([.. Enumerable.Range(0, 10).Select(_ => Unit())]).Estimate(PacketMetrics.LatencyP95) is { Low: <= 149, High: >= 149 });

        Assert.That(covered, Is.InRange(182, 199));

        Tally Unit() => new()
        {
            [Counter.Ttis] = 1,
            [Counter.TimeMs] = 1,
            Latencies = LatencyHistogram.Of(Enumerable.Range(0, 200)
                .CountBy(_ => LatencyHistogram.BinOf((int)Math.Ceiling(Math.Log(1 - random.NextDouble()) / Math.Log(0.98))))
                .Select(bin => (bin.Key, (long)bin.Value))),
        };
    }

    [TestCase("packets.traffic=log", "needs packets.log")]
    [TestCase("packets.traffic=voip packets.mcs=16", "from 1 to 15, not 16")]
    [TestCase("packets.traffic=voip packets.mcs=2.5", "from 1 to 15, not 2.5")]
    [TestCase("packets.traffic=voip packets.deadline_ms=0.5", "at least one TTI")]
    [TestCase("packets.traffic=voip links.bandwidth_hz=5000", "less than one bit")]
    [TestCase("packets.traffic=voip links.count=300 packets.queue=1000000", "Lower packets.queue")]
    public void Packets_that_cannot_be_sent_are_refused(string options, string cause) =>
        Assert.That(() => Emulator.Run(Dense(options)), Throws.TypeOf<BadInputException>().With.Message.Contains(cause));

    [Test]
    public void Drops_say_that_they_have_no_packets() =>
        Assert.That(Emulator.Drops(Dense("packets.traffic=voip run.drops=2")).Warnings, Has.One.Contains("Drops have no packets"));

    private static string At(double sinrDb) => FormattableString.Invariant($"channel.noise_dbm={-69.085 - sinrDb}");

    private static Results Run(string options) => Emulator.Run(Parse(LoneLink, Clean + options));
}
