namespace D2DEmu.Tests;

[Parallelizable(ParallelScope.All)]
internal sealed class LayoutFileTests
{
    private const string Header = "layout,tx_x_m,tx_y_m,rx_x_m,rx_y_m\n";
    private const string Two = Header + "0,100,0,130.5,0\n0,-300,0,,\n1,0,200,0,210\n1,0,-50,,\n";
    private const string Plain =
        "channel.fading=none channel.noise_dbm=-inf power.scheme=max-power signaling.mode=ideal run.duration_ms=2 ";

    [TestCase(Two)]
    [TestCase("Layout;Tx X (m);Tx Y (m);Rx X (m);Rx Y (m)\r\na;100;0;130,5;0\r\nb;0;200;0;210\r\na;-300;0\r\nb;0;-50;NaN;NaN\r\n")]
    [TestCase("rx_x_km,rx_y_km,tx_x_km,tx_y_km,layout\n0.1305,0,0.1,0,7\n,,-0.3,0,7.0\n0,0.21,0,0.2,3\n,,0,-0.05,3\n")]
    public void Replications_and_drops_take_the_layouts_in_turn(string csv)
    {
        static double Rate(double lengthM, double fromCueM) => Math.Log2(1 + (0.1 / 100 * Math.Pow(fromCueM / lengthM, 4)));
        var (first, second) = (Rate(30.5, 430.5), Rate(10, 260));
        var scenario = Holding(csv, Plain + "run.drops=3 run.replications=3");

        foreach (var results in new[] { Emulator.Drops(scenario), Emulator.Run(scenario) })
        {
            Assert.That(results.Mean("sum_rate_bps_hz"), Is.EqualTo(((2 * first) + second) / 3).Within(0.01).Percent);
            Assert.That(results.Codes(), Does.Contain("layouts-repeat"));
        }

        Assert.That(ScenarioRules.Check(Holding(csv, "run.replications=2"), timed: true), Is.Empty);
    }

    [Test]
    public void A_sweeps_piece_goes_on_with_the_next_layout_and_says_when_they_repeat()
    {
        var scenario = Holding(Two, Plain + "run.replications=2");
        PieceResult At(int first) => new Piece(0, first, 1).Run(scenario, null, ofDrops: false, null, default);

        Assert.That(At(3).Digest, Is.EqualTo(At(1).Digest).And.Not.EqualTo(At(2).Digest));
        Assert.That((At(1).Warnings.Count, At(2).Warnings.Single().Code), Is.EqualTo((0, "layouts-repeat")));
    }

    [Test]
    public void A_file_without_cues_gets_random_ones_and_takes_the_place_of_a_count()
    {
        var results = Emulator.Drops(Holding("tx_x,tx_y,rx_x,rx_y\n1,2,3,4\n9,9,20,9\n", "cell.cues=3", "links.count = 20"));

        Assert.That((results.Mean("links"), results.Cues.Count), Is.EqualTo((2, 3)));
    }

    [TestCase(Header, "", "holds no layouts")]
    [TestCase(Header + "0,1,2,3,\n", "", ":2: no value in \"rx_y_m\"")]
    [TestCase(Header + "0,1,2,3,4\n0,1,2,x,y\n", "", ":3: \"rx_x_m\" is not a number")]
    [TestCase(Header + "0,,,3,4\n", "", "Every row has a transmitter")]
    [TestCase(Header + "0,1,2,3,4\n,5,6,7,8\n", "", "Every row names its layout")]
    [TestCase(Header + "0,1,2,3,1e9\n", "", "a position is within")]
    [TestCase(Two + "2,1,2,3,4\n", "", ":6: layout \"2\" has no CUE")]
    [TestCase("drop,tx_x_m,tx_y_m,rx_x_m,rx_y_m\n0,1,2,3,4\n", "", "no column looks like the layout")]
    [TestCase(Two, "cell.cues=5", "links.layouts has 1 for each cell")]
    [TestCase(Two, "cell.sites=7", "0 CUEs at site 1")]
    [TestCase(Two, "cell.allocation=one-to-one", "cannot have CUEs")]
    [TestCase(Two, "links.placement=freeway", "Keep one")]
    public void What_cannot_be_read_or_cannot_work_is_refused(string csv, string options, string cause) => Assert.That(
        () => ScenarioRules.Check(Holding(csv, options), timed: true), Throws.TypeOf<BadInputException>().With.Message.Contains(cause));

    [TestCase("0,600,0,610,0\n", "layout-outside-cell")]
    [TestCase("0,0,0,60,0\n", "links-beyond-range")]
    [TestCase("0,0,0,9,0\n0,0,0,9,0\n", "input-file")]
    public void A_layout_that_would_mislead_gets_a_warning(string rows, string code) =>
        Assert.That(ScenarioRules.Check(Holding(Header + rows, ""), timed: true).Single().Code, Is.EqualTo(code));

    [Test]
    public void A_trace_replays_without_the_file()
    {
        using var scratch = new ScratchFolder();
        File.WriteAllText(scratch.PathOf("two.csv"), Two);
        File.WriteAllText(scratch.PathOf("s.toml"), "links.layouts = 'two.csv'\nrun = { duration_ms = 200, replications = 2 }\n");
        var tool = new CommandLine(scratch.PathOf(""));
        tool.Run("run", "s.toml", "--trace", "t.sqlite", "--out", "out", "--no-report").Succeeded();
        File.Delete(scratch.PathOf("two.csv"));

        tool.Run("replay", "t.sqlite", "--verify").Succeeded();
    }

    private static Scenario Holding(string csv, string options, string toml = "") => ScenarioFile
        .Parse(toml, default(Origin), MemoryFiles.Holding(("layouts", csv))).Set($"links.layouts=layouts {options}");
}
