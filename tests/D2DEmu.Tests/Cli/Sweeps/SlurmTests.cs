using System.Diagnostics;
using System.Text.RegularExpressions;
using static D2DEmu.Tests.SweepFolder;

namespace D2DEmu.Tests;

/// <summary>Against the Slurm of <c>tools/slurm start</c>, and never against a cluster that the machine may belong to.</summary>
[NonParallelizable]
internal sealed class SlurmTests
{
    private static readonly string[] OnSlurm = ["--vary", OverDelays, "--on", "slurm", "--tasks", "2", "--file-wait", "0"];

    private static string Configuration =>
        Path.Combine(Environment.GetEnvironmentVariable("D2DEMU_SLURM_DIR") ?? "/run/d2demu-slurm", "slurm.conf");

    private string? usersConfiguration;

    [SetUp]
    public void UseOurSlurm()
    {
        usersConfiguration = Environment.GetEnvironmentVariable("SLURM_CONF");
        if (!File.Exists(Configuration))
        {
            Programs.Missing("Slurm is not up. `tools/slurm start` starts one.");
        }

        Environment.SetEnvironmentVariable("SLURM_CONF", Configuration);
    }

    [TearDown]
    public void UseTheUsersSlurm() => Environment.SetEnvironmentVariable("SLURM_CONF", usersConfiguration);

    [Test]
    public void Slurm_gives_the_same_csv_from_a_folder_and_a_scenario_full_of_shell_syntax()
    {
        using var folder = new SweepFolder("it's \"50%j\" $(touch made) `touch made` é");
        folder.Write("s.toml", SweepFolder.Scenario + "[[link]]\nname = \"$(touch made)\"\ntx = [10, 0]\nrx = [30, 0]\n");
        string[] sweep = ["--vary", OverDelays, "--precision", "1e-9", "--cap", "4"];
        folder.Sweep("here", sweep).Succeeded();
        var outcome = folder.Sweep("there", [.. sweep, "--on", "slurm", "--partition", "main", "--time", "7", "--account", "lab"])
            .Succeeded();

        Assert.That(folder.Csv("there"), Is.EqualTo(folder.Csv("here")));
        Assert.That(outcome.Error, Does.Contain("4 tasks for 9 pieces"), "tools/slurm has a MaxArraySize of 4.");
        Assert.That(Slurm("scontrol", "show", "job", JobsIn(outcome)[0]), Does.Contain("Account=lab").And.Contain("TimeLimit=00:07:00"));
        Assert.That(Directory.GetFiles(folder.PathOf(".."), "made", SearchOption.AllDirectories), Is.Empty);
        Assert.That(Directory.GetFiles(folder.PathOf("there/sweep-work/slurm"), "*_?.log"), Has.Length.EqualTo(4 + 3));
    }

    [Test]
    public void Ctrl_c_leaves_the_job_queued_and_resuming_waits_for_it_and_reruns_what_it_left_undone()
    {
        using var folder = new SweepFolder();
        using var ctrlC = new CancellationTokenSource();
        var interrupted = folder.Sweep("out", [.. OnSlurm, "--partition", "held"], _ => ctrlC.Cancel(), ctrlC.Token);
        var job = JobsIn(interrupted).Single();
        Assert.That(interrupted.ExitCode, Is.EqualTo(130));
        var name = Slurm("squeue", "--noheader", "--format=%j", $"--jobs={job}").Trim();
        Assert.That(interrupted.Error,
            Does.Contain($"2 tasks pending in job {job}").And.Contain($"scancel --name={name}").And.Contain("to resume"));

        var resumed = folder.Sweep("out", OnSlurm, line =>
        {
            if (line.StartsWith("Waiting", StringComparison.Ordinal))
            {
                Slurm("scancel", $"{job}_1");
                Slurm("scontrol", "update", $"JobId={job}_0", "Partition=main");
            }
        }).Succeeded();
        Assert.That(JobsIn(resumed), Has.Length.EqualTo(1));
        Assert.That(resumed.Error, Does.Contain("2 tasks for 4 pieces"));
        folder.Sweep("here", "--vary", OverDelays).Succeeded();
        Assert.That(folder.Csv("out"), Is.EqualTo(folder.Csv("here")));
    }

    [Test]
    public void A_point_that_keeps_failing_is_rerun_and_then_given_up_with_its_cause()
    {
        using var folder = new SweepFolder(@"a\b %j");
        Array.ForEach(["a.csv", "b.csv"], name => folder.Write(name, $"delay_ms\n{name[0] - 'a'}\n"));

        // The file changes once the sweep has taken its fingerprint, and before any task starts.
        var outcome =
            folder.Sweep("out", ["--vary", "signaling.sidelink.delay_log=a.csv,b.csv", "--on", "slurm", "--tasks", "1", "--verbose"],
            line => File.AppendAllText(folder.PathOf("b.csv"), line.Contains("Checked every", StringComparison.Ordinal) ? "5\n" : ""));
        Assert.That((outcome.ExitCode, JobsIn(outcome).Length), Is.EqualTo((1, 3)), outcome.Error);
        Assert.That(outcome.Error, Does.Contain("delay_log=b.csv failed: d2demu or an input file has changed"));
        Assert.That(folder.Numbers("out", "replications"), Is.EqualTo([3.0, 0]));
        Assert.That(File.ReadAllLines(folder.PathOf("out/sweep-work/slurm/tasks.log")),
            Has.Length.EqualTo(3).And.All.StartWith("Point 1 failed"));
    }

    [TestCase("--set", "run.replications=2")]
    [TestCase("--drops")]
    public void The_example_controller_differs_from_dppc_by_nothing(params string[] more)
    {
        using var folder = new SweepFolder("it's $(here)");
        File.Copy(Repository.PathOf("examples/controller/dppc.py"), folder.PathOf("my dppc.py"));
        string[] sweep = [.. OwnAlgorithmSweepTests.BesideDppc, "--controller", $"'{Programs.PythonOrSkip()}' 'my dppc.py'", .. more];
        folder.Sweep("here", sweep).Succeeded();
        folder.Sweep("there", [.. sweep, "--on", "slurm", "--tasks", "1", "--file-wait", "0"]).Succeeded();

        Assert.That(folder.Csv("there"), Is.EqualTo(folder.Csv("here")));
        OwnAlgorithmSweepTests.AssertNoDifference(folder, "there");
    }

    [Test]
    public void The_example_at_the_enb_differs_from_matching_by_nothing()
    {
        using var folder = new SweepFolder();
        var example = $"'{Programs.PythonOrSkip()}' '{Repository.PathOf("examples/controller/matching.py")}'";
        folder.Sweep("there", [.. EnbControllerTests.BesideMatching(example), "--on", "slurm", "--tasks", "1", "--file-wait", "0"])
            .Succeeded();
        EnbControllerTests.AssertNoDifference(folder, "there");
    }

    [Test]
    public void What_sbatch_refuses_is_passed_on_in_its_own_words()
    {
        using var folder = new SweepFolder();
        var outcome = folder.Sweep("out", [.. OnSlurm, "--partition", "absent"]);
        Assert.That(outcome.ExitCode, Is.EqualTo(1));
        Assert.That(outcome.Error, Does.StartWith("d2demu: sbatch failed").And.Contain("invalid partition specified: absent"));
    }

    private static string[] JobsIn(Outcome outcome) =>
        [.. Regex.Matches(outcome.Error, @"Submitted job (\d+)").Select(match => match.Groups[1].Value)];

    private static string Slurm(string program, params string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Zero, program);
        return output;
    }
}
