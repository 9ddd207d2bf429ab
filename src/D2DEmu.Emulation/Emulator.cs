using D2DEmu.Emulation;
using D2DEmu.Emulation.Rules;
using D2DEmu.Emulation.Running;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Statistics;
using D2DEmu.Emulation.World;

namespace D2DEmu;

/// <summary>Runs scenarios.</summary>
public static class Emulator
{
    private const int TtisPerProgress = 16;

    /// <summary>Runs the protocol TTI by TTI, for every replication.</summary>
    /// <param name="scenario">What to run.</param>
    /// <param name="options">How to run it.</param>
    /// <param name="cancellation">Stops the run promptly; the results are then partial.</param>
    /// <exception cref="BadInputException">The scenario contradicts itself, is too large, or names a file that is wrong.</exception>
    public static Results Run(Scenario scenario, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        (scenario, options) = (options ?? new RunOptions()).ApplyTo(scenario);
        var warnings = ScenarioRules.Check(scenario, new RunKind(IsTimed: true, IsControlled: options.Controller is not null));
        var (plan, count) = (new WorldPlan(scenario), (int)scenario.Get(RunKeys.Replications));
        var pool = new ReplicationPool(scenario, isControlled: options.Controller is not null);
        var done = new WorkDone((double)count * plan.Timing.Ttis, options.Progress);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        InOrder.Run<ReplicationResult>(count, options.Threads,
            () => piece => Replicate(plan, options.First + piece, options with { Threads = ThreadsOf(piece) }, done, stop), pool.Add, stop);
        return pool.ToResults(partial: pool.Completed < count, warnings);

        // Threads that have no replication of their own help with the other threads' replications.
        int ThreadsOf(int piece) => count >= options.Threads ? 1 : (options.Threads + piece) / count;
    }

    /// <summary>Takes the paper's Monte Carlo drops: snapshots with perfect knowledge and no time.</summary>
    /// <inheritdoc cref="Run"/>
    public static Results Drops(Scenario scenario, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        (scenario, options) = (options ?? new RunOptions()).ApplyTo(scenario);
        var warnings = ScenarioRules.Check(scenario, new RunKind(IsTimed: false, IsControlled: options.Controller is not null));
        return DropSeries.Run(scenario, options, warnings, cancellation);
    }

    private static ReplicationResult Replicate(WorldPlan plan, int index, RunOptions options, WorkDone done, CancellationTokenSource stop)
    {
        try
        {
            using var measured = new MeasuredRun(plan, index, options.Observers?.Invoke(index) ?? [], options.Controller?.Invoke(index));
            measured.Run.World.Channel.Workers.Threads = options.Threads;
            var until = options.Until?.Invoke(index) ?? Timing.Never;
            while (!measured.IsOver && measured.Run.Now < until && !stop.IsCancellationRequested)
            {
                measured.Step();
                if (measured.Run.Now % TtisPerProgress == 0)
                {
                    done.Add(TtisPerProgress);
                }
            }

            done.Add(measured.Run.Now % TtisPerProgress);
            if (measured.Finish().Failure is not null)
            {
                stop.Cancel();
            }

            return measured.Result;
        }
        catch (RunStoppedException unstarted)
        {
            stop.Cancel();
            return new ReplicationResult(plan.Timing) { Failure = unstarted.Message };
        }
    }
}
