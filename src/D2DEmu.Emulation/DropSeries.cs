using D2DEmu.Emulation.Controllers;
using D2DEmu.Emulation.Running;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.Statistics;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>Takes many drops across threads, and pools them.</summary>
internal sealed class DropSeries
{
    // Drops are tallied in groups, which are the units of the intervals.
    public const int MostGroups = 1000;

    private const int MostBatches = 100, FewestDropsInBatch = 250;

    private readonly WorldPlan plan;
    private readonly DeviceRules rules;
    private readonly SlotSums sums = new();
    private readonly Coverage coverage;
    private readonly Fairness fairness;

    private DropSeries(WorldPlan plan, bool isControlled)
    {
        this.plan = plan;
        rules = new DeviceRules(plan.Scenario.NewScheme(isControlled), plan.Scenario);
        coverage = new Coverage(plan.Scenario);
        fairness = new Fairness(plan.Layout.Sites.Count);
    }

    /// <summary>The first drop of a group, in a series of so many drops. Groups past the series' end have the same size.</summary>
    public static long DropsBefore(int group, long count) => count * group / Math.Min(count, MostGroups);

    /// <summary>Into how many batches so many groups and drops are cut, each worth a file of a sweep or a start of a user's program.</summary>
    public static int BatchesOf(int groups, long drops) => (int)Math.Clamp(drops / FewestDropsInBatch, 1, Math.Min(groups, MostBatches));

    public static Results Run(Scenario scenario, RunOptions options, IReadOnlyList<Warning> warnings, CancellationToken cancellation)
    {
        var (plan, count) = (new WorldPlan(Drop.Frozen(scenario)), scenario.Get(RunKeys.Drops));
        var groups = (int)Math.Min(count, MostGroups);
        var (first, pieces) = options.Groups ?? (0, groups);
        var wanted = DropsBefore(first + pieces, count) - DropsBefore(first, count);
        var done = new WorkDone(wanted, options.Progress);
        var (units, histogram, cells, digest, links) =
            (new List<Tally>(), new SinrHistogram(), new CellSample(), new Digest(), new List<LinkRow>());
        var cues = new List<CueRow>();
        var paths = 0.0;
        var zeroLengths = default(ZeroLengths);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        string? failure = null;

        // A user's program may remember earlier drops, so the drops it sees must not depend on the threads. A sweep's piece is one batch.
        var batches = options.Controller is null ? pieces : options.Groups is null ? BatchesOf(pieces, wanted) : 1;
        InOrder.Run(batches, options.Threads, NewWorker, batch => batch.ForEach(Take), stop);
        var taken = (long)units.Sum(unit => unit[Counter.Ttis]);
        return new Results(Metrics.Drops, units)
        {
            Digest = digest.Hex,
            IsPartial = taken < wanted || failure is not null,
            Failure = failure,
            WarningDetails = [.. warnings, .. zeroLengths.Warnings, .. FewSamples.Warnings(taken, ofDrops: true),
                .. CutOffLoops.Warnings(Tally.Pool(units), isControlled: options.Controller is not null)],
            Basis = IntervalBasis.Drops,
            Samples = taken,
            Histogram = histogram,
            Links = links,
            Cues = cues,
            Cells = cells.Rows(plan.Layout.Sites),
            PairsPerTti = taken > 0 ? paths / taken : 0,
        };

        Func<int, List<Group>> NewWorker()
        {
            var series = new DropSeries(plan, options.Controller is not null);
            return batch =>
            {
                List<Group> filled = [];
                try
                {
                    Fill(series, first + (pieces * batch / batches), first + (pieces * (batch + 1) / batches), filled);
                }
                catch (RunStoppedException stopped)
                {
                    Interlocked.CompareExchange(ref failure, stopped.Message, null);
                    stop.Cancel();
                }

                return filled;
            };
        }

        void Fill(DropSeries series, int firstGroup, int endGroup, List<Group> filled)
        {
            var drop = DropsBefore(firstGroup, count);
            using var own = options.Controller is { } make ? new DropRounds((ObservingController)make(options.First + (int)drop)) : null;
            for (var group = firstGroup; group < endGroup; group++)
            {
                filled.Add(new Group(new RadioTally(plan.Layout.Sites.Count)));
                for (; drop < DropsBefore(group + 1, count) && !stop.IsCancellationRequested; drop++)
                {
                    var settled = series.Record(options.First + drop, filled[^1], own, keepRows: drop == 0);
                    options.Dropped?.Invoke(drop, settled);
                    done.Add(1);
                }
            }
        }

        void Take(Group group)
        {
            if (group.Tally.Network[Counter.Ttis] > 0)
            {
                units.Add(group.Tally.Network);
                histogram.Add(group.Tally.Histogram);
                cells.Add(group.Tally.Cells);
                digest.Add(group.Digest.Hex);
                links.AddRange(group.Links);
                cues.AddRange(group.Cues ?? []);
                paths += group.Paths;
                zeroLengths += group.ZeroLengths;
            }
        }
    }

    /// <summary>The row of links.csv for one of a drop's pairs.</summary>
    public static LinkRow RowOf(Drop drop, int i, in SlotTotals totals) => new()
    {
        Replication = 0,
        Name = drop.World.Pairs[i].Name,
        FormedMs = 0,
        ReleasedMs = null,
        Tx = drop.World.Pairs[i].TxAt,
        Rx = drop.World.Pairs[i].RxAt,
        Resource = drop.World.Pairs[i].Uplink?.Cue.Resource
            ?? (drop.Radio.Pairs.Resource[drop.World.Pairs[i].Slot] is var resource and not RadioPairs.NoResource ? resource : null),
        Site = drop.Grants[i].Site,
        State = drop.StateOf(drop.World.Pairs[i]),
        Ttis = 1,
        InCellTtis = drop.World.Pairs[i].Where.InCell ? 1 : 0,
        Transmissions = totals.Transmissions,
        Covered = totals.Covered,
        RateBpsHz = totals.RateBpsHz,
        PowerMw = totals.PowerMw,
        SinrDb = totals.SinrDb,
    };

    private Drop Record(long index, Group group, DropRounds? own, bool keepRows)
    {
        var drop = own is null ? new Drop(plan, rules, index)
            : plan.Scenario.Parts.OwnEnb is null ? new Drop(plan, rules, index, unsettled => own.Settle(unsettled, (int)index))
            : new Drop(plan, rules, index, decide: own.Decide);
        var (world, tally) = (drop.World, group.Tally);
        for (var slot = world.Channel.Pairs.Count - 1; slot >= 0; slot--)
        {
            sums.Open(slot);
        }

        foreach (var pair in rules.Scheme.HasOwnTargets ? world.Pairs : [])
        {
            sums.SetTarget(pair.Slot, rules.Scheme.TargetAt(coverage.Target, world.Channel.Pairs.LengthM[pair.Slot]).Low);
        }

        sums.Record(world.Channel.Pairs, coverage);
        for (var i = 0; i < world.Pairs.Count; i++)
        {
            var (pair, totals) = (world.Pairs[i], sums.Take(world.Pairs[i].Slot));
            if (pair.Where.InCell)
            {
                tally.AddLink(pair.Where.Site, totals, 1, rules.Scheme.HasOwnTargets);
                tally.Network[Counter.Updates] += drop.Updates[pair.Slot];
                tally.AddRelayed(pair, world.Channel.Pairs);
                fairness.Add(pair.Where.Site, totals.RateBpsHz);
                sums.CountInto(tally.Histogram.D2D, pair.Slot);
            }

            if (keepRows)
            {
                group.Links.Add(RowOf(drop, i, totals));
            }
        }

        foreach (var cue in world.Cues)
        {
            sums.CountInto(tally.Histogram.Cellular, cue.Slot);
        }

        List<CueRow>? cues = keepRows ? [.. world.Cues.Select(cue => CueRow.Of(0, cue))] : null;
        group.Cues ??= cues;
        tally.AddCells(world, sums, 1, cues);
        fairness.Book(tally.Network);
        tally.Network[Counter.ResourceChanges] += drop.ResourceChanges;
        tally.Network[Counter.Runs]++;
        tally.Network[Counter.CutOffDrops] += drop.IsCutOff ? 1 : 0;
        group.Digest.Add(world.Channel.Pairs);
        group.Paths += world.Channel.Paths;
        group.ZeroLengths += ZeroLengths.Of(world);
        return drop;
    }

    private sealed record Group(RadioTally Tally)
    {
        public Digest Digest { get; } = new();

        public List<LinkRow> Links { get; } = [];

        public List<CueRow>? Cues { get; set; }

        public double Paths { get; set; }

        public ZeroLengths ZeroLengths { get; set; }
    }
}
