using System.Text;
using static D2DEmu.Tests.MemoryFiles;

namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
public class PacketFileTests
{
    private const string Header = "mcs,efficiency,sinr_db,bler\n";

    private const string Wireshark = """
        "No.","Time","Source","Destination","Protocol","Length","Info"
        "1","0.000000","10.0.0.1","10.0.0.2","RTP","214","PT=ITU-T G.711 PCMU, SSRC=0x1, Seq=1, Time=160"
        "2","0.020000","10.0.0.1","10.0.0.2","RTP","60","PT=ITU-T G.711 PCMU, SSRC=0x1, Seq=2, Time=320"
        "3","0.060000","10.0.0.1","10.0.0.2","RTP","1500","5004 → 5004 Len=1458"
        """;

    [TestCase(Wireshark)]
    [TestCase("time_ms,size_bytes\n5,214\n25,60\n65,1500\n")]
    [TestCase("Call 7\n\nZeit;Länge\n0,00;214\n0,02;60\n\n0,06;1500\n")]
    [TestCase("frame.number\tframe.time_relative\tframe.time_delta\tframe.len\n1\t0.0\t0\t214\n2\t0.02\t0.02\t60\n3\t0.06\t0.04\t1500\n")]
    [TestCase("frame.time_epoch,frame.len\n1700000000.10,214\n1700000000.12,60\n1700000000.16,1500\n")]
    [TestCase("Time,Size (bits)\n2024-05-01 10:00:00.000,1712\n2024-05-01 10:00:00.020,480\n2024-05-01 10:00:00.060,12000\n")]
    public void A_packet_log_is_read_as_people_save_it(string text)
    {
        var log = Packets(text);

        Assert.Multiple(() =>
        {
            Assert.That(log.GapsMs, Is.EqualTo(new[] { 30, 20, 40 }));
            Assert.That(log.SizesBytes, Is.EqualTo(new[] { 214, 60, 1500 }));
            Assert.That(log.Warnings, Is.Empty);
        });
    }

    [Test]
    public void A_capture_of_both_directions_is_pointed_out_and_can_be_filtered()
    {
        var text = Wireshark + "\n\"4\",\"0.070000\",\"10.0.0.2\",\"10.0.0.1\",\"RTP\",\"99\",\"\"\n";

        Assert.Multiple(() =>
        {
            Assert.That(Packets(text).Warnings, Has.Some.Contains("\"Destination\" has several values"));
            Assert.That(Packets(text, "where = { Destination = \"10.0.0.2\" }").SizesBytes, Has.Count.EqualTo(3));
        });
    }

    [TestCase("time,rsrp\n0,1\n1,2\n", "no column looks like the size")]
    [TestCase("time,size\n0,40\n1,-3\n", "cannot be -3")]
    [TestCase("time,size\n0,40\n", "gives no rate")]
    [TestCase("time,size\n", "holds no packets")]
    [TestCase("0,40\n1,40\n2,40\n", "\"columns\"")]
    public void A_wrong_packet_log_is_refused(string text, string cause) => Assert.That(Refusal(() => Packets(text)), Does.Contain(cause));

    [TestCase(Header + "0,0.5,-2,1\n0,0.5,0,0.2\n0,0.5,1,0\n7,2,8,0.9\n7,2,10,0.01\n")]
    [TestCase("My curves\nMCS;SNR (dB);BLER (%);Spectral efficiency\n7;10;1;2\n0;1;0;0,5\n0;0;20;0,5\n0;-2;100;0,5\n7;8;90;2\n")]
    [TestCase(Header + "0,0.5,-2,100%\n0,0.5,0,20%\n0,0.5,1,0%\n7,2,8,90%\n7,2,10,1%\n")]
    public void Curves_are_linear_between_their_points(string text)
    {
        var (table, warnings) = Curves(text);

        Assert.Multiple(() =>
        {
            Assert.That(table.Select(mcs => (mcs.Number, mcs.Efficiency)), Is.EqualTo(new[] { (0, 0.5), (7, 2.0) }));
            Assert.That(new[] { -3.0, -1, 0, 2 }.Select(table[0].Bler), Is.EqualTo(new[] { 1, 0.6, 0.2, 0 }).Within(1e-12));
            Assert.That(table[0].ThresholdDb(0.1), Is.EqualTo(0.5).Within(1e-12));
            Assert.That(warnings, Is.Empty);
        });
    }

    [TestCase(Header + "1,1,0,90\n", "unless its header or cell has a %")]
    [TestCase(Header + "1,1,0,0.9\n1,2,1,0.1\n", "has the efficiency 1 since line 2")]
    [TestCase(Header + "1,1,0,0.9\n1,1,0,0.1\n", "two BLERs at 0 dB")]
    [TestCase(Header + "1,1,0,0.1\n1,1,3,0.9\n", "does not fall")]
    [TestCase(Header + "1,1,0,0.5\n", "has one point")]
    [TestCase("mcs,sinr_db,bler\n1,0,0.5\n", "no column looks like the efficiency")]
    public void Wrong_curves_are_refused(string text, string cause) => Assert.That(Refusal(() => Curves(text)), Does.Contain(cause));

    [Test]
    public void A_run_goes_by_the_log_and_the_curves()
    {
        // The log brings 1,774 bytes in 90 ms. The link's SINR is 10 dB, where a quarter of the curve's blocks fail.
        var scenario = Setup.Parse(Setup.LoneLink, "power.scheme=max-power cell.cue_power_mw=1e-12 channel.noise_dbm=-79.085 "
            + "signaling.start=warm run.duration_ms=18000 packets.traffic=log packets.log=in packets.curves=curves");
        var files = Holding(("in", Wireshark), ("curves", Header + "20,4,7,1\n20,4,11,0\n"));
        var results = Emulator.Run(scenario.With(scenario.Parts with { Inputs = files }));

        Assert.Multiple(() =>
        {
            Assert.That(results.Mean("offered_bps"), Is.EqualTo(8 * 1774 / 0.09).Within(0.5).Percent);
            Assert.That(results.Mean("block_error_rate"), Is.EqualTo(0.25).Within(0.025));
            Assert.That(results.Mean("packet_delivery"), Is.EqualTo(1));
        });
    }

    [Test]
    public void A_damaged_file_is_read_or_refused()
    {
        var random = new Random(1);
        var samples = new[] { Wireshark, Header + "0,0.5,-2,1\n0,0.5,0,0.2\n0,0.5,1,0\n7,2,8,90%\n7,2,10,0.01\n" };
        for (var trial = 0; trial < 1000; trial++)
        {
            var bytes = Encoding.UTF8.GetBytes(samples[trial % 2]);
            for (var changes = random.Next(1, 5); changes > 0; changes--)
            {
                bytes[random.Next(bytes.Length)] = random.GetItems("0123456789e-.,;\"%\n x"u8, 1)[0];
            }

            try
            {
                Assert.That(trial % 2 == 0 ? Holding(bytes).PacketLog(Log(LogKind.Packets)).GapsMs.All(gap => gap >= 0 && double.IsFinite(gap))
                    : Holding(bytes).Curves(Log(LogKind.Curves)).Table.All(mcs => double.IsFinite(mcs.ThresholdDb(0.1))));
            }
            catch (BadInputException refusal)
            {
                Assert.That(refusal.Message, Does.Match(@"\bin:"), "the refusal names the file");
            }
        }
    }

    private static PacketLog Packets(string text, string keys = "") => Holding(("in", text)).PacketLog(Log(LogKind.Packets, keys));

    private static LinkCurves Curves(string text) => Holding(("in", text)).Curves(Log(LogKind.Curves));
}
