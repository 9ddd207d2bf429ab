namespace D2DEmu.Cli;

/// <summary>Plays a trace by simulating its scenario again, and holds each period against the digest that was recorded for it.</summary>
internal sealed class Playback : ResultObserver, IDisposable
{
    private readonly Trace trace;
    private readonly Log log;
    private readonly Dictionary<int, string> digests;
    private bool hasParted;

    private Playback(Trace trace, Log log)
    {
        (this.trace, this.log, Recorded) = (trace, log, RecordedRun.Of(trace));
        digests = trace.Replications.Take(1).SelectMany(new StoredPeriods(trace).Of)
            .ToDictionary(period => period.EndTti, period => period.Digest);
        Warnings = trace.PartialWarning is { } partial ? [partial] : [];
        log.Warn(Warnings);
    }

    public RecordedRun Recorded { get; }

    public List<Warning> Warnings { get; }

    /// <summary>The name of the controller whose decisions it plays, if any.</summary>
    public string? Controller => trace.Controller;

    /// <summary>Null if the file is no trace.</summary>
    public static Playback? Open(string name, Invocation call)
    {
        if (name.Length == 0 || !Trace.Claims(call.Terminal.PathOf(name)))
        {
            return null;
        }

        var trace = TraceCheck.Open(call, name);
        try
        {
            return new Playback(trace, call.Log);
        }
        catch
        {
            trace.Dispose();
            throw;
        }
    }

    /// <summary>Each start begins a new timeline for the report, since a seek may go back.</summary>
    public RunOptions Options(Reporting report) => new()
    {
        First = Recorded.Index,
        Controller = Recorded.Controller is { } make ? _ => make() : null,
        Observers = _ => report.NewTimeline(Recorded.Scenario) is { } timeline ? [this, new TimelineObserver(timeline)] : [this],
    };

    public override void PeriodClosed(Period period)
    {
        if (!hasParted && digests.TryGetValue(period.EndTti, out var digest) && digest != period.Digest)
        {
            hasParted = true;
            Warnings.Add(new("playback-differs",
                $"the playback parts from {trace.Name} between {TomlValue.Show(trace.Timing.MsAt(period.StartTti))} "
                + $"and {TomlValue.Show(trace.Timing.MsAt(period.EndTti))} ms, and from there on it is not the recorded run. "
                + $"{trace.OtherVersion ?? "The trace may have been altered"}. `d2demu replay` shows what was recorded."));
            log.Warn(Warnings);
        }
    }

    public void Dispose() => trace.Dispose();
}
