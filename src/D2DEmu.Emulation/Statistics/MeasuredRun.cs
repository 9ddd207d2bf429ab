using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Running;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Statistics;

/// <summary>A replication with its statistics and digest. Whoever holds it decides when the next TTI runs.</summary>
internal sealed class MeasuredRun : IDisposable
{
    private readonly RunStatistics statistics = new();
    private readonly PacketStatistics? packets;
    private readonly DigestObserver digest = new();
    private readonly FullChannels fullChannels = new();
    private readonly Replication run;
    private readonly ResultObserver[] observers;
    private readonly int ttis, warmupTtis, windowTtis;
    private IController? controller;
    private ZeroLengths zeroLengths;
    private int periodEnd;

    public MeasuredRun(WorldPlan plan, int index, IEnumerable<RunObserver> observers, IController? controller = null)
    {
        packets = plan.Scenario.HasPackets() ? new PacketStatistics() : null;
        RunObserver[] all = packets is null ? [statistics, digest, fullChannels, .. observers] : [statistics, packets, digest, fullChannels, .. observers];
        this.observers = [.. all.OfType<ResultObserver>()];
        this.controller = controller;
        (ttis, warmupTtis, windowTtis) = (plan.Timing.Ttis, plan.Timing.WarmupTtis, plan.Timing.WindowTtis);
        Result = new ReplicationResult(plan.Timing);
        run = new Replication(plan, index, all, controller);
        periodEnd = NextCut();
    }

    public IRunView Run => run;

    /// <summary>The periods closed so far.</summary>
    public ReplicationResult Result { get; }

    /// <summary>Whether the duration is over, or something has stopped the run.</summary>
    public bool IsOver => Run.Now >= ttis || Result.Failure is not null;

    /// <inheritdoc cref="Replication.BeginTti"/>
    public void BeginTti() => run.BeginTti();

    /// <inheritdoc cref="Replication.LinksAwaitingPowers"/>
    public ReadOnlySpan<Link> LinksAwaitingPowers() => run.LinksAwaitingPowers();

    /// <inheritdoc cref="Replication.CommandPowers"/>
    public void CommandPowers(ReadOnlySpan<Decision> decisions) => run.CommandPowers(decisions);

    /// <summary>Between two TTIs, fires the next TTI's scripted events, and after them the typed event, if any.</summary>
    public void FireEvents(ScriptedEvent? typed = null)
    {
        if (typed is not null)
        {
            run.Schedule(typed);
        }

        run.Clock.RunScript();
    }

    /// <summary>Runs one TTI, or the rest of one that is begun.</summary>
    public void Step()
    {
        try
        {
            run.Step();
            if (Run.Now == periodEnd)
            {
                ClosePeriod();
            }
        }
        catch (RunStoppedException stop)
        {
            Result.Failure = stop.Message;
        }
    }

    /// <summary>Ends the run where it is.</summary>
    public ReplicationResult Finish()
    {
        Attempt(() =>
        {
            if (Run.Now > Result.EndTti)
            {
                ClosePeriod();
            }

            run.Plane.ShowInFlight();
        });
        Attempt(Dispose);
        Result.Links = packets?.AddTo(statistics.LinkRows()) ?? statistics.LinkRows();
        Result.Cues = statistics.CueRows();
        Result.Warnings = [.. run.Warnings, .. zeroLengths.Warnings, .. fullChannels.Warnings()];
        Array.ForEach(observers, observer => Attempt(() => observer.Ended(Result)));
        return Result;
    }

    public void Dispose() => Interlocked.Exchange(ref controller, null)?.Dispose();

    private void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (RunStoppedException stop)
        {
            Result.Failure ??= stop.Message;
        }
    }

    private void ClosePeriod()
    {
        var period = statistics.Close() with { Digest = digest.Digest.Hex };
        period = packets?.AddTo(period) ?? period;
        Result.Add(period);
        zeroLengths += ZeroLengths.Of(Run.World);
        periodEnd = NextCut();
        Array.ForEach(observers, observer => observer.PeriodClosed(period));
    }

    // A run of few windows is cut more often, so that it still has enough batches for an interval.
    private int NextCut()
    {
        var (now, measured) = (Run.Now, ttis - warmupTtis);
        var cut = Math.Min(ttis, now + windowTtis - (now % windowTtis));
        if (now < warmupTtis)
        {
            return Math.Min(cut, warmupTtis);
        }

        var batchTtis = Math.Max(1, measured / Batches.Fewest);
        return windowTtis <= batchTtis ? cut : Math.Min(cut, now + batchTtis - ((now - warmupTtis) % batchTtis));
    }

    private sealed class DigestObserver : RunObserver
    {
        private RadioPairs pairs = null!;

        public Digest Digest { get; } = new();

        public override void Started(IRunView run) => pairs = run.World.Channel.Pairs;

        public override void TtiMeasured() => Digest.Add(pairs);
    }
}
