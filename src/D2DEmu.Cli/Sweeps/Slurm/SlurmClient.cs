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
/// Runs Slurm's own commands, with no shell between. They are tried again while the controller is busy or restarts. What they refuse
/// is thrown as an <see cref="IOException"/> in their words.
/// </summary>
/// <param name="warn">Is told of each failure that is tried again.</param>
/// <param name="cancellation">Throws when set.</param>
internal sealed partial class SlurmClient(Action<string> warn, CancellationToken cancellation)
{
    private const int DefaultMaxArraySize = 1001;
    private const double ShortestPauseS = 0.5, LongestPauseS = 30, PatienceS = 600;

    public static bool IsInstalled => PathOf("sbatch") is not null;

    /// <summary>The most tasks that the cluster allows in one array: 0 if it allows no arrays.</summary>
    public int MostTasks()
    {
        try
        {
            return LimitsIn(Persist(() => Run("scontrol", null, "show", "config"), IsPassing));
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

    /// <summary>Whether an error, in Slurm's words, says that the controller was not reached or cannot answer just now.</summary>
    public static bool IsPassing(string error) => PassingError().IsMatch(error);

    /// <summary>Waits a tenth of the time waited so far, since Slurm asks its users to spare the controller.</summary>
    public void Pause(Stopwatch waited)
    {
        cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Clamp(waited.Elapsed.TotalSeconds / 10, ShortestPauseS, LongestPauseS)));
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Submits a script, which runs in its own folder, and returns the job's id.</summary>
    /// <param name="earlierJobs">The ids of the other jobs of that name which squeue may still show.</param>
    public string Submit(string script, string jobName, IReadOnlyList<string> earlierJobs, IEnumerable<string> options)
    {
        var attempts = 0;
        return Persist(() => (attempts++ > 0 ? Accepted() : null) ?? Sbatch(), IsPassing);

        // An sbatch that timed out may have been heard all the same, and the job must not be queued twice.
        string? Accepted() => Tasks(jobName).Select(task => task.Job).Except(earlierJobs).FirstOrDefault();

        string Sbatch() =>
            Run("sbatch", Path.GetDirectoryName(script), ["--parsable", $"--job-name={jobName}", .. options, Path.GetFileName(script)])
                .Trim().Split('\n')[^1].Split(';')[0];
    }

    /// <summary>The tasks of the jobs of that name, and those that ended in the last few minutes.</summary>
    public IReadOnlyList<QueuedTask> Tasks(string jobName)
    {
        string[] query = [$"--name={jobName}", "--all", "--array", "--states=all", "--noheader", "--format=%F|%T|%r"];
        try
        {
            // The query is always valid and changes nothing, so whatever fails it is worth another try.
            return [.. Persist(() => Run("squeue", null, query), _ => PathOf("squeue") is not null)
                .Split('\n').Select(line => line.Split('|', 3, StringSplitOptions.TrimEntries)).Where(fields => fields.Length == 3)
                .Select(fields => new QueuedTask(fields[0], fields[1], fields[2]))];
        }
        catch (IOException error)
        {
            throw new IOException(
                $"{error.Message} The jobs named {jobName} may still run. Run the sweep into the same folder to resume.", error);
        }
    }

    // .NET would look in the current folder first, which may be somebody else's.
    private static string? PathOf(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Where(Path.IsPathFullyQualified).Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks) *= *([0-9]{1,9})")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex("unable to contact|timed out|temporarily|try again|retry|standby mode|zero bytes were|connection (failure|refused|reset)"
        + "|message (send|receive) failure|shutting down", RegexOptions.IgnoreCase)]
    private static partial Regex PassingError();

    private string Persist(Func<string> command, Func<string, bool> isPassing)
    {
        for (var waited = Stopwatch.StartNew(); ; Pause(waited))
        {
            try
            {
                return command();
            }
            catch (IOException error) when (isPassing(error.Message) && waited.Elapsed.TotalSeconds < PatienceS)
            {
                warn($"{error.Message.TrimEnd('.')}. Trying again for up to {PatienceS / 60} minutes.");
            }
        }
    }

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
