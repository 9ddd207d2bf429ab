using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace D2DEmu.Cli;

/// <summary>One task of a job array, as squeue shows it.</summary>
internal sealed record QueuedTask(string Job, string State, string Reason)
{
    // Any other state, such as SUSPENDED or REQUEUE_HOLD, may yet lead to a result.
    public bool HasEnded => State is "BOOT_FAIL" or "CANCELLED" or "COMPLETED" or "DEADLINE" or "FAILED" or "NODE_FAIL" or "OUT_OF_MEMORY"
        or "PREEMPTED" or "REVOKED" or "TIMEOUT";
}

/// <summary>
/// Runs Slurm's own commands, with no shell between. What they refuse is thrown as an <see cref="IOException"/> in their words.
/// </summary>
internal sealed partial class SlurmClient(CancellationToken cancellation)
{
    private const int DefaultMaxArraySize = 1001;

    public static bool IsInstalled => PathOf("sbatch") is not null;

    /// <summary>The most tasks that the cluster allows in one array: 0 if it allows no arrays.</summary>
    public int MostTasks()
    {
        try
        {
            return LimitsIn(Run("scontrol", null, "show", "config"));
        }
        catch (IOException)
        {
            return DefaultMaxArraySize;
        }
    }

    public static int LimitsIn(string configuration) => ArrayLimit().Matches(configuration)
        .Select(limit => int.Parse(limit.Groups[1].ValueSpan, CultureInfo.InvariantCulture)).DefaultIfEmpty(DefaultMaxArraySize).Min();

    /// <summary>
    /// Options for a log per task. Slurm expands % in the whole path, unless that has a backslash: then it expands nothing,
    /// and the tasks must share one log.
    /// </summary>
    public static string[] LogsInto(string folder) => folder.Contains('\\')
        ? [$"--output={folder.Replace(@"\", @"\\", StringComparison.Ordinal)}/tasks.log", "--open-mode=append"]
        : [$"--output={folder.Replace("%", "%%", StringComparison.Ordinal)}/%A_%a.log"];

    /// <summary>Submits a script, which runs in its own folder, and returns the job's id.</summary>
    public string Submit(string script, IEnumerable<string> options) =>
        Run("sbatch", Path.GetDirectoryName(script), ["--parsable", .. options, Path.GetFileName(script)]).Trim().Split('\n')[^1]
            .Split(';')[0];

    /// <summary>The tasks of the jobs of that name, and those that ended in the last few minutes.</summary>
    public IReadOnlyList<QueuedTask> Tasks(string jobName) =>
    [
        .. Run("squeue", null, $"--name={jobName}", "--all", "--array", "--states=all", "--noheader", "--format=%F|%T|%r")
            .Split('\n').Select(line => line.Split('|', 3, StringSplitOptions.TrimEntries)).Where(fields => fields.Length == 3)
            .Select(fields => new QueuedTask(fields[0], fields[1], fields[2])),
    ];

    // .NET would look in the current folder first, which may be somebody else's.
    private static string? PathOf(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Where(Path.IsPathFullyQualified).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks) *= *([0-9]{1,9})")]
    private static partial Regex ArrayLimit();

    private string Run(string program, string? folder, params IEnumerable<string> arguments)
    {
        cancellation.ThrowIfCancellationRequested();
        var start = new ProcessStartInfo(PathOf(program) ?? throw new IOException($"{program} is not on the PATH."), arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A user's own filters for squeue would hide our tasks, and with SBATCH_WAIT sbatch would not return.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal))
            .Append("SBATCH_WAIT").ToList())
        {
            start.Environment.Remove(name);
        }

        // Only sbatch reads this one, and squeue would look for the jobs on another cluster.
        if (start.Environment.TryGetValue("SBATCH_CLUSTERS", out var clusters) && !string.IsNullOrEmpty(clusters))
        {
            start.Environment.TryAdd("SLURM_CLUSTERS", clusters);
        }

        try
        {
            using var process = Process.Start(start)!;
            using var onInterruption = cancellation.Register(process.Kill);
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            process.WaitForExit();
            if (process.ExitCode == 0)
            {
                return output.Result;
            }

            cancellation.ThrowIfCancellationRequested();
            throw new IOException($"{program} failed with exit code {process.ExitCode}: {error.Result.Trim().ReplaceLineEndings(" ")}");
        }
        catch (Win32Exception error)
        {
            throw new IOException($"{program} could not be started: {error.Message}", error);
        }
    }
}
