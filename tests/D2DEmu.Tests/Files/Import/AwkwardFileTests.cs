using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace D2DEmu.Tests;

/// <summary>The files of <c>Reference/awkward</c>, whose README explains <c>expected.csv</c>.</summary>
internal sealed partial class AwkwardFileTests
{
    private static readonly string Folder = Repository.PathOf("tests/D2DEmu.Tests/Reference/awkward");

    /// <summary>The files whose names begin with one of these.</summary>
    public static string[] Texts(params string[] prefixes) =>
        [.. prefixes.SelectMany(prefix => Directory.GetFiles(Folder, prefix + "*").Order(StringComparer.Ordinal)).Select(File.ReadAllText)];

    private static IEnumerable<TestCaseData> Rows() => File.ReadLines(Path.Combine(Folder, "expected.csv")).Skip(1)
        .Select(line => TableLayout.Split(line, ','))
        .Select(row => new TestCaseData([row]).SetArgDisplayNames(row[0], row[5], row[3]));

    [TestCaseSource(nameof(Rows))]
    public void A_file_is_read_rightly_or_refused_by_its_cause(string[] row)
    {
        var (file, accept, why) = (row[0], row[2], row[8]);
        var outcome = Run("check", file);
        if (accept == "refuse" || (accept == "read-or-refuse" && outcome.ExitCode != 0))
        {
            Assert.That(outcome.ExitCode, Is.EqualTo(2));
            Assert.That(outcome.Error.Replace(file, "", StringComparison.Ordinal), Does.Contain(why[1..why.IndexOf(']')]).IgnoreCase);
        }
        else if (accept == "warn")
        {
            Assert.That(outcome.Succeeded().Error, Does.Contain("warning").And.Contain(why[1..why.IndexOf(']')]));
        }
        else if (row[1] == "curves")
        {
            Assert.That(BlockErrorRate($"file = '{file}'", Number(row[9]), row[10]), Is.EqualTo(Number(row[6])).Within(Number(row[7])));
        }
        else
        {
            Assert.That(Observe(file, row[5], row[3] == "" ? null : Number(row[3]), row[4]), Is.EqualTo(Number(row[6])).Within(Number(row[7])));
        }
    }

    // Where only the user knows the value, such as a frame rate, it is given here, and the message has to name its key.
    [TestCase("02-track-lifetime.csv", "duration_s", null, 2.16, "mobility.frame_rate_hz=25")]
    [TestCase("03-frame-number.csv", "duration_s", null, 1.6, "mobility.frame_rate_hz=25")]
    [TestCase("03-frame-number.csv", "east_m", 0.8, 1.0, "mobility.frame_rate_hz=25")]
    [TestCase("09-six-columns.txt", "devices", null, 2)]
    [TestCase("09-six-columns.txt", "apart_m", 2.0, 36.0694)]
    [TestCase("14-point-cells.txt", "apart_m", 20.0, 191.8385)]
    [TestCase("16-several-links.csv", "mean_gain_db", null, -70)]
    [TestCase("17-positive-db.csv", "mean_gain_db", null, -82.6)]
    [TestCase("26-gaps-wireshark.csv", "offered_bps", null, 189398.5121)]
    public void Following_a_refusals_advice_gives_the_right_value(string file, string quantity, double? timeS, double value, params string[] known)
    {
        var refusal = Run("check", file);
        var advised = Advice().Matches(refusal.Error).Select(match =>
            $"{(match.Groups["key"].Success ? match.Groups["key"] : $"log.{match.Groups["log"]}")}={match.Groups["value"]}");
        Assert.That(refusal.ExitCode, Is.EqualTo(2));
        Assert.That(known.Select(set => $"Set {set.Split('=')[0]} "), Is.All.Matches<string>(refusal.Error.Contains));
        Assert.That(Observe(file, quantity, timeS, "", [.. advised, .. known]), Is.EqualTo(value).Within(0.01));
    }

    [TestCase("25-several-sets.csv", 3.5, "9", 0.62)]
    [TestCase("29-no-efficiency.csv", 2.0, "5", 0.4)]
    [TestCase("29-one-curve.txt", 2.0, "7", 0.4)]
    public void Following_the_advice_on_curves_gives_the_right_rate(string file, double sinrDb, string mcs, double rate)
    {
        var keys = Advice().Matches(Run("check", file).Error).Select(match => $", {match.Groups["log"]} = {match.Groups["value"]}");

        Assert.That(BlockErrorRate($"file = '{file}'{string.Concat(keys)}", sinrDb, mcs), Is.EqualTo(rate).Within(0.03));
    }

    [Test]
    public void Checking_a_scenario_describes_its_packet_log_and_curves()
    {
        using var folder = new ScratchFolder();
        folder.Write("run.toml", $"[packets]\ntraffic = 'log'\nlog = '{Path.Combine(Folder, "26-gaps-tshark.csv")}'\n"
            + $"curves = {{ file = '{Path.Combine(Folder, "29-no-efficiency.csv")}', efficiency = 'lte-cqi' }}\n");
        var tool = new CommandLine(folder.Root);
        var files = tool.Run("check", "run.toml", "--json").Succeeded().Json.GetProperty("files");

        Assert.That(tool.Run("check", "run.toml").Out, Does.Contain("189398.5 b/s").And.Contain("efficiency 2.40625"));
        Assert.That(files[0].GetProperty("packet_log").GetProperty("packets").GetInt32(), Is.EqualTo(25));
        Assert.That(files[1].GetProperty("curves").GetProperty("points").GetInt32(), Is.EqualTo(6));
    }

    [Test]
    public void A_parquet_file_is_read_once_saved_as_the_message_says()
    {
        Assert.That(Run("check", "14-columnar.parquet").Error, Does.Contain("to_csv(\"out.csv\", index=False)"));

        // As pandas writes a frame of floats.
        var movement = MemoryFiles.Movement("time,x,y\n0.0,10.0,5.0\n1.0,12.0,5.0\n", MemoryFiles.AtZero);
        Assert.That(movement.At("in", 0.5), Is.EqualTo(new Point(11, 5)));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Outcome Run(params string[] args) => new CommandLine(Folder).Run(args);

    private static double Observe(string file, string quantity, double? timeS, string device, params string[] sets)
    {
        string[] options = [.. sets.SelectMany(set => new[] { "--set", set })];
        var json = Run(["check", file, "--json", .. options]).Succeeded().Json;
        var part = json.EnumerateObject().First(entry => entry.Value.ValueKind == JsonValueKind.Object).Value;
        return quantity switch
        {
            "devices" => timeS is null ? part.GetProperty("devices").GetArrayLength() : At(timeS.Value).Count,
            "duration_s" => part.GetProperty("time_s")[1].GetDouble() - FirstS(),
            "east_m" => (At(timeS!.Value)[0] - At(0)[0]).X,
            "north_m" => (At(timeS!.Value)[0] - At(0)[0]).Y,
            "apart_m" => At(timeS!.Value) is var places ? places.Max(one => places.Max(one.DistanceTo)) : 0,
            "links" => LinksFormed(file, FirstS(), timeS!.Value),
            "mean_gain_db" => part.GetProperty("values_db").GetProperty("mean").GetDouble(),
            "offered_bps" => part.GetProperty("offered_bps").GetDouble(),
            "loss" => part.GetProperty("lost").GetDouble() / part.GetProperty("messages").GetDouble(),
            "mean_delay_ms" => part.GetProperty("one_way_ms").GetProperty("mean").GetDouble(),
            _ => throw new ArgumentOutOfRangeException(nameof(quantity)),
        };

        double FirstS() => part.GetProperty("time_s")[0].GetDouble();

        List<Point> At(double laterS) =>
        [
            .. Run(["check", file, "--at", Numerals.Show(FirstS() + laterS), .. options]).Succeeded().Out
                .Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','))
                .Where(row => device == "" || row[0] == device).Select(row => new Point(Number(row[1]), Number(row[2]))),
        ];
    }

    // At a noise of -79.085 dBm, the link's SINR is 10 dB.
    private static double BlockErrorRate(string keys, double sinrDb, string mcs)
    {
        var scenario = Setup.Parse(Setup.LoneLink,
            "power.scheme=max-power cell.cue_power_mw=1e-12 signaling.start=warm run.duration_ms=4000 "
            + $"channel.noise_dbm={Numerals.Show(-69.085 - sinrDb)} packets.traffic=full-buffer packets.mcs={mcs}")
            .With(Overrides.Parse($"packets.curves={{ {keys} }}", Folder));
        return Emulator.Run(scenario.With(scenario.Parts with { Inputs = new InputFiles() })).Mean("block_error_rate");
    }

    private static double LinksFormed(string file, double startS, double durationS)
    {
        using var folder = new ScratchFolder();
        folder.Write("run.toml", FormattableString.Invariant(
            $"run.duration_ms = {durationS * 1000}\nmobility.start_s = {startS}\nmobility.file = '{Path.Combine(Folder, file)}'\n"));
        return new CommandLine(folder.Root).Run("run", "run.toml", "--json").Succeeded().Mean("links_formed");
    }

    [GeneratedRegex("""Set ((?<key>mobility\.\w+)|the log's "(?<log>\w+)") to ([^.]* such as )?(?<value>"[^"]*"|\[[^\]]*\]|\{[^}]*\})""")]
    private static partial Regex Advice();
}
