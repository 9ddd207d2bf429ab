using System.Text.Json;

namespace D2DEmu.Tests;

/// <summary>Layouts with one cause each, whose figures follow from d⁻⁴ by hand.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class WhyCauseTests
{
    // Link a has a gain of -40 dB, and so a signal of -40 dBm over a noise of -100 dBm. The CUE is 510 m from its receiver.
    private const string Quiet = """
        [run]
        duration_ms = 400
        warmup_ms = 0
        replications = 1
        [links]
        density_per_m2 = 0
        max_power_mw = 1
        [cell]
        cue_power_mw = 100
        [channel]
        fading = "none"
        noise_dbm = -100
        [power]
        scheme = "max-power"
        target_db = 0
        [[cue]]
        at = [-400, 0]
        [[link]]
        name = "a"
        tx = [100, 0]
        rx = [110, 0]

        """;

    private const string Neighbour = "[[link]]\nname = \"b\"\ntx = [115, 0]\nrx = [125, 0]\n";

    [Test]
    public void A_deep_fade_is_found_in_the_middle_of_the_longest_outage()
    {
        using var bench = Record("", "channel.fading=clarke channel.doppler_hz=20 channel.noise_dbm=-52 run.duration_ms=2000");
        var missed = bench.Query("SELECT time_ms FROM samples WHERE link = 'a' AND sinr < 1 ORDER BY 1")
            .Select(row => Convert.ToInt32(row[0], null));
        var longest =
            missed.Select((ms, index) => (ms, index)).GroupBy(miss => miss.ms - miss.index, miss => miss.ms).MaxBy(run => run.Count())!;

        var why = Ask(bench, "a", "deep-fade", "A deep fade takes");

        Assert.That(why.GetProperty("outage").EnumerateObject().Select(part => part.Value.GetInt32()),
            Is.EqualTo(new[] { longest.First(), longest.Last() + 1, longest.Count() }));
        Assert.That(why.GetProperty("time_ms").GetInt32(), Is.EqualTo(longest.ElementAt(longest.Count() / 2)));
        Assert.That(why.GetProperty("loss_db").GetDouble(), Is.EqualTo(40).Within(1e-4));
        Assert.That(why.GetProperty("fading_db").GetDouble(), Is.EqualTo(why.GetProperty("sinr_db").GetDouble() - 12).Within(0.05));
        Assert.That(why.GetProperty("sentence").GetString(), Does.EndWith("would be 12.0 dB."));
    }

    [Test]
    public void One_strong_interferer()
    {
        using var bench = Record(Neighbour);

        var interferers = Ask(bench, "a", "interferer", "One strong interferer, b, 5.0 m from the receiver").GetProperty("interferers");

        Assert.That(interferers.EnumerateArray().Select(other => other.GetProperty("name").GetString()), Is.EqualTo("b cue0".Split(' ')));
        Assert.That(interferers.EnumerateArray().Select(other => other.GetProperty("received_mw").GetDouble()),
            Is.EqualTo(new[] { Math.Pow(5, -4), 100 * Math.Pow(510, -4) }).Within(1e-3).Percent);
    }

    [TestCase("[[event]]\nat_ms = 200\nmove = { device = \"cue0\", to = [130, 0] }", "", "a", "cue",
        "The CUE cue0, 20.0 m from the receiver")]
    [TestCase("", "", "cue0", "interferer", "One strong interferer, a, 100.0 m from the eNB")]
    [TestCase("", "channel.noise_dbm=-30 power.scheme=sddpc", "a", "power-limit",
        "It is at its power limit of 1 mW: over 10.0 m, the noise calls for 10 mW")]
    [TestCase("", "channel.noise_dbm=-45 power.scheme=open-loop power.p0_dbm=-50 power.compensation=1", "a", "low-power",
        "Its rule gives it too little power, 0.1 mW")]
    [TestCase("", "power.scheme=edppc power.g_min_db=-30", "a", "closed-gate",
        "A closed gate keeps it silent: the reported gain of -40.0 dB is under its threshold of -30.0 dB")]
    [TestCase("", "signaling.sidelink.loss=1", "a", "establishing", "It has been establishing since 0 ms, and waits for a report.")]
    [TestCase("", "", "a", "covered", "It is covered, with 48.0 dB to spare.")]
    public void The_sentence_names_the_cause(string more, string settings, string name, string cause, string sentence)
    {
        using var bench = Record(more, settings);
        Ask(bench, name, cause, sentence);
    }

    [TestCase("none", "many-interferers", "Interference from several transmitters")]
    [TestCase("iid", "deep-fade", "A deep fade takes")]
    public void Among_three_equal_interferers_none_is_the_cause(string fading, string cause, string sentence)
    {
        // Without fading the SINR is -3.1 dB, so the lowest of 200 TTIs owes most of its shortfall to a fade.
        var links = new[] { (Name: "b", X: 121, Y: 0), (Name: "c", X: 110, Y: 11), (Name: "d", X: 110, Y: -11) }
            .Select(link => $"[[link]]\nname = \"{link.Name}\"\ntx = [{link.X}, {link.Y}]\nrx = [130, {link.Y}]\n");
        using var bench = Record(string.Concat(links), $"channel.fading={fading}");
        var lowestMs = bench.Query("SELECT time_ms FROM samples WHERE link = 'a' AND time_ms >= 200 ORDER BY sinr LIMIT 1")[0][0];

        Ask(bench, "a", cause, sentence, "--at-ms", $"{lowestMs}");
    }

    [TestCase("power.scheme=sddpc power.update=delay-compensated", "A stale report from ")]
    [TestCase("power.scheme=centralized power.tolerance_db=1 cell.target_db=-30 signaling.uplink.delay_ms=40", "A stale report of gains")]
    public void A_stale_report_lasts_until_the_next_comes(string settings, string sentence)
    {
        // Its receiver jumps to three times the distance, which costs 19.1 dB, and P_max has that to spare.
        using var bench = Record("[[event]]\nat_ms = 1000\nmove = { device = \"a.rx\", to = [130, 0] }",
            $"{settings} channel.noise_dbm=-80 links.min_power_mw=1e-6 signaling.sidelink.delay_ms=40 "
            + "run.duration_ms=1500 run.warmup_ms=900");

        var why = Ask(bench, "a", "stale-report", sentence, "--at-ms", "1020");

        Assert.That(why.GetProperty("message_age_ms").GetDouble(), settings.Contains("sddpc") ? Is.GreaterThanOrEqualTo(40) : Is.Positive);
        Ask(bench, "a", "covered", "It is covered", "--at-ms", "1499");
    }

    [Test]
    public void A_CUE_under_matching_has_its_command_and_misses_on_old_gains()
    {
        using var bench = Record("[[event]]\nat_ms = 300\nmove = { device = \"cue0\", to = [-480, 0] }",
            "power.scheme=matching signaling.uplink.delay_ms=40 signaling.downlink.delay_ms=10 cell.target_db=15");

        var why = Ask(bench, "cue0", "stale-report", "A stale report of gains", "--at-ms", "320");

        Assert.That(why.GetProperty("rule").GetString(), Is.EqualTo("matching at the eNB"));
        Assert.That(why.GetProperty("message_age_ms").GetDouble(), Is.GreaterThanOrEqualTo(10));
    }

    [Test]
    public void A_relayed_pair_and_its_CUE_take_turns()
    {
        using var bench = Record("", "links.mode_selection=cellular signaling.mode=ideal");

        var sent = Ask(bench, "a", "covered", "It is covered, with 40.0 dB", "--at-ms", "0");

        Assert.That(sent.GetProperty("distance_m").GetDouble(), Is.EqualTo(100));
        Ask(bench, "cue0", "no-turn", "It is not its turn on the uplink: a has this TTI.", "--at-ms", "0");
        Ask(bench, "a", "no-turn", "It is not its turn on the uplink: cue0 has this TTI.", "--at-ms", "1.5");
    }

    [Test]
    public void Shadowing_is_what_the_gain_has_beyond_the_loss()
    {
        using var bench = Record("", "channel.shadowing_db=8 cell.cue_power_mw=0");

        var why = Ask(bench, "a", "covered", "It is covered");

        Assert.That(why.GetProperty("loss_db").GetDouble(), Is.EqualTo(40).Within(1e-3));
        Assert.That(why.GetProperty("fading_db").GetDouble(), Is.Zero);
        Assert.That(why.GetProperty("shadowing_db").GetDouble(),
            Is.EqualTo((double)bench.Query("SELECT max(sinr_db) FROM samples WHERE link = 'a'")[0][0] - 60).Within(1e-3).And.Not.Zero);
    }

    [Test]
    public void A_measured_gain_has_no_parts()
    {
        using var bench = new TraceBench($"{Quiet}gain_log = \"gains.csv\"");
        bench.Folder.Write("gains.csv", "time_s,gain_db\n0,-110\n1,-110\n");
        bench.Record("--set", "cell.cue_power_mw=0", "--set", "signaling.distance=exact");

        var why = Ask(bench, "a", "power-limit", "It is at its power limit of 1 mW: over its measured gain of -110.0 dB");

        Assert.That(why.GetProperty("loss_db").ValueKind, Is.EqualTo(JsonValueKind.Null));
    }

    [TestCase("--at-ms 5", "name a link or a CUE")]
    [TestCase("--link cue9", "Did you mean \"cue0\"?")]
    [TestCase("--link a --at-ms 400", "before 400 ms")]
    [TestCase("--link a --at-ms soon", "give a time in ms")]
    [TestCase("--link a --at-ms 300", "its last at 249 ms")]
    [TestCase("--link a --replication 1", "holds only replication 0")]
    public void A_wrong_question_is_refused(string options, string message)
    {
        using var bench = Record("[[event]]\nat_ms = 250\nremove = \"a\"");

        var outcome = bench.Tool.Run(["why", "t.sqlite", .. options.Split(' ')]);

        Assert.That((outcome.ExitCode, outcome.Out), Is.EqualTo((2, "")));
        Assert.That(outcome.Error, Does.Contain(message));
    }

    [Test]
    public void A_trace_that_parts_only_after_the_time_asked_for_is_refused()
    {
        using var bench = Record("[[event]]\nat_ms = 250\nmove = { device = \"cue0\", to = [137, 0] }");
        bench.Tamper("UPDATE meta SET value = replace(value, '137', '138') WHERE key = 'scenario'");

        var outcome = bench.Tool.Run("why", "t.sqlite", "--link", "a", "--at-ms", "100");

        Assert.That((outcome.ExitCode, outcome.Out), Is.EqualTo((2, "")));
        Assert.That(outcome.Error, Does.Contain("does not verify"));
    }

    private static TraceBench Record(string more, string settings = "")
    {
        var bench = new TraceBench(Quiet + more);
        bench.Record(["--trace-level", "full",
            .. settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(set => new[] { "--set", set })]);
        return bench;
    }

    private static JsonElement Ask(TraceBench bench, string name, string cause, string sentence, params string[] options)
    {
        var why = bench.Tool.Run(["why", "t.sqlite", "--link", name, "--json", .. options]).Succeeded().Json;
        var text = bench.Tool.Run(["why", "t.sqlite", "--link", name, .. options]).Succeeded().Out;
        Assert.That(why.GetProperty("cause").GetString(), Is.EqualTo(cause), text);
        Assert.That(text.TrimEnd().Split('\n')[^1], Does.StartWith(sentence).And.EqualTo(why.GetProperty("sentence").GetString()));
        return why;
    }
}
