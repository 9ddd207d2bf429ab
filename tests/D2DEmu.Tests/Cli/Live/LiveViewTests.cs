namespace D2DEmu.Tests;

internal sealed class LiveViewTests
{
    private const string Placed = """
        [channel]
        fading = "none"
        [signaling]
        mode = "ideal"
        [[cue]]
        at = [-400, 0]
        [[link]]
        name = "north"
        tx = [0, 400]
        rx = [0, 410]
        """;

    [Test]
    public void At_80_by_24_every_panel_shows_and_north_is_up()
    {
        var rows = Draw(Placed, 80, 24, coloured: false);

        Assert.That(string.Join('\n', rows), Does.StartWith("250 ms of 10000  paused").And.Contain("D2D coverage").And.Contain("D2D sum rate")
            .And.Contain("Power efficiency").And.Contain("active 1").And.Contain("[7 ms] a note").And.Not.Match(@"\e"));
        var (enb, link, cue) = (Find(rows, '▲'), Find(rows, '●'), Find(rows, '◆'));
        Assert.That((link.X, cue.Y), Is.EqualTo(enb));
        Assert.That(enb.X - cue.X, Is.EqualTo(2 * (enb.Y - link.Y)).Within(2).And.GreaterThan(8), "A character is twice as high as wide.");
    }

    [Test]
    public void With_a_pool_it_shows_delivery_and_the_latest_period() => Assert.That(
        string.Join('\n', Draw(Placed.Replace("mode = \"ideal\"", "sidelink.medium = \"pool\""), 80, 24, coloured: false)),
        Does.Match(@"Reports delivered +1").And.Contain("pool N=88 every 40 ms: 1 report, 0 sharing; lost 0 to collision, 0 to noise"));

    [Test]
    public void Any_size_gives_rows_of_exactly_that_width(
        [Values(Placed, "[cell]\nsites = 7\n[links]\ndensity_per_m2 = 2e-6")] string scenario)
    {
        foreach (var (width, height) in new[] { (1, 1), (3, 2), (20, 6), (59, 30), (60, 16), (80, 24), (250, 70) })
        {
            var rows = Draw(scenario, width, height, coloured: false);

            Assert.That(rows.Select(Canvas.WidthOf), Has.All.EqualTo(width));
            Assert.That(rows[^1], width < 3 ? Is.Not.Empty : Does.StartWith(">"));
        }
    }

    [Test]
    public void A_long_warning_is_wrapped_and_keeps_its_advice()
    {
        var warning = $"warning: {string.Concat(Enumerable.Repeat("the loop is unstable, ", 12))}so set power.update.";
        var rows = Draw(Placed, 130, 40, coloured: false, note: warning);

        Assert.That(string.Join(' ', rows.Select(row => row.TrimEnd())), Does.Contain(warning));
    }

    [Test]
    public void The_map_names_links_and_CUEs_beside_their_marks()
    {
        var screen = string.Join('\n', Draw($"[links]\ndensity_per_m2 = 5e-6\n{Placed}", 130, 40, coloured: false));

        Assert.That(screen, Does.Match("[●×○]north|north[●×○]").And.Contain("◆cue0").And.Match(@"[●×○]\d").And.Match(@"(\d+) is link\1:"));
    }

    [Test]
    public void Trends_keep_the_time_before_an_event_and_have_a_scale_and_a_mark()
    {
        // The link is covered for 6.4 s, and then no more. 20 s in 69 columns makes a bar of 0.4 s.
        var script = "[[event]]\nat_ms = 6400\nset = { \"power.target_db\" = 60 }";
        var rows = Draw($"[run]\nduration_ms = 20000\nwindow_ms = 100\n[power]\nscheme = \"max-power\"\n{Placed}\n{script}", 130, 40, false,
            20000);
        var title = rows.FindIndex(row => row.Contains("D2D coverage", StringComparison.Ordinal));

        Assert.That(rows[title + 1], Does.Contain($"1┤{new string('█', 16)}┊ "));
        Assert.That(rows,
            Has.Some.Contain($"0┤{new string('█', 16)}┊ ").And.Some.Match("0└─{16}↑─+ 16 s┘").And.Some.Contain("↑ 6400 ms: "));
    }

    [Test]
    public void A_bar_pools_the_sums_of_its_windows_however_often_it_was_asked_for()
    {
        using var live = Start("[run]\nduration_ms = 460\nwarmup_ms = 0\nwindow_ms = 20\n[links]\ndensity_per_m2 = 1e-5");
        var (history, bars) = (new TrendHistory(), new List<Tally>());
        for (live.Seek(460); live.IsRunning; bars = history.BarsOf(live.Measured.Result, 7))
        {
            live.Advance();
        }

        Assert.That(bars.Select(Metrics.D2DCoverage.Of), Is.EqualTo(live.Measured.Result.Windows.Chunk(4)
            .Select(four => Metrics.D2DCoverage.Of(Tally.Pool(four.Select(window => window.Tally))))));
    }

    [Test]
    public void With_packets_coverage_has_a_trend_too() => Assert.That(
        string.Join('\n', Draw($"[packets]\ntraffic = \"poisson\"\n{Placed}", 130, 40, coloured: false)),
        Does.Contain("Goodput").And.Contain("D2D coverage"));

    [Test]
    public void Colour_is_reset_at_the_end_of_each_row() =>
        Assert.That(Draw(Placed, 80, 24, coloured: true), Has.Some.Contain("\e[0;32m●").And.All.Not.Match(@"\e\[0;[1-9]\d*m[^\e]*$"));

    [TestCase("unt\t5", "until 5")]
    [TestCase("set power.sch\tsd\t", "set power.scheme=sddpc ")]
    [TestCase("set sig\tsi\tdelay_m\t4", "set signaling.sidelink.delay_ms=4")]
    [TestCase("set run.se\t", "set run.se")]
    [TestCase("show link n\t", "show link north ")]
    [TestCase("move n\t.r\t", "move north.rx ")]
    [TestCase("watch c\t", "watch cue0 ")]
    [TestCase("why n\t", "why north ")]
    [TestCase("one\rtwo\r↑↑", "one")]
    [TestCase("one\rdraft↑↓", "draft")]
    [TestCase("sep←←t\u0005 9\b", "step ")]
    [TestCase("get power.mu\u0017", "get ")]
    public void The_prompt_edits_recalls_and_completes(string keys, string line)
    {
        using var live = Start(Placed);
        var (prompt, now, verbs) = (new Prompt(), new Snapshot(live, new TrendHistory(), 1), new TimeVerbs(live).All);
        foreach (var letter in keys)
        {
            var key = letter switch
            {
                '↑' => ConsoleKey.UpArrow,
                '↓' => ConsoleKey.DownArrow,
                '←' => ConsoleKey.LeftArrow,
                '\b' => ConsoleKey.Backspace,
                _ => ConsoleKey.None,
            };
            switch (letter)
            {
                case '\t':
                    prompt.Complete(before => Completions.After(before, verbs, now));
                    break;
                case '\r':
                    prompt.Submit();
                    break;
                default:
                    prompt.Press(new ConsoleKeyInfo(letter, key, shift: false, alt: false, control: false));
                    break;
            }
        }

        Assert.That(prompt.Text, Is.EqualTo(line));
    }

    private static (int X, int Y) Find(List<string> rows, char glyph) =>
        rows.Select((row, y) => (X: row.IndexOf(glyph, StringComparison.Ordinal), y)).First(found => found.X >= 0);

    private static LiveRun Start(string scenario)
    {
        var live = new LiveRun(ScenarioFile.Parse(scenario), new RunOptions(), [], new Log(TextWriter.Null, quiet: true, verbose: false));
        live.Start();
        return live;
    }

    private static List<string> Draw(string scenario, int width, int height, bool coloured, int ttis = 250, string note = "")
    {
        using var live = Start(scenario);
        for (live.Seek(ttis); live.IsRunning;)
        {
            live.Advance();
        }

        live.Journal.Add(7, "a note on 日本語");
        live.Journal.Add(note);

        // The first frame finds out how many bars fit.
        var (dashboard, canvas) = (new Dashboard(live.Journal), new Canvas(width, height));
        dashboard.Draw(new Canvas(width, height), new Snapshot(live, new TrendHistory(), 1), new Prompt());
        dashboard.Draw(canvas, new Snapshot(live, new TrendHistory(), dashboard.TrendBars), new Prompt());
        return [.. Enumerable.Range(0, height).Select(y => canvas.Row(y, coloured))];
    }
}
