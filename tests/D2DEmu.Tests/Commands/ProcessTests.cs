using System.Diagnostics;

namespace D2DEmu.Tests;

/// <summary>What only a real process can show: signals and pipes.</summary>
[Platform(Exclude = "Win", Reason = "Needs POSIX signals and pipes.")]
internal sealed class ProcessTests
{
    [Test]
    public void Sigterm_stops_a_run_and_saves_what_was_measured()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("long.toml", "run = { duration_ms = 1e8, window_ms = 1e4 }");
        var tool = new CommandLine(scratch.Root);
        using var process = tool.Start("run", "long.toml", "--out", "out", "--json");
        SpinWait.SpinUntil(() => process.WaitForExit(20) || Directory.Exists(scratch.PathOf("out")));
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -TERM {process.Id}"]);
        var outcome = tool.Finish(process);
        Assert.That(outcome.ExitCode, Is.EqualTo(130), outcome.Error);
        Assert.That(outcome.Json.GetProperty("partial").GetBoolean(), Is.True);
        Assert.That(File.ReadAllText(scratch.PathOf("out/summary.json")), Is.EqualTo(outcome.Out));
    }

    [Test]
    public void A_scenario_from_a_pipe_is_checked_whole() =>
        Assert.That(new CommandLine(Repository.Root) { Input = "run.seed = 77" }.RunProcess("check", "/dev/stdin").Out,
            Does.Contain("seed 77"));

    [Test]
    public void A_closed_pipe_gets_a_message_and_no_stack_trace()
    {
        using var process = new CommandLine(Repository.Root).Start("schema");
        process.StandardOutput.Close();
        var error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.That((process.ExitCode, error), Is.EqualTo((1, "d2demu: cannot write to standard output: broken pipe.\n")));
    }
}
