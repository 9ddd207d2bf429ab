using System.Text.RegularExpressions;

namespace D2DEmu.Tests;

/// <summary>Follows docs/extending.md: makes its changes to a copy of the source, builds that, and runs the page's commands.</summary>
[Platform(Exclude = "Win", Reason = "Needs a POSIX shell.")]
internal sealed class RecipeTests
{
    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/extending.md"));

    private ScratchFolder copy = null!;

    [OneTimeSetUp]
    public void BuildTheChangedTool()
    {
        copy = new ScratchFolder();
        copy.CopyFromRepository(
            "src", "scenarios", ".editorconfig", "Directory.Build.props", "Directory.Packages.props", "LICENSE", "THIRD-PARTY-NOTICES.txt");
        foreach (var file in Blocks("csharp"))
        {
            copy.Write(file[3..file.IndexOf('\n', StringComparison.Ordinal)], file);
        }

        foreach (var diff in Blocks("diff"))
        {
            Apply(diff);
        }

        var build = new CommandLine(copy.Root).RunShell(
            "dotnet build src/D2DEmu.Cli --output tool -p:RunAnalyzers=false -p:NuGetAudit=false --disable-build-servers");
        Assert.That(build.ExitCode, Is.Zero, build.Out);
    }

    [OneTimeTearDown]
    public void RemoveTheCopy() => copy.Dispose();

    [Test]
    public void Every_command_of_the_page_succeeds()
    {
        var commands = Blocks("console").SelectMany(block => block.Split('\n', StringSplitOptions.RemoveEmptyEntries)).ToList();

        Assert.That(commands, Has.Count.GreaterThan(3));
        commands.ForEach(command => Run(command.TrimStart('$')));
    }

    [Test]
    public void The_new_scheme_settles_at_twice_the_target([Values("run --no-report", "drops")] string command)
    {
        copy.Write("lone.toml", "[run]\nwarmup_ms = 200\n[channel]\nfading = 'none'\n[power]\nscheme = 'tracking'\ntarget_db = 10\n"
            + "[signaling]\nreport_period_ms = 10\n[[cue]]\nat = [-400, 0]\n[[link]]\ntx = [400, 0]\nrx = [410, 0]\n");

        Assert.That(Run($"d2demu {command} lone.toml --json").Mean("sum_rate_bps_hz"), Is.EqualTo(Math.Log2(1 + 20)).Within(1e-3));
    }

    [Test]
    public void The_new_allocation_deals_from_west_to_east([Values("run", "drops")] string command)
    {
        // Only with the middle link on the other resource does each of the three reach 20 dB.
        copy.Write("row.toml", "cell.allocation = 'dealt'\ncell.cue_power_mw = 1e-9\nchannel.fading = 'none'\nrun.warmup_ms = 900\n"
            + "power = { scheme = 'max-power', target_db = 20 }\n"
            + "link = [{ tx = [40, 0], rx = [40, 10] }, { tx = [0, 0], rx = [0, 10] }, { tx = [20, 0], rx = [20, 10] }]\n");

        Assert.That(Run($"d2demu {command} row.toml --no-report --json").Mean("d2d_success"), Is.EqualTo(1));
    }

    [Test]
    public void The_new_message_is_sent_with_each_sync_and_meets_the_sidelinks_loss()
    {
        var run = Run("d2demu run scenarios/dense.toml --set signaling.sidelink.loss=0.25 --no-report --json");

        Assert.That(run.Mean("headroom_sent"), Is.EqualTo(run.Mean("sync_sent")));
        Assert.That(run.Mean("headroom_lost") / run.Mean("headroom_sent"), Is.EqualTo(0.25).Within(0.06));
    }

    [Test]
    public void The_new_stage_mutes_a_tenth_of_the_ttis() => Assert.That(
        Run("d2demu run scenarios/dense.toml --set run.seed=99 --set power.scheme=max-power --set signaling.mode=ideal --no-report --json")
            .Mean("transmit_fraction"), Is.EqualTo(0.9).Within(0.002));

    [Test]
    public void The_new_format_pairs_its_two_devices()
    {
        copy.Write("pair.pos", "POS a 0 100 0\nPOS a 10 200 0\nPOS b 0 120 0\nPOS b 10 220 0\n");
        copy.Write("pair.toml", "mobility.file = 'pair.pos'");

        Assert.That(Run("d2demu run pair.toml --no-report --json").Mean("links"), Is.EqualTo(1));
    }

    private static IEnumerable<string> Blocks(string language) =>
        Regex.Matches(Page, $"^```{language}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value);

    private Outcome Run(string line) =>
        new CommandLine(copy.Root).RunShell($"d2demu() {{ dotnet tool/d2demu.dll \"$@\"; }}\n{line}").Succeeded();

    // A diff names its file, and has hunks between lines of "@@". Each hunk's unchanged lines must be in the file exactly once.
    private void Apply(string diff)
    {
        var parts = diff.Split('\n', 2);
        var path = copy.PathOf(parts[0]["--- ".Length..]);
        foreach (var lines in parts[1].Split("@@\n").Select(hunk => hunk.Split('\n')[..^1]))
        {
            string Without(char mark) =>
                string.Concat(lines.Where(line => !line.StartsWith(mark)).Select(line => $"{line[Math.Min(1, line.Length)..]}\n"));

            var around = File.ReadAllText(path).Split(Without('+'));
            Assert.That(around, Has.Length.EqualTo(2), $"The recipe does not fit {path}:\n{Without('+')}");
            File.WriteAllText(path, around[0] + Without('-') + around[1]);
        }
    }
}
