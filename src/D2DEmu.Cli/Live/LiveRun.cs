using System.Diagnostics;

namespace D2DEmu.Cli;

/// <summary>A replication under a person's control: paused, paced or hurried. One thread drives it.</summary>
internal sealed class LiveRun : IDisposable
{
    private const int PrecompileTtis = 300, MostLinksToPrecompile = 2000;

    private readonly WorldPlan plan;
    private readonly RunOptions options;
    private readonly List<RunObserver> own;
    private int pauseAt;

    /// <param name="scenario">Checked already.</param>
    /// <param name="options">Its observers and controller are made anew whenever the run starts over.</param>
    /// <param name="bridges">They stay the caller's.</param>
    /// <param name="log">Hears of lag.</param>
    public LiveRun(Scenario scenario, RunOptions options, IReadOnlyList<Bridge> bridges, Log log)
    {
        (plan, this.options, Bridges) = (new WorldPlan(scenario), options, bridges);
        Typed = new TypedEvents(scenario, new RunKind(IsTimed: true, options.Controller is not null, IsLive: true));
        Watch = new MessageWatch(Journal);
        own = [Watch, Events, .. bridges];
        Pacer = new Pacer(plan.Timing.TtiMs, () => Measured.Step());
        Alarm = new LagAlarm(Pacer.Lag, log);
    }

    public MeasuredRun Measured { get; private set; } = null!;

    public IRunView Run => Measured.Run;

    public Timing Timing => plan.Timing;

    public double NowMs => Timing.MsAt(Measured?.Run.Now ?? 0);

    public Pacer Pacer { get; }

    public LagAlarm Alarm { get; }

    public TypedEvents Typed { get; }

    public Journal Journal { get; } = new();

    public MessageWatch Watch { get; }

    public FiredEvents Events { get; } = new();

    /// <summary>Those about its settings, its playback and its lag.</summary>
    public IEnumerable<Warning> Warnings => Typed.Warnings.Concat(Playback?.Warnings ?? []).Concat(Alarm.Warnings);

    public IReadOnlyList<Bridge> Bridges { get; }

    /// <summary>The trace that it plays, if any.</summary>
    public Playback? Playback { get; init; }

    /// <summary>A recording may go back, but not change.</summary>
    public bool IsRecording => Playback is not null;

    /// <summary>Whether a user's controller, or its recorded decisions, take the place of the scheme.</summary>
    public bool IsControlled => options.Controller is not null;

    /// <summary>The duration, or less for a recording that stopped early.</summary>
    public int EndTti => Playback?.Recorded.EndTti ?? Timing.Ttis;

    /// <summary>The replication's number.</summary>
    public int Index => options.First;

    public bool IsOver => Measured.IsOver || Run.Now >= EndTti;

    public bool IsRunning => Run.Now < pauseAt && !IsOver;

    public bool IsSeeking { get; private set; }

    /// <summary>The scenario that gives the digest so far: with what was typed, and no longer than what was run.</summary>
    public Scenario AsRun() => NowMs > Timing.MsAt(Timing.WarmupTtis) && NowMs < Timing.MsAt(Timing.Ttis)
        ? Typed.Scenario.With(RunKeys.DurationMs.Key, NowMs)
        : Typed.Scenario;

    /// <summary>Adds an observer before the start, which also sees every later start.</summary>
    public void Observe(RunObserver observer) => own.Add(observer);

    /// <summary>Stands before the first TTI, paused.</summary>
    public void Start()
    {
        Measured?.Dispose();
        var controller = options.Controller?.Invoke(Index);
        Measured = new MeasuredRun(plan, Index, [.. options.Observers?.Invoke(Index) ?? [], .. own], controller);
    }

    /// <summary>Runs a little of a throwaway copy, so that compiling the emulator does not make the first TTIs late.</summary>
    public void Precompile()
    {
        if (plan.ExpectedLinks <= MostLinksToPrecompile)
        {
            using var copy = new MeasuredRun(plan, Index, [new TimelineObserver(new Timeline(plan.Scenario)), new EventLogger((_, _) => { })]);
            for (var watch = Stopwatch.StartNew(); !copy.IsOver && copy.Run.Now < PrecompileTtis && watch.Elapsed.TotalSeconds < 2;)
            {
                copy.Step();
            }
        }
    }

    /// <summary>Goes on at the set speed until the given TTI comes next.</summary>
    public void RunTo(int tti)
    {
        (pauseAt, IsSeeking) = (tti, false);
        Pacer.Restart();
    }

    /// <summary>Goes to a TTI at full speed, from the start if it is past.</summary>
    public void Seek(int tti)
    {
        if (tti < Run.Now)
        {
            Start();
        }

        (pauseAt, IsSeeking) = (tti, true);
    }

    /// <summary>While <see cref="IsRunning"/>: runs one TTI when it is due, unless the pacer is woken first.</summary>
    public void Advance()
    {
        // The first TTI also starts a controller and whatever else could not be rehearsed, so the clock starts after it.
        if (IsSeeking || Run.Now == 0)
        {
            Measured.Step();
            Pacer.Restart();
            return;
        }

        var paced = Pacer.Lag.Count;
        Pacer.Step();
        if (Pacer.Lag.Count > paced)
        {
            Alarm.Check();
        }
    }

    public void Dispose()
    {
        Measured?.Dispose();
        Pacer.Dispose();
    }
}
