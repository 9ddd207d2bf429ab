namespace D2DEmu.Studies;

/// <summary>Environments that step together. Each gives what it would alone, on any number of threads.</summary>
internal sealed class EpisodeBatch
{
    /// <summary>Even an environment of one link takes some tens of kilobytes.</summary>
    public const int MostEnvironments = 10_000;

    public const int MostLinks = 1_000_000;

    /// <summary>In all observations together, which makes 200 MB. Only sensing and neighbours can pass it.</summary>
    public const int MostObserved = 50_000_000;

    // Handing work to other threads costs about as much as one TTI of this many links.
    private const int FewestLinksForThreads = 500;

    private readonly Episode?[] episodes;
    private readonly (long Seed, WorldPlan? Plan)[] plans;
    private readonly (string Name, int Width)[] parts;
    private readonly ParallelOptions parallel;
    private readonly float[] actions, frame;

    public EpisodeBatch(PowerTask task, int count, int threads, CancellationToken cancellation)
    {
        var links = count * Math.Max(task.Rows, task.Plan.ExpectedLinks);
        if (count is < 1 or > MostEnvironments || links > MostLinks)
        {
            throw new Origin("num_envs").Error(
                $"give from 1 to {MostEnvironments} environments, and at most {MostLinks} links in all of them together.");
        }

        if ((double)count * task.Rows * task.Features.All.Count > MostObserved)
        {
            throw new Origin("num_envs").Error($"with {task.Features.All.Count} columns for each link, the observations would have more "
                + $"than {MostObserved} numbers. Take fewer environments, links, CUEs or neighbours.");
        }

        Task = task;
        episodes = new Episode?[count];
        plans = new (long, WorldPlan?)[count];
        parallel = new ParallelOptions { MaxDegreeOfParallelism = links < FewestLinksForThreads ? 1 : threads, CancellationToken = cancellation };
        parts =
        [
            ("reward", 1), ("is_over", 1), ("link_rewards", task.Rows), ("observation", task.Rows * task.Features.All.Count),
            ("outcome", task.Options.Reward == RewardKind.Own ? task.Rows * StepOutcome.Columns.Count : 0),
            ("cue_outcome", task.Options.Reward == RewardKind.Own ? task.Cues * 2 : 0),
            ("gain", task.Options.OutcomeGains ? Truth.GainsOf(task, count, "outcome_gains") : 0),
        ];
        actions = new float[count * task.ActionSize];
        frame = new float[count * parts.Sum(part => part.Width)];
    }

    public PowerTask Task { get; }

    /// <summary>The parts of the <see cref="Frame"/>, in order. Each has so many numbers for one environment after another.</summary>
    public IReadOnlyList<(string Name, int Width)> Parts => parts;

    /// <summary>Where every environment stands after its last reset or step.</summary>
    public ReadOnlySpan<float> Frame => frame;

    public Episode this[int index] => episodes[index] ?? throw new InvalidOperationException("The environment has not been reset.");

    public void Reset(IReadOnlyList<EpisodeStart> starts)
    {
        // A wrong seed is refused before any episode is given up.
        foreach (var start in starts.Where(start => plans[start.Index].Plan is null || plans[start.Index].Seed != start.Seed))
        {
            plans[start.Index] = (start.Seed, Task.PlanFor(start.Seed));
        }

        ForEach(starts.Count, i =>
        {
            var index = starts[i].Index;
            episodes[index] = new Episode(Task, plans[index].Plan!, starts[i].Replication);
            Show(index);
        });
    }

    /// <summary>Takes one action after another. An episode that is over stays as it is.</summary>
    public void Step(ReadOnlySpan<float> chosen)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(chosen.Length, actions.Length);
        chosen.CopyTo(actions);
        ForEach(episodes.Length, StepOne);
    }

    private void StepOne(int index)
    {
        if (this[index] is { Result: null } episode)
        {
            episode.Step(actions.AsSpan(index * Task.ActionSize, Task.ActionSize), parallel.CancellationToken);
            Show(index);
        }
    }

    private void Show(int index)
    {
        var (episode, start, part) = (this[index], 0, 0);
        var reward = Next();
        Next()[0] = episode.Result is null ? 0 : 1;
        reward[0] = episode.Outcome.Reward(Next());
        episode.Observation.CopyTo(Next());
        if (Next() is { IsEmpty: false } outcome)
        {
            episode.Outcome.WriteTo(outcome);
            episode.Outcome.WriteCuesTo(Next());
            episode.Outcome.WriteGainsTo(Next());
        }

        Span<float> Next()
        {
            var width = parts[part++].Width;
            start += episodes.Length * width;
            return frame.AsSpan(start - ((episodes.Length - index) * width), width);
        }
    }

    private void ForEach(int count, Action<int> work)
    {
        if (count > 1 && parallel.MaxDegreeOfParallelism > 1)
        {
            Parallel.For(0, count, parallel, work);
            return;
        }

        for (var i = 0; i < count; i++)
        {
            work(i);
        }
    }
}

/// <summary>Environment <paramref name="Index"/> is to begin this replication of this <c>run.seed</c>.</summary>
internal sealed record EpisodeStart(int Index, long Seed, int Replication);
