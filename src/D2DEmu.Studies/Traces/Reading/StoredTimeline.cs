namespace D2DEmu.Studies;

/// <summary>Fills a report's timeline from the stored rows of a trace's first replication.</summary>
internal sealed class StoredTimeline(Trace trace, Timeline timeline)
{
    private const string Coarse = "This trace keeps sums for each period of a window or less, not every TTI. So a link's mark shows how it "
        + "fared for most of the period, its bands span the period's extremes, and its close-ups show the period's means beside every "
        + "message. Record with --trace-level full for every TTI.";

    private readonly List<(StoredDevice Device, LinkHistory History)> followed = [];
    private readonly Dictionary<int, LinkHistory> historyOf = [];
    private Scheme scheme = null!;
    private Coverage coverage;

    public void Fill(int fromTti, int toTti, CancellationToken cancellation = default)
    {
        var run = RecordedRun.Of(trace);
        var changes = new Queue<ScriptedEvent.Set>(run.Scenario.Parts.Events.OfType<ScriptedEvent.Set>().OrderBy(TtiOf));
        var (settings, endTti) = (run.Scenario, Math.Min(toTti, run.EndTti));
        using var network = new StoredNetwork(trace, run.Index);
        var pool = new StoredPool(trace, run);
        TakeSettings(settings);
        for (var tti = fromTti; tti < endTti; tti++)
        {
            cancellation.ThrowIfCancellationRequested();
            var retarget = network.AdvanceTo(tti) || network.Formed.Count > 0;
            while (changes.TryPeek(out var change) && TtiOf(change) <= tti)
            {
                TakeSettings(settings = settings.After(changes.Dequeue()));
                retarget = true;
            }

            Follow(tti, network.Formed);
            var isPoolTti = pool.Holds(tti);
            var isWanted = timeline.Map.Wants(tti, isPoolTti);
            Record(tti, retarget, isPoolTti);
            if (timeline.Map.Frames.Count == 0 ? !isPoolTti || tti == endTti - 1 : !isPoolTti && tti == endTti - 1)
            {
                timeline.Map.AddLast(tti, Links(network), Cues(network));
            }
            else if (isWanted)
            {
                timeline.Map.Add(tti, Links(network), Cues(network));
            }
        }

        AddMessages(run.Index, fromTti, endTti);
        timeline.Pool = new StoredPool(trace, run).LastPeriod(fromTti, endTti);
    }

    private static IEnumerable<MapCue> Cues(StoredNetwork network) => network.Devices
        .Where(device => device is { Id: < 0, PowerMw: > 0 }).Select(cue => new MapCue(cue.Look.Tx, cue.Look.Resource));

    private IEnumerable<MapLink> Links(StoredNetwork network) => network.Devices.Where(device => device.Id >= 0).Select(Snapshot);

    private int TtiOf(ScriptedEvent change) => trace.Timing.TtisIn(change.AtMs);

    private MapLink Snapshot(StoredDevice link) => link.Look with
    {
        Outcome = !link.IsSampled ? link.Outcome
            : link.PowerMw == 0 ? DataOutcome.Silent
            : coverage.Holds(link.Sinr) ? DataOutcome.Covered : DataOutcome.BelowTarget,
    };

    private void TakeSettings(Scenario settings)
    {
        coverage = new Coverage(settings);
        scheme = settings.NewScheme(trace.IsControlled);
    }

    private void Follow(int tti, List<StoredDevice> formed)
    {
        if (formed.Count == 0)
        {
            return;
        }

        // Links whose every TTI was asked for come before all others.
        foreach (var links in formed.Where(link => !link.IsReleased).GroupBy(link => link.IsSampled).OrderBy(group => !group.Key))
        {
            timeline.Caveat ??= links.Key ? null : Coarse;
            foreach (var (link, history) in links.Zip(timeline.Follow(tti, [.. links.Select(Snapshot)]))
                .Where(pair => pair.Second is not null))
            {
                followed.Add((link, historyOf[link.Id] = history!));
            }
        }

        formed.Clear();
    }

    private void Record(int tti, bool retarget, bool isPoolTti)
    {
        followed.RemoveAll(entry => entry.Device.IsReleased);
        var closeUp = timeline.CloseUpAt(tti);
        foreach (var (link, history) in followed)
        {
            if (retarget)
            {
                history.Target = scheme.TargetAt(coverage.Target, link.Look.Tx.DistanceTo(link.Look.Rx)).Value;
            }

            var isSilent = isPoolTti || (!link.IsSampled && link.Look.State is not (LinkState.Active or LinkState.Maintaining));
            if (!link.IsSampled && !isSilent)
            {
                history.Widen(link.Extremes);
            }

            history.Add(isSilent ? 0 : link.PowerMw, link.Sinr, closeUp);
        }
    }

    private void AddMessages(int replication, int fromTti, int endTti)
    {
        var (timing, found) = (trace.Timing, new List<(LinkHistory History, LinkMessage Message)>());
        foreach (var row in trace.Database.RowsOf(TraceSchema.MessageRows, replication,
            "id, time_ms, delay_ms, every_ms, messages, kind, fate, at_rx",
            $"delay_ms IS NOT NULL AND id IN ({string.Join(',', historyOf.Keys)})"))
        {
            var (history, kind) =
                (historyOf.GetValueOrDefault(row.Int(0)) ?? throw row.Wrong(0), (MessageKind)row.Int(5, most: MessageKinds.Count - 1));
            var (sent, delay, every) = ((long)row.Tti(1, timing), row.Tti(2, timing), row.Tti(3, timing));
            var (from, to) = kind.Ends(row.Int(7) == 0 ? "tx" : "rx");
            for (var left = row.Int(4, most: TraceSchema.LongestSeries); left > 0 && sent + delay < endTti; left--, sent += every)
            {
                var end = (int)sent + delay;
                if (end >= fromTti && end < history.FormedTti + history.Ttis && timeline.CloseUpAt(end) is not null)
                {
                    found.Add((history, new LinkMessage(kind, from, to, (int)sent, end, row.Int(6) == (int)MessageFate.Lost)));
                }
            }
        }

        foreach (var (history, message) in found.OrderBy(entry => (entry.Message.EndTti, entry.Message.Kind)))
        {
            history.Add(message, timeline.CloseUpAt(message.EndTti)!);
        }
    }
}
