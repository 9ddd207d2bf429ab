using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Running;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Tallies a replication, period by period.</summary>
internal sealed class RunStatistics : RunObserver
{
    private readonly SlotSums sums = new();
    private readonly List<LinkAccount?> accounts = [];
    private readonly List<(int Id, LinkRow Row)> rows = [];
    private readonly StateCensus census = new();
    private readonly MessageLedger messages = new();
    private IRunView run = null!;
    private RadioTally open = null!;
    private SwitchLedger switches = null!;
    private Scheme scheme = null!;
    private int[] cueSlots = [], inCell = [];
    private CueRow[] cueRows = [];
    private Coverage coverage;
    private int startTti, warmupTtis, targetsRevision = -1;
    private double paths;
    private bool inCellChanged;

    // Of links that were silent for the pool alone, and in no outage.
    private long pausedTtis;

    public override void Started(IRunView replication)
    {
        (run, open, warmupTtis) = (replication, new RadioTally(replication.World.Layout.Sites.Count), replication.Timing.WarmupTtis);
        switches = new SwitchLedger(run);
        cueSlots = [.. run.World.Cues.Select(cue => cue.Slot)];
        cueRows = [.. run.World.Cues.Select(cue => CueRow.Of(run.Index, cue))];
        Array.ForEach(cueSlots, sums.Open);
        TakeSettings();
    }

    public override void EventFired(ScriptedEvent change)
    {
        BookAll();
        TakeSettings();
    }

    public override void LinkFormed(Link link)
    {
        CollectionsMarshal.SetCount(accounts, Math.Max(accounts.Count, link.Slot + 1));
        (accounts[link.Slot], inCellChanged) = (new LinkAccount(link), true);
        sums.Open(link.Slot);
        Count(link, Counter.LinksFormed, 1);
        Recount(link, null, link.Pair.Where.InCell ? link.State : null);
    }

    public override void LinkReleased(Link link)
    {
        Book(accounts[link.Slot]!);
        KeepRow(accounts[link.Slot]!);
        (accounts[link.Slot], inCellChanged) = (null, true);
        Count(link, Counter.LinksReleased, 1);
        Recount(link, link.Pair.Where.InCell ? link.State : null, null);
    }

    public override void LinkCrossed(Link link)
    {
        var account = accounts[link.Slot]!;
        Book(account);
        if (account.Where.InCell != link.Pair.Where.InCell)
        {
            Recount(link, account.Where.InCell ? link.State : null, account.Where.InCell ? null : link.State);
            inCellChanged = true;
        }

        account.Where = link.Pair.Where;
    }

    public override void StateChanged(Link link, LinkState before)
    {
        if (link.Pair.Where.InCell)
        {
            Recount(link, before, link.State);
        }

        if (!before.IsEstablished() && link.State.IsEstablished())
        {
            Count(link, Counter.Establishments, 1);
            Count(link, Counter.EstablishmentMs, run.Timing.MsAt(run.Now - link.Tx.EstablishingSince));
        }

        // Of the links that formed in the warm-up only the slowest would be seen, and a warm start takes no time.
        var account = accounts[link.Slot]!;
        var isWarm = run.Now == 0 && run.Scenario.Get(SignalingKeys.Start) == SignalingStart.Warm
            && run.Scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol;
        if (account.IsNew && link.State.IsEstablished() && !isWarm && (link.FormedTti >= warmupTtis || run.Now < warmupTtis))
        {
            Count(link, Counter.Setups, 1);
            Count(link, Counter.SetupMs, run.Timing.MsAt(run.Now - link.FormedTti));
        }

        if (!account.IsNew)
        {
            switches.OnState(link, before, open.Network);
        }

        account.IsNew = false;
    }

    public override void HandedOver(Link link, int fromSite) => Count(link, Counter.Handovers, 1);

    public override void ChangedResource(Link link, int fromResource) => Count(link, Counter.ResourceChanges, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void TtiMeasured()
    {
        var (world, isPoolTti, relayed) = (run.World, run.IsPoolTti, run.RelayedSenders);
        if (inCellChanged || targetsRevision != world.Revision)
        {
            Refresh();
        }

        sums.Record(world.Channel.Pairs, coverage, isPoolTti);
        pausedTtis += isPoolTti ? inCell.Length - sums.CountInOutage(inCell) : 0;
        paths += world.Channel.Paths;
        census.Record(run.ReportTtis, run.Now);
        if (run.Rules.SendsGains)
        {
            messages.RecordCommands(run);
        }

        sums.CountInto(open.Histogram.D2D, inCell);
        sums.CountInto(open.Histogram.Cellular, cueSlots);
        switches.OnTti(open.Network);
        for (var i = relayed.Count - 1; i >= 0; i--)
        {
            open.AddRelayed(relayed[i].Pair, world.Channel.Pairs);
        }
    }

    /// <summary>Ends the period between two steps.</summary>
    public Period Close()
    {
        var (ttis, tally) = (run.Now - startTti, open.Network);
        BookAll();
        open.AddCells(run.World, sums, ttis, startTti >= warmupTtis ? cueRows : null);
        (tally[Counter.Runs], tally[Counter.TimeMs]) = (1, run.Timing.MsAt(ttis));
        tally[Counter.OutageMs] = (tally[Counter.LinkTtis] - tally[Counter.Covered] - pausedTtis) * run.Timing.TtiMs;
        pausedTtis = 0;
        census.Book(tally, run.Timing.TtiMs);
        messages.Book(run, tally);
        var period = new Period(startTti, ttis, tally, open.Histogram, open.Cells) { Paths = paths };
        (open, startTti, paths) = (new RadioTally(run.World.Layout.Sites.Count), run.Now, 0);
        if (run.Now == warmupTtis)
        {
            messages.EndWarmup();
        }

        return period;
    }

    /// <summary>Every link that has existed, in the order of forming. Call this once, after the last period.</summary>
    public List<LinkRow> LinkRows()
    {
        accounts.OfType<LinkAccount>().ToList().ForEach(KeepRow);
        return [.. rows.OrderBy(entry => entry.Id).Select(entry => entry.Row)];
    }

    public List<CueRow> CueRows() => [.. cueRows.Zip(run.World.Cues, (row, cue) => row with { At = cue.At })];

    private void Count(Link link, Counter counter, double amount) => open.Network[counter] += link.Pair.Where.InCell ? amount : 0;

    /// <summary>Null stands for being outside the cell, or not there at all.</summary>
    private void Recount(Link link, LinkState? before, LinkState? after)
    {
        if (before is { } left)
        {
            census.Leave(link.Slot, left);
        }

        if (after is { } entered)
        {
            census.Enter(link.Slot, entered);
        }
    }

    private void KeepRow(LinkAccount account)
    {
        if (account.Link.Id < Limits.LinkRows)
        {
            rows.Add((account.Link.Id, account.Row(run)));
        }
    }

    private void TakeSettings()
    {
        coverage = new Coverage(run.Scenario);
        scheme = run.Rules.Scheme;
        targetsRevision = -1;
        accounts.ForEach(account => account?.TargetLengthM = float.NaN);
    }

    private void Refresh()
    {
        if (inCellChanged)
        {
            inCell = [.. accounts.OfType<LinkAccount>().Where(account => account.Where.InCell).Select(account => account.Link.Slot)];
        }

        (inCellChanged, targetsRevision) = (false, run.World.Revision);
        var lengths = run.World.Channel.Pairs.LengthM;
        foreach (var slot in scheme.HasOwnTargets ? inCell : [])
        {
            if (accounts[slot]!.TargetLengthM != lengths[slot])
            {
                accounts[slot]!.TargetLengthM = lengths[slot];
                sums.SetTarget(slot, scheme.TargetAt(coverage.Target, lengths[slot]).Low);
            }
        }
    }

    private void BookAll()
    {
        foreach (var account in accounts)
        {
            if (account is not null)
            {
                Book(account);
            }
        }
    }

    private void Book(LinkAccount account)
    {
        var (totals, ttis) = (sums.Take(account.Link.Slot), run.Now - account.BookedUpTo);
        if (account.BookedUpTo >= warmupTtis)
        {
            account.Add(totals, ttis);
        }

        account.BookedUpTo = run.Now;
        if (account.Where.InCell)
        {
            open.AddLink(account.Where.Site, totals, ttis, scheme.HasOwnTargets);
            open.Network[Counter.Outages] += totals.Outages;
        }
    }
}
