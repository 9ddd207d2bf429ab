namespace D2DEmu.Tests;

/// <summary><c>--controller</c> and <c>--plugin</c> with an algorithm at the eNB.</summary>
[Platform(Exclude = "Win", Reason = "Needs a POSIX shell.")]
[Parallelizable(ParallelScope.All)]
internal sealed class EnbControllerTests
{
    // It answers at random with all that an answer can hold, until it does its deed at 20 ms.
    private const string Dice = """
        import json, random, sys
        input()
        print(sys.argv[1], flush=True)
        random.seed(1)
        for line in sys.stdin:
            cell = json.loads(line)
            links, cues = cell["links"], cell["cues"]
            def some(values, owners): return random.choice([None] + 3 * [[random.choice([None] + values) for _ in owners]])
            answer = {"tti": cell["tti"], "resources": some(list(range(len(cues))), links), "powers_mw": some([0, 0.01, 1e99], links),
                "cue_powers_mw": some([0, 3.3], cues), "cellular": some([True, False, False, False], links)}
            if cell["tti"] >= 20 and len(sys.argv) > 2:
                answer = eval(f"dict(answer, {sys.argv[2]})")
            print(json.dumps(answer), flush=True)

        """;

    private const string AtEnb = """{"protocol": 1, "at": "enb"}""";

    private static string Example => $"'{Programs.PythonOrSkip()}' '{Repository.PathOf("examples/controller/matching.py")}'";

    [TestCase("drops", "links.count=14 cell.guard_m=100")]
    [TestCase("drops", "channel.fading_per_resource=true cell.cue_control=fractional links.mode_selection=loss links.mode_bias_db=-25")]
    [TestCase("run", "signaling.start=cold signaling.report_error_db=2 signaling.downlink.loss=0.1 channel.fading_per_resource=true")]
    [TestCase("run", "cell.sites=7 cell.cues=2 links.count=2 packets.traffic=poisson signaling.uplink.rate_bps=2e5 mobility.model=walk")]
    [TestCase("run", "signaling.sidelink.medium=pool signaling.pool.period_ms=10 links.mode_selection=loss links.mode_bias_db=-25")]
    [TestCase("run", "signaling.mode=ideal")]
    public void The_example_differs_from_matching_by_nothing(string command, string options)
    {
        using var folder = new ScratchFolder();
        Outcome Run(params string[] more) => new CommandLine(folder.Root).Run([command, Repository.PathOf("scenarios/late-matching.toml"),
            "--json", "--no-report", .. Sets($"run.drops=30 run.replications=1 run.duration_ms=130 {options}"), .. more]).Succeeded();

        var (builtIn, own) = (Run(), Run("--controller", Example));
        Assert.That(builtIn.Mean("transmit_fraction"), Is.GreaterThan(0.05));
        Assert.That((own.Digest, own.Json.GetProperty("metrics").GetRawText()),
            Is.EqualTo((builtIn.Digest, builtIn.Json.GetProperty("metrics").GetRawText())));
    }

    [Test]
    public void A_sweep_finds_no_difference_between_the_two([Values] bool ofDrops)
    {
        using var folder = new SweepFolder();
        folder.Sweep("out", [.. BesideMatching(Example), "--no-report", .. ofDrops ? ["--drops"] : Array.Empty<string>()]).Succeeded();
        AssertNoDifference(folder, "out");
    }

    [TestCase("cues", "signaling.start=warm power.scheme=sddpc cell.relay=true")]
    [TestCase("all",
        "cell.sites=7 links.count=2 mobility.model=walk mobility.speed_mps=900 mobility.step_ms=5 signaling.location_period_ms=5")]
    [TestCase("none", "signaling.location_period_ms=7 packets.traffic=poisson power.scheme=wmmse")]
    [TestCase("cues", "signaling.mode=ideal cell.relay=true packets.traffic=full-buffer")]
    public void A_trace_replays_without_the_controller(string gains, string options)
    {
        using var folder = new ScratchFolder();
        var live = Run(folder, $$"""{"protocol": 1, "at": "enb", "gains": "{{gains}}"}""", "", options).Succeeded();
        var tool = new CommandLine(folder.Root) { Input = "until 120\n" };

        Assert.That(live.Mean("transmit_fraction"), Is.InRange(0.05, 0.95));
        Assert.That(tool.Run("replay", "t.sqlite", "--verify", "--json").Succeeded().Digest, Is.EqualTo(live.Digest));
        Assert.That(tool.Run("console", "t.sqlite", "--json").Succeeded().Digest, Is.EqualTo(live.Digest));
        Assert.That(tool.Run("replay", "t.sqlite", "--set", "power.scheme=matching").Succeeded().Error, Does.Contain("takes the place"));
    }

    [TestCase("resources=[2] * len(links)", "resource 2. Those of its cell are 0 to 1")]
    [TestCase("resources=[-1] * len(links)", "resource -1")]
    [TestCase("resources=[0.5] * len(links)", "must be a list of whole numbers and nulls")]
    [TestCase("powers_mw=[]", "a list of powers of length 0")]
    [TestCase("cue_powers_mw=[1]", "It must have 2: one for each CUE")]
    [TestCase("cue_powers_mw=[1, -1]", "the CUE of resource 1 a power of -1 mW")]
    [TestCase("powers_mw=[10**999] * len(links)", "a power of inf mW")]
    [TestCase("powers_mw=[1e999] * len(links)", "no NaN or Infinity")]
    [TestCase("cellular=[0] * len(links)", "must be a list of true, false and nulls")]
    [TestCase("tti=0", "Its \"tti\" must be 20")]
    [TestCase("tti=sys.exit(3)", "ended with exit code 3")]
    public void A_bad_answer_ends_the_run_with_the_results_so_far(string deed, string message)
    {
        using var folder = new ScratchFolder();
        var outcome = Run(folder, AtEnb, deed, "signaling.start=warm signaling.report_period_ms=1");

        Assert.That((outcome.ExitCode, outcome.Json.GetProperty("partial").GetBoolean()), Is.EqualTo((1, true)), outcome.Error);
        Assert.That(outcome.Error, Does.Contain("failed for cell 0 at 20 ms").And.Contain(message));
        Assert.That(new CommandLine(folder.Root).Run("replay", "t.sqlite", "--verify", "--json").Json.GetProperty("verified").GetBoolean());
    }

    [TestCase("""{"protocol": 1, "at": "cloud"}""", 1, "Its \"at\" must be")]
    [TestCase("""{"protocol": 1, "at": "enb", "gains": "some"}""", 1, "Its \"gains\" must be")]
    [TestCase("""{"protocol": 1, "at": "enb", "fading": 1}""", 1, "Its \"fading\" must be")]
    [TestCase("""{"protocol": 1, "at": "enb", "gains": "all"}""", 2, "gains for one eNB")]
    public void A_greeting_is_checked_before_the_run(string greeting, int exitCode, string message)
    {
        using var folder = new ScratchFolder();
        var outcome = Run(folder, greeting, "", exitCode == 2 ? "links.count=4000" : "");

        Assert.That(outcome.ExitCode, Is.EqualTo(exitCode));
        Assert.That(outcome.Error, Does.Contain(message));
    }

    [Test]
    public void Without_shadowing_the_plugin_example_is_the_farthest_allocation([Values("drops", "run", "console")] string command)
    {
        using var folder = new ScratchFolder();
        folder.Write("s.toml", "run = { duration_ms = 50, drops = 20 }\ncell.cues = 4\npower.scheme = 'sddpc'\nsignaling.start = 'warm'");
        string DigestOf(params string[] more) =>
            new CommandLine(folder.Root) { Input = "until 50\n" }.Run([command, "s.toml", "--json", .. more]).Succeeded().Digest;

        Assert.That(DigestOf("--set", "cell.allocation=random", "--plugin", typeof(EnbPlugin.QuietestCue).Assembly.Location,
            "--plugin-type", "QuietestCue"),
            Is.EqualTo(DigestOf()).And.Not.EqualTo(DigestOf("--set", "cell.allocation=random")));
    }

    public static string[] BesideMatching(string controller) =>
    [
        .. Sets("power.scheme=matching links.count=5 cell.cues=4 cell.guard_m=0 links.max_power_mw=10 run.replications=2 run.drops=20"),
        "--vary", "power.scheme=matching,controller", "--controller", controller,
    ];

    public static void AssertNoDifference(SweepFolder folder, string output)
    {
        var rows = folder.Csv(output).Split('\n').Select(line => line.Split(',', 2)).ToList();
        Assert.That((rows[2][0], rows[2][1]), Is.EqualTo(("controller", rows[1][1])));
        Assert.That(folder.Numbers(output, "transmit_fraction"), Is.All.InRange(0.05, 0.95));
    }

    private static IEnumerable<string> Sets(string options) =>
        options.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(option => new[] { "--set", option });

    private static Outcome Run(ScratchFolder folder, string greeting, string deed, string options)
    {
        folder.Write("s.toml", "run = { duration_ms = 120, window_ms = 10 }\nlinks.count = 4");
        folder.Write("dice.py", Dice);
        return new CommandLine(folder.Root).Run(["run", "s.toml", "--json", "--trace", "t.sqlite", .. Sets(options),
            "--controller", $"'{Programs.PythonOrSkip()}' dice.py '{greeting}' {(deed == "" ? "" : $"'{deed}'")}"]);
    }
}
