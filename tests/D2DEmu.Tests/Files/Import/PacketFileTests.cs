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
    [TestCase("time,bytes\ns,bits\n0,1712\n0.02,480\n0.06,12000\n")]
    [TestCase("Time since previous frame,Length\n0,214\n0.02,60\n0.04,1500\n")]
    [TestCase("iat_ms,size\n,214\n20,60\n40,1500\n")]
    [TestCase("inter_arrival_time,size\n0,214\n0.02,60\n0.04,1500\n")]
    [TestCase("Delta;Length\n00:00:00,5;214\n00:00:00,02;60\n00:00:00,04;1500\n")]
    [TestCase("No.,Time,Length\n2,0.02,60\n1,0,214\n3,0.06,1500\n")]
    [TestCase("frame.time\tframe.len\nFeb  9, 2023 14:02:31.000000000 W. Europe Standard Time\t214\n"
        + "Feb  9, 2023 14:02:31.020000000 W. Europe Standard Time\t60\nFeb  9, 2023 14:02:31.060000000 W. Europe Standard Time\t1500\n")]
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
    [TestCase("time,size\n0,40\n0.02,40\n0.02,40\n0.02,40\n", "may hold gaps")]
    [TestCase("time,size\n21,40\n19,40\n22,40\n18,40\n20,40\n17,40\n", "may hold gaps")]
    [TestCase("frame.number,frame.time_delta,frame.len\n1,0,40\n4,0.02,40\n5,0.01,40\n", "skips packets")]
    [TestCase("No.,Delta,Length\n2,0.02,40\n1,0,50\n3,0.01,60\n", "Sort them")]
    [TestCase("frame.number,frame.len\n1,40\n2,40\n", "-e frame.time_relative")]
    [TestCase("No.,Time,Length\n1,0,40\n2,0.5,40\n3,*REF*,40\n4,0.1,40\n", "time reference")]
    public void A_wrong_packet_log_is_refused(string text, string cause) => Assert.That(Refusal(() => Packets(text)), Does.Contain(cause));

    [Test]
    public void Gaps_before_the_packets_of_other_flows_count()
    {
        var log = Packets("t,dst,size\n0,a,1\n5,b,2\n15,a,3\n30,b,4\n10,a,5\n", "times = 'gaps', time_unit = 'ms', where = { dst = 'a' }");

        Assert.That(log.GapsMs, Is.EqualTo(new[] { 30, 20, 40 }));
    }

    [Test]
    public void A_second_flow_is_pointed_out_however_late_it_begins() => Assert.That(
        Packets("time,ip.src,size\n" + string.Concat(Enumerable.Range(0, 2500).Select(row => $"{row},h{row / 2400},40\n"))).Warnings,
        Has.One.Contains("{ \"ip.src\" = \"h0\" }"));

    [Test]
    public void A_running_total_of_bytes_is_pointed_out() => Assert.That(
        Packets("time,bytes\n" + string.Concat(Enumerable.Range(1, 12).Select(row => $"{row},{200 * row}\n"))).Warnings,
        Has.One.Contains("running total"));

    [Test]
    public void Rising_times_are_no_gaps_whatever_their_header() =>
        Assert.That(Packets("dt,size\n0,1\n1,1\n2,1\n3,1\n4,1\n5,1\n").GapsMs, Is.All.EqualTo(1000));

    [TestCase("Summe,1.5,,150")]
    [TestCase(",1.5,Grand Total,150")]
    [TestCase(",1.5,,150")]
    [TestCase("15,1.5,x,150")]
    [TestCase("Average,0.3,,30")]
    public void A_row_of_totals_is_no_packet(string row)
    {
        var log = Packets($"n,time,kind,size\n1,0.1,a,10\n2,0.2,a,20\n3,0.3,a,30\n4,0.4,a,40\n5,0.5,a,50\n{row}\n");

        Assert.That(log.SizesBytes, Is.EqualTo(new[] { 10, 20, 30, 40, 50 }));
        Assert.That(log.Warnings, Has.One.Contains("totals"));
    }

    [Test]
    public void A_packet_as_large_as_all_before_it_is_one() =>
        Assert.That(Packets("time,size\n0,60\n1,60\n2,60\n3,60\n4,60\n5,300\n").SizesBytes, Has.Count.EqualTo(6));

    [TestCase("d4c3b2a102000400000000000000000000000400")]
    [TestCase("0a0d0d0a1c0000004d3c2b1a01000000ffffffff")]
    public void A_capture_gets_the_command_that_exports_it(string start) =>
        Assert.That(Refusal(() => Holding(Convert.FromHexString(start)).PacketLog(Log(LogKind.Packets))), Does.Contain("tshark -r"));

    [Test]
    public void The_files_of_an_older_trace_are_read_as_they_were()
    {
        InputFiles Old(string name) =>
            new(_ => new MemoryStream(Encoding.UTF8.GetBytes(AwkwardFileTests.Texts(name)[0]))) { Reading = Reading.Of110 };

        Assert.Multiple(() =>
        {
            Assert.That(Old("35-").PacketLog(Log(LogKind.Packets)).SizesBytes, Has.Count.EqualTo(26));
            Assert.That(Old("26-gaps-w").PacketLog(Log(LogKind.Packets)).GapsMs.Skip(1).Sum(), Is.EqualTo(24.755).Within(1e-6));
            Assert.That(Old("25-").Curves(Log(LogKind.Curves)).Table[0].Bler(4.6), Is.EqualTo(0.2255).Within(1e-9));
            Assert.That(Old("24-").GainLog(Log(LogKind.Gain), Scenario.Default).GainDbAt(4), Is.EqualTo(-200));
            Assert.That(Old("23-").Movement(ScenarioOf("mobility.file=in")).Devices, Has.Count.EqualTo(1));
        });
    }

    [Test]
    public void The_scenario_may_give_the_efficiencies()
    {
        var log = Log(LogKind.Curves, "efficiency = { 0 = 0.25, 27 = 5 }");
        var stored = LogSource.From(Overrides.ParseValue(TomlText.Of(log.ToToml()), default), LogKind.Curves, "log", default);
        var table = Holding(("in", "mcs,snr,bler\n0,0,1\n0,2,0\n27,0,1\n27,2,1\n")).Curves(stored).Table;

        Assert.That(table.Select(mcs => (mcs.Efficiency, mcs.Bler(50))), Is.EqualTo(new[] { (0.25, 0.0), (5, 1) }));
    }

    [Test]
    public void A_zigzag_without_a_column_to_explain_it_is_pointed_out() =>
        Assert.That(Curves(Header + "1,1,0,1\n1,1,2,0\n1,1,1,0.9\n1,1,3,0.4\n1,1,5,0\n").Warnings, Has.One.Contains("rises again at 3 dB"));

    [TestCase("mcs,efficiency,sinr_db,bler,blocks\n0,0.5,-2,1,100\n0,0.5,0,0.2,100\n0,0.5,1,0,9000\n7,2,8,0.9,100\n7,2,10,0.01,9000\n")]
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
    [TestCase("mcs,se,snr,bler,fading\n1,1,0,1,no\n1,1,2,0,no\n1,1,0,1,yes\n1,1,2,0.4,yes\n", "{ fading = \"no\" }")]
    [TestCase("mcs,se,snr,bler,tbs\n1,1,0,1,40\n1,1,2,0.1,40\n1,1,1,0.5,80\n1,1,3,0,80\n", "{ tbs = \"40\" }")]
    [TestCase("0,3,1\n2,3,0.4\n4,3,0\n6,8,1\n8,8,0.4\n9,8,0\n", "[\"sinr_db\", \"mcs\", \"bler\"]")]
    [TestCase("SNR,3,8\n0,1,1\n2,0.4,1\n4,0,0.8\n", "a row for each point")]
    [TestCase("0,1,1\n2,0.4,1\n4,0,0.8\n", "a row for each point")]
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
