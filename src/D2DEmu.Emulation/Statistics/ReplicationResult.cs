using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Statistics;

/// <summary>What one replication measured, built from its periods in order: as it runs, or from a trace.</summary>
internal sealed class ReplicationResult(Timing timing)
{
    private readonly List<(int Window, Tally Tally)> windows = [];
    private readonly int windowTtis = timing.WindowTtis, warmupTtis = timing.WarmupTtis;

    /// <summary>The windows, each with its number from the start of the run.</summary>
    public IReadOnlyList<(int Window, Tally Tally)> Windows => windows;

    /// <summary>After warm-up, like the histogram.</summary>
    public Batches Batches { get; } = new();

    public SinrHistogram Histogram { get; } = new();

    public string Digest { get; private set; } = "";

    /// <summary>Where the last period ended.</summary>
    public int EndTti { get; private set; }

    public long Ttis { get; private set; }

    public double Paths { get; private set; }

    public IReadOnlyList<LinkRow> Links { get; set; } = [];

    public IReadOnlyList<CueRow> Cues { get; set; } = [];

    public IReadOnlyList<Warning> Warnings { get; set; } = [];

    /// <summary>Why the replication stopped early, if not because it was cancelled.</summary>
    public string? Failure { get; set; }

    public void Add(Period period)
    {
        if (windows.Count == 0 || windows[^1].Window != period.StartTti / windowTtis)
        {
            windows.Add((period.StartTti / windowTtis, new Tally()));
        }

        windows[^1].Tally.Append(period.Tally);
        (Digest, EndTti, Ttis, Paths) = (period.Digest, period.EndTti, Ttis + period.Ttis, Paths + period.Paths);
        if (period.StartTti >= warmupTtis)
        {
            Batches.Add(period);
            Histogram.Add(period.Histogram);
        }
    }
}
