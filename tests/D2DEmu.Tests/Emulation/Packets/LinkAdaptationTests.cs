using static D2DEmu.Tests.Setup;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
public class LinkAdaptationTests
{
    [TestCase("", "nn", 1)]
    [TestCase("", "naaaaaaaaa", 0)]
    [TestCase("packets.bler_target=0.2", "naa", 0.25)]
    [TestCase("", "nnnnnnnnnn", 3)]
    [TestCase("packets.offset_max_db=4.2", "nnnnnnnnnn", 4.2)]
    [TestCase("packets.offset_db=-9.9", "aaaaaaaaaa", -10)]
    [TestCase("packets.offset_db=1.5", "n", 2)]
    [TestCase("packets.offset_db=12 packets.outer_loop=false", "nan", 12)]
    public void Answers_move_the_offset_by_their_steps_within_its_limits(string options, string answers, double offsetDb) =>
        Assert.That(OffsetAfter(options, answers, sinr: 10), Is.EqualTo(offsetDb).Within(1e-9));

    [TestCase(1e-3, "nnnn", 0)]
    [TestCase(1e-3, "aaaaaaaaa", -0.5)]
    [TestCase(1e6, "aaaa", 0)]
    [TestCase(1e6, "nn", 1)]
    public void At_an_end_of_the_table_the_offset_moves_only_toward_the_other(double sinr, string answers, double offsetDb) =>
        Assert.That(OffsetAfter("", answers, sinr), Is.EqualTo(offsetDb).Within(1e-9));

    [Test]
    public void The_share_of_failed_blocks_settles_at_its_target([Values(0.01, 0.3)] double target)
    {
        var results = Emulator.Run(Parse(LoneLink, "power.scheme=max-power cell.cue_power_mw=1e-12 channel.noise_dbm=-76 "
            + $"packets.traffic=full-buffer run.duration_ms=41000 run.warmup_ms=1000").With("packets.bler_target", target));

        Assert.That(results.Mean("block_error_rate"), Is.EqualTo(target).Within(0.001));
    }

    [Test]
    public void An_event_that_stops_the_outer_loop_puts_the_offset_back()
    {
        var offsetsDb = new List<double>();
        _ = new Witness(Parse(Event(200, "packets.outer_loop", "false") + Event(300, "packets.offset_db", 7),
            "packets.traffic=full-buffer run.duration_ms=400 signaling.start=warm links.count=8"),
            run => offsetsDb.Add(run.Links.ToArray().Max(link => link.Route!.Sidelink.Tx.Adaptation.OffsetDb)));

        Assert.That((offsetsDb[199] > 1, Math.Round(offsetsDb[299], 9), Math.Round(offsetsDb[399], 9)), Is.EqualTo((true, 0.0, 7.0)));
    }

    private static double OffsetAfter(string options, string answers, double sinr)
    {
        var settings = new PacketSettings(Dense($"packets.traffic=full-buffer {options}"));
        var adaptation = new LinkAdaptation(settings.OuterLoop);
        foreach (var answer in answers)
        {
            adaptation.OnFirstAnswer(isAck: answer == 'a', settings.Formats.At(sinr));
        }

        return adaptation.OffsetDb;
    }
}
