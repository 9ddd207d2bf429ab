using System.Diagnostics;

namespace D2DEmu.Cli;

/// <summary>
/// Does a sweep's pieces as job arrays. All its jobs have one name, which is stored before the first is submitted, and nothing is
/// submitted while a task of that name is alive. So a sweep that is killed at any moment and resumed queues nothing twice.
/// </summary>
internal sealed class SlurmCluster(Invocation call, Sweep sweep, SweepStore store, SlurmRequest request, string[] controlOptions)
    : IWorkplace
{
    private const int MostFruitlessJobs = 2;

    private static readonly string JobNameFile = Path.Combine(SlurmBatch.Folder, "job-name");

    private readonly SlurmClient slurm = new(warning => call.Log.Warn(new Warning("slurm-retry", warning)), call.Cancellation);
    private IReadOnlyList<QueuedTask> tasks = [];
    private string? lastJob;

    private string Logs => store.PathOf(SlurmBatch.Folder);

    /// <summary>The name of the jobs of the sweep in a store, if it has ever been on a cluster.</summary>
    public static string? JobNameIn(string storeFolder) =>
        Path.Combine(storeFolder, JobNameFile) is var path && File.Exists(path) ? File.ReadAllText(path).Trim() : null;

    public IReadOnlyDictionary<int, string> Do(IReadOnlyList<Piece> pieces, IProgress<double>? progress)
    {
        var missing = pieces.ToList();
        var jobName = JobNameIn(store.Folder);
        try
        {
            if (jobName is null)
            {
                store.Write(JobNameFile, jobName = $"d2demu-{NewId()}");
            }
            else if (lastJob is null && (tasks = slurm.Tasks(jobName)).Any(task => !task.HasEnded))
            {
                call.Log.Inform($"Waiting for what is already on Slurm: {Alive()}.");
                Watch(jobName, missing, pieces.Count, progress);
            }

            AwaitFiles(missing, progress);
            for (var (fruitless, isRerun) = (0, false); missing.Count > 0 && fruitless < MostFruitlessJobs; isRerun = true)
            {
                var before = missing.Count;
                (progress as ProgressBar)?.Wipe();
                Submit(jobName, missing, isRerun);
                Watch(jobName, missing, pieces.Count, progress);
                AwaitFiles(missing, progress);
                fruitless = missing.Count < before ? 0 : fruitless + 1;

                // A piece that kills its task must not keep those behind it from running again.
                missing.Reverse();
            }
        }
        catch (OperationCanceledException)
        {
            (progress as ProgressBar)?.Wipe();
            call.Log.Error($"Slurm goes on with this sweep's jobs (last seen: {Alive()}). "
                + $"`squeue --name={jobName}` shows them, and `scancel --name={jobName}` cancels them.");
            return new Dictionary<int, string>();
        }

        return missing.GroupBy(piece => piece.Point).ToDictionary(point => point.Key, CauseOf);
    }

    private static string NewId() => Guid.NewGuid().ToString("N")[..12];

    private void Submit(string jobName, List<Piece> missing, bool isRerun)
    {
        var count = Math.Min(Math.Min(missing.Count, request.MostTasks), slurm.MostTasks());
        if (count == 0)
        {
            throw new IOException(
                "this cluster allows no job arrays: its MaxArraySize is 0. Run the sweep inside one job, without --on slurm.");
        }

        foreach (var point in missing.Select(piece => piece.Point).Distinct())
        {
            store.Write(store.NameOf(point, SlurmBatch.ScenarioName), ScenarioWriter.Write(sweep.Points[point].Scenario));
        }

        missing.ForEach(piece => File.Delete(store.PathOf(store.NameOf(piece, SlurmBatch.Failed))));
        var batch = NewId();
        store.Write(SlurmBatch.NameOf(batch, "json"), StoredJson.Write(new SlurmBatch(count, [.. missing])));
        store.Write(SlurmBatch.NameOf(batch, "sh"), JobScript.For(store.Folder, batch, call.Terminal.Folder, controlOptions));
        lastJob = slurm.Submit(store.PathOf(SlurmBatch.NameOf(batch, "sh")), jobName, [.. tasks.Select(task => task.Job).Distinct()],
            [$"--array=0-{count - 1}", "--ntasks=1", "--cpus-per-task=1", .. SlurmClient.LogsInto(Logs), .. request.PassedOn]);
        tasks = [.. Enumerable.Repeat(new QueuedTask(lastJob, "PENDING", "None"), count)];
        call.Log.Inform($"Submitted job {lastJob}: {Wording.Count(count, "task")} for {Wording.Count(missing.Count, "piece")} of work"
            + (isRerun ? " that the last job left undone." : "."));
    }

    /// <summary>Returns when no task is alive or no piece is missing, taking the pieces off the list as they arrive.</summary>
    private void Watch(string jobName, List<Piece> missing, int total, IProgress<double>? progress)
    {
        var waited = Stopwatch.StartNew();
        var told = "";
        do
        {
            slurm.Pause(waited);
            tasks = slurm.Tasks(jobName);
            missing.RemoveAll(store.Has);
            progress?.Report(1 - ((double)missing.Count / total));

            // A bar shows neither why a job waits, nor anything at all in a log file.
            var state = $"{total - missing.Count} of {total} pieces done; {Alive()}.";
            if (state != told
                && (progress is null || tasks.All(task => task is { HasEnded: true } or { State: "PENDING", Reason: not "None" })))
            {
                (progress as ProgressBar)?.Wipe();
                call.Log.Inform(told = state);
            }
        }
        while (missing.Count > 0 && tasks.Any(task => !task.HasEnded));
    }

    /// <summary>
    /// NFS remembers for up to a minute that a file was absent. So what a task that has just ended may have stored is not taken for lost
    /// until that time has passed.
    /// </summary>
    private void AwaitFiles(List<Piece> missing, IProgress<double>? progress)
    {
        var mayHaveJustRun = tasks.Count > 0 ? tasks.Any(task => task.State != "CANCELLED") : lastJob is not null;
        var submitted = missing.Count > 0 && mayHaveJustRun ? SlurmBatch.AllPiecesIn(store) : [];
        bool IsAwaited() => missing.GroupBy(piece => piece.Point).Any(point => point.Any(submitted.Contains) && FailureOf(point) is null);

        if (request.FileWaitS > 0 && IsAwaited())
        {
            (progress as ProgressBar)?.Wipe();
            call.Log.Inform($"No task is left, but {Wording.Count(missing.Count, "piece")} cannot be seen. "
                + $"Waiting up to {request.FileWaitS} s for the shared folder to catch up (--file-wait).");
            for (var waited = Stopwatch.StartNew(); waited.Elapsed.TotalSeconds < request.FileWaitS && IsAwaited();)
            {
                slurm.Pause(waited);
                missing.RemoveAll(store.Has);
            }
        }
    }

    private string? FailureOf(IEnumerable<Piece> pieces) =>
        pieces.Select(piece => store.PathOf(store.NameOf(piece, SlurmBatch.Failed))).FirstOrDefault(File.Exists) is { } said
            ? File.ReadAllText(said)
            : null;

    private string Alive() => string.Join(", ", tasks.Where(task => !task.HasEnded)
        .GroupBy(task => $"{task.State.ToLowerInvariant()} in job {task.Job}{(task.Reason == "None" ? "" : $" ({task.Reason})")}")
        .Select(same => $"{Wording.Count(same.Count(), "task")} {same.Key}").Order(StringComparer.Ordinal)
        .DefaultIfEmpty("no task in the queue"));

    private string CauseOf(IEnumerable<Piece> pieces)
    {
        var ends = tasks.Where(task => task.Job == lastJob && task.State != "COMPLETED").Select(task => task.State).Distinct().ToList();
        return FailureOf(pieces)
            ?? $"job {lastJob} ended{(ends.Count > 0 ? $" as {string.Join(" or ", ends)}" : "")} without its result. "
                + $"See the logs in {Logs}, "
                + "and mind that the nodes must share that folder and d2demu itself.";
    }
}
