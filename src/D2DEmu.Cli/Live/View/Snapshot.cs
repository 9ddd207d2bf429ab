namespace D2DEmu.Cli;

/// <summary>A link on the map, where its transmitter is.</summary>
internal readonly record struct LinkMark(string Name, Point At, LinkState State, bool InCell, bool IsCovered, bool IsWatched)
{
    /// <summary>Its name on the map: a randomly placed link has only its number.</summary>
    public string Label { get; init; } = Name;

    public Point RxAt { get; init; }

    /// <summary>Null unless the link is relayed.</summary>
    public Point? Enb { get; init; }
}

/// <summary>What the live view shows of one moment, copied on the run's thread so that drawing holds nothing up.</summary>
internal sealed class Snapshot
{
    private const int MostMarks = 4000;

    /// <param name="live">The run.</param>
    /// <param name="history">Is brought up to date.</param>
    /// <param name="bars">How many bars a trend has room for.</param>
    public Snapshot(LiveRun live, TrendHistory history, int bars)
    {
        var (run, links) = (live.Run, new List<LinkMark>());
        var (sinrs, coverage) = (run.World.Channel.Pairs.Sinr, new Coverage(run.Scenario));
        var (stride, index) = (1 + (run.Links.Length / MostMarks), 0);
        foreach (var link in run.Links)
        {
            LinksPerState[(int)link.State] += link.Pair.Where.InCell ? 1 : 0;
            var watched = live.Watch.Names.Count > 0 && live.Watch.Names.Contains(link.Name);
            if (index++ % stride == 0 || watched)
            {
                var isCovered = coverage.Holds(sinrs[link.Slot]);
                links.Add(new LinkMark(link.Name, link.Pair.TxAt, link.State, link.Pair.Where.InCell, isCovered, watched)
                {
                    Label = link.Pair.IsRandom ? link.Name[PoissonLinks.Prefix.Length..] : link.Name,
                    RxAt = link.Pair.RxAt,
                    Enb = link.IsRelayed ? run.World.Layout.Sites[link.Site] : null,
                });
            }
        }

        (Scenario, Layout, Links, NowMs, EndMs) = (run.Scenario, run.World.Layout, links, live.NowMs, live.Timing.MsAt(live.EndTti));
        Cues = [.. run.World.Cues.Where(cue => cue.Present).Take(MostMarks).Select(cue => (cue.Name, cue.At))];
        var windows = live.Measured.Result.Windows;
        IsPoolTti = run.IsPoolTti;
        Pool = run.Pool is { } pool ? PoolDescription.Live(pool, run.Timing) : null;
        Metric[] trended = PacketMetrics.Leading(Scenario) is [_, ..] leading
            ? [.. leading, Metrics.D2DCoverage, Metrics.CellularCoverage, Metrics.CellularRate]
            : [Metrics.D2DCoverage, Metrics.CellularCoverage, Metrics.CellularRate, Metrics.SumRate,
                Pool is null ? Metrics.PowerEfficiency : Metrics.ReportDelivery];
        var tallies = history.BarsOf(live.Measured.Result, bars);
        Trends = [.. trended.Select(metric => new Trend(metric, windows.Count > 0 ? metric.Of(windows[^1].Tally) : null,
            [.. tallies.Select(metric.Of)]))];
        BarMs = live.Timing.MsAt(live.Timing.WindowTtis) * history.WindowsPerBar;
        EventBars = live.Events.All.Select(fired => Math.Min(bars - 1, (int)(live.Timing.MsAt(fired.Tti) / BarMs))).ToHashSet();
        LastEvent = live.Events.All is [.., var (tti, change)] ? $"{TomlValue.Show(live.Timing.MsAt(tti))} ms: {change.Describe()}" : null;
        Warnings = live.Warnings.Count();
        Bridges = [.. live.Bridges.Select(bridge => $"bridge {bridge.Route.Link}: {bridge.Status}, {bridge.Traffic}")];
        (Speed, IsRecording) = (live.Pacer.Speed, live.IsRecording);
        PowerControl = live.IsControlled ? "own control" : Scenario.Get(PowerSchemes.Key).Name;
        Status = live.IsOver ? "ended" : !live.IsRunning ? "paused" : live.IsSeeking ? "seeking" : live.IsRecording ? "playing" : "running";
        LagMs = live.IsRunning && !live.IsSeeking && Speed is not null ? live.Pacer.Lag.LastMs : null;
    }

    public Scenario Scenario { get; }

    public CellLayout Layout { get; }

    public double NowMs { get; }

    public double EndMs { get; }

    public string Status { get; }

    public double? Speed { get; }

    public double? LagMs { get; }

    public bool IsRecording { get; }

    public string PowerControl { get; }

    /// <summary>An even sample, if there are thousands.</summary>
    public IReadOnlyList<LinkMark> Links { get; }

    public IReadOnlyList<(string Name, Point At)> Cues { get; }

    /// <summary>Of all links in the cells.</summary>
    public int[] LinksPerState { get; } = new int[Enum.GetValues<LinkState>().Length];

    /// <summary>Whether the last TTI was the pool's, in which no link sends.</summary>
    public bool IsPoolTti { get; }

    /// <summary>The pool's latest period in one line; null without a pool.</summary>
    public string? Pool { get; }

    public IReadOnlyList<Trend> Trends { get; }

    /// <summary>The time that one bar of a trend stands for.</summary>
    public double BarMs { get; }

    /// <summary>The bars in which an event took effect.</summary>
    public IReadOnlySet<int> EventBars { get; }

    public string? LastEvent { get; }

    public int Warnings { get; }

    public IReadOnlyList<string> Bridges { get; }
}
