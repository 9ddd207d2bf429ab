using System.Runtime.InteropServices;

namespace D2DEmu.Studies;

/// <summary>Records each link and CUE: its name, where it is, its state, its sums per period and, if wanted, its every TTI.</summary>
internal sealed class LinkRecorder
{
    private readonly string[] stateWords = Array.ConvertAll(Enum.GetValues<LinkState>(), state => Choice.Word(state));
    private readonly List<Entry?> slots = [];
    private readonly SlotSums sums = new();
    private readonly SlotExtremes extremes = new();
    private readonly IRunView run;
    private readonly RowBatch batch;
    private readonly TraceWriter writer;
    private readonly int windowTtis;
    private int[] resources = [];
    private int periodStart, revision, sampled;
    private bool changed, afterEvent;
    private Coverage coverage;

    public LinkRecorder(IRunView run, RowBatch batch, TraceWriter writer)
    {
        (this.run, this.batch, this.writer, windowTtis) = (run, batch, writer, run.Timing.WindowTtis);
        EventFired();
        foreach (var (number, cue) in run.World.Cues.Index())
        {
            Enter(new Entry(TraceSchema.IdOfCue(number), cue.Slot, null, cue) { InCell = true }, cue.Name, "cue");
            batch[TraceSchema.StateRows].Add(run.Index, 0, TraceSchema.IdOfCue(number)).Add(WordOf(LinkState.Active))
                .Add(cue.Site, cue.Resource, 1);
        }
    }

    private double NowMs => run.Timing.MsAt(run.Now);

    public string WordOf(LinkState state) => stateWords[(int)state];

    public void EventFired() => (coverage, afterEvent) = (new Coverage(run.Scenario), true);

    public void Formed(Link link)
    {
        Enter(new Entry(link.Id, link.Slot, link, null) { CountedUpTo = run.Now }, link.Name, "link");
        Changed(link);
    }

    public void Changed(Link link)
    {
        var entry = slots[link.Slot]!;
        CountTtis(entry);
        (entry.InCell, entry.IsStale, changed) = (link.Pair.Where.InCell, true, true);
    }

    public void Released(Link link)
    {
        var entry = slots[link.Slot]!;
        AddPosition(entry);
        AddState(entry, TraceSchema.Released);
        AddSums(entry);
        (slots[link.Slot], sampled) = (null, sampled - (entry.IsSampled ? 1 : 0));
    }

    public void TtiMeasured()
    {
        var pairs = run.World.Channel.Pairs;
        sums.Record(pairs, coverage);
        extremes.Record(pairs);

        // No call tells of a new resource.
        changed |= !pairs.Resource.AsSpan().SequenceEqual(resources);
        var (placeAll, placeSampled) = (afterEvent || run.Now % windowTtis == 0, revision != run.World.Revision);
        if (changed || placeAll || sampled > 0)
        {
            foreach (var entry in CollectionsMarshal.AsSpan(slots))
            {
                if (entry is not null)
                {
                    Visit(entry, pairs, placeAll || (placeSampled && entry.IsSampled));
                }
            }
        }

        resources = changed ? [.. pairs.Resource] : resources;
        (changed, afterEvent, revision) = (false, false, run.World.Revision);
    }

    public void ClosePeriod()
    {
        foreach (var entry in slots)
        {
            if (entry is not null)
            {
                AddSums(entry);
            }
        }

        periodStart = run.Now;
    }

    /// <summary>Notes where the CUEs are at the end, as the table of links does for those.</summary>
    public void Ended()
    {
        foreach (var entry in slots.OfType<Entry>().Where(entry => entry.Cue is not null))
        {
            AddPosition(entry);
        }
    }

    private void Enter(Entry entry, string name, string role)
    {
        CollectionsMarshal.SetCount(slots, Math.Max(slots.Count, entry.Slot + 1));
        (slots[entry.Slot], entry.IsSampled) = (entry, writer.Samples(name));
        sampled += entry.IsSampled ? 1 : 0;
        sums.Open(entry.Slot);
        extremes.Open(entry.Slot);
        batch[TraceSchema.Names].Add(run.Index, entry.Id).Add(name).Add(role);
        AddPosition(entry);
    }

    private void Visit(Entry entry, RadioPairs pairs, bool place)
    {
        if (place)
        {
            AddPosition(entry);
        }

        if (changed && entry.Link is { } link && (entry.IsStale || entry.Resource != link.Resource))
        {
            AddState(entry, WordOf(link.State));
        }

        if (entry.IsSampled)
        {
            var (powerMw, sinr) = (pairs.PowerMw[entry.Slot], pairs.Sinr[entry.Slot]);
            batch[TraceSchema.SampleRows].Add(run.Index, NowMs, entry.Id, entry.InCell ? 1 : 0, powerMw,
                powerMw > 0 ? sinr : double.NaN, powerMw > 0 ? 10 * Math.Log10(sinr) : double.NaN);
        }
    }

    private void AddPosition(Entry entry)
    {
        var (tx, rx) = entry.Link is { Pair: var pair } ? (pair.TxAt, pair.RxAt) : (entry.Cue!.At, run.World.Layout.Sites[entry.Cue.Site]);
        if (entry.Ends != (tx, rx))
        {
            entry.Ends = (tx, rx);
            batch[TraceSchema.PositionRows].Add(run.Index, NowMs, entry.Id, tx.X, tx.Y, rx.X, rx.Y);
        }
    }

    private void AddState(Entry entry, string state)
    {
        (entry.Resource, entry.IsStale) = (entry.Link!.Resource, false);
        batch[TraceSchema.StateRows].Add(run.Index, NowMs, entry.Id).Add(state)
            .Add(entry.Link.Site, entry.Resource == RadioPairs.NoResource ? double.NaN : entry.Resource, entry.InCell ? 1 : 0);
    }

    private void AddSums(Entry entry)
    {
        CountTtis(entry);
        var (totals, span) = (sums.Take(entry.Slot), extremes.Take(entry.Slot));
        if (entry.Ttis > 0)
        {
            batch[TraceSchema.LinkPeriodRows].Add(run.Index, run.Timing.MsAt(periodStart), entry.Id,
                entry.Ttis, entry.InCellTtis, totals.Transmissions, totals.Covered, totals.RateBpsHz, totals.PowerMw,
                Level(span.LeastMw), Level(span.MostMw), Level(span.LeastSinr), Level(span.MostSinr), totals.SinrDb);
        }

        (entry.Ttis, entry.InCellTtis) = (0, 0);

        double Level(float ratio) => span.IsSilent ? double.NaN : Math.Round(1000 * Math.Log10(ratio));
    }

    private void CountTtis(Entry entry)
    {
        var ttis = run.Now - entry.CountedUpTo;
        (entry.Ttis, entry.InCellTtis, entry.CountedUpTo) = (entry.Ttis + ttis, entry.InCellTtis + (entry.InCell ? ttis : 0), run.Now);
    }

    /// <summary>A link or a CUE, with what was last recorded of it.</summary>
    private sealed record Entry(int Id, int Slot, Link? Link, Cue? Cue)
    {
        public (Point Tx, Point Rx)? Ends;
        public int Resource, Ttis, InCellTtis, CountedUpTo;
        public bool InCell, IsSampled, IsStale;
    }
}
