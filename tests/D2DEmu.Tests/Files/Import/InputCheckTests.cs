namespace D2DEmu.Tests;

internal sealed class InputCheckTests
{
    [TestCase(SumoTests.Xml, "mobility", "sumo-xml")]
    [TestCase(SumoTests.Csv, "mobility", "sumo-csv")]
    [TestCase(WaypointFormatTests.Ns2, "mobility", "ns-2")]
    [TestCase(WaypointFormatTests.Bonn, "mobility", "bonnmotion")]
    [TestCase(WaypointFormatTests.Gpx, "mobility", "gpx")]
    [TestCase(LogTests.DriveTest, "mobility", "csv")]
    [TestCase(LogTests.DriveTest, "gain_log", "csv")]
    [TestCase(LogTests.Linux, "delay_log", "ping")]
    [TestCase(LogTests.Windows, "delay_log", "ping")]
    [TestCase("3\n4\n", "delay_log", "csv")]
    public void The_format_is_told_from_the_content(string text, string role, string format) =>
        Assert.That(Check(text, "--json").Succeeded().Json.GetProperty(role).GetProperty("file_format").GetString(), Is.EqualTo(format));

    [TestCase("# a comment\n[run]\nseed = 2\n")]
    [TestCase("run.seed = 2\n")]
    [TestCase("")]
    public void A_scenario_needs_no_ending(string text) => Assert.That(Check(text).Succeeded().Out, Does.Contain("valid scenario"));

    [Test]
    public void Positions_are_printed_in_the_files_own_metres() =>
        Assert.That(Check(SumoTests.Xml, "--at", "0.05").Succeeded().Out, Is.EqualTo("device,x_m,y_m\na,0.5,0\np,500,40.05\n"));

    [Test]
    public void Check_says_what_it_skipped_and_what_it_halved()
    {
        Assert.That(Check(LogTests.DriveTest).Out,
            Does.Contain("1 row, from line 2: no value in \"RSRP\"").And.Contain("0 to 4 s, counted from 2019-11-26 13:20:43"));
        Assert.That(Check(LogTests.Linux).Out, Does.Contain("round trips are halved").And.Contain("3 (60%)"));
    }

    [Test]
    public void Set_settles_what_a_table_leaves_open()
    {
        const string Text = "when,level\n0,-70\n1,-80\n";
        Assert.That(Check(Text).ExitCode, Is.EqualTo(2));
        Assert.That(Check(Text, "--set", "log.column=level", "--set", "log.time_column=when").Succeeded().Out,
            Does.Contain("-80 to -70 dB"));
    }

    [Test]
    public void A_run_passes_on_what_was_doubtful_in_a_delay_log()
    {
        using var folder = new ScratchFolder();
        folder.Write("rtt.csv", "rtt_ms\n8\n");
        folder.Write("run.toml", "run.duration_ms = 10\nsignaling.uplink.delay_log = 'rtt.csv'\n");
        Assert.That(new CommandLine(folder.Root).Run("run", "run.toml").Succeeded().Error, Does.Contain("is taken as a one-way delay"));
    }

    [TestCase("seq\n1\n2\n", true)]
    [TestCase("delay_ms\n1\n2\n", false)]
    [TestCase("1\n2\n", false)]
    public void A_lone_column_of_another_name_is_used_with_a_warning(string text, bool warns) =>
        Assert.That(Check(text).Succeeded().Error, warns ? Does.Contain("its only column, \"seq\", is taken as the delay") : Is.Empty);

    [TestCase("delay\n0.02\n0.03\n4\n", true)]
    [TestCase("delay\n0.2\n3\n4\n", false)]
    [TestCase("delay_ms\n0.02\n0.03\n4\n", false)]
    public void Delays_that_may_be_seconds_are_warned_of_despite_an_outlier(string text, bool warns) =>
        Assert.That(Check(text).Succeeded().Error, warns ? Does.Contain("set the log's \"scale\" to 1000") : Is.Empty);

    [Test]
    public void An_empty_log_does_not_pass_for_a_scenario([Values("ping.txt", "walk.csv", "x.sqlite")] string name)
    {
        using var folder = new ScratchFolder();
        folder.Write(name, "");
        Assert.That(new CommandLine(folder.Root).Run("check", name).Error, Does.StartWith($"{name}: the file is empty"));
    }

    [TestCase("Hello\nworld 3\n2024\n", "no kind of file that d2demu reads")]
    [TestCase("import os\nx = 3\n", "no kind of file that d2demu reads")]
    [TestCase("all:\n\tcc x\n", "no kind of file that d2demu reads")]
    [TestCase("speed = 3 knots or so\nmore words\n", "no kind of file that d2demu reads")]
    [TestCase("[\n{\"a\": 1}\n]\n", "this is JSON")]
    [TestCase("time\n0\n1\n2\n", "no column of values")]
    [TestCase("a,b\n1,2\n", "this is a table, but no column")]
    public void An_unknown_file_is_neither_a_scenario_nor_a_delay_log(string text, string message) =>
        Assert.That(Check(text).Error, Does.Contain(message));

    [TestCase("packets.log", "No.,Time,Length,Info\n1,0,66,[SYN] Seq=0 Len=0 MSS=1460\n2,0.1,-5,[ACK] Seq=1\n", "size cannot be -5")]
    [TestCase("packets.curves", "mcs,efficiency,sinr_db,bler\n1,0.5,0,1\n1,0.5,2,7\n", "a BLER is from 0 to 1")]
    public void A_file_for_packets_is_checked_alone_and_through_a_scenario(string key, string text, string fault)
    {
        using var folder = new ScratchFolder();
        folder.Write("in.csv", text);
        folder.Write("run.toml", $"packets.traffic = '{(key == "packets.log" ? "log" : "full-buffer")}'\n{key} = 'in.csv'\n");
        Assert.That(new CommandLine(folder.Root).Run("check", "in.csv").Error, Does.Contain(fault));
        Assert.That(new CommandLine(folder.Root).Run("check", "run.toml").Error, Does.Contain(fault));
    }

    [Test]
    public void Check_says_what_it_took_a_file_for_and_what_it_assumed()
    {
        using var folder = new ScratchFolder();
        folder.Write("other.ini", "[General]\nnetwork = Tic toc\n");
        Assert.That(new CommandLine(folder.Root).Run("check", "other.ini").Error, Does.Contain("taken for a scenario, since"));
        Assert.That(Check("3\n4\n").Out, Does.Contain("a bare list of numbers").And.Contain("one-way delays in ms"));
        Assert.That(Check("t,x,y,gain\n0,1,2,70\n1,2,3,71\n").Succeeded().Out,
            Does.Contain("\"t\" is in seconds").And.Contain("x and y are metres").And.Contain("Unusable  as a gain log: "));
    }

    private static Outcome Check(string text, params string[] options)
    {
        using var folder = new ScratchFolder();
        folder.Write("input", text);
        return new CommandLine(folder.Root).Run(["check", "input", .. options]);
    }
}
