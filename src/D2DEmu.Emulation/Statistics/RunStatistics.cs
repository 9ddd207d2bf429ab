using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>Tallies a replication, period by period.</summary>
internal sealed class RunStatistics : RunObserver
{
    private readonly SlotSums sums = new();
    private readonly List<LinkAccount?> accounts = [];
    private readonly List<(int Slot, Transmitter Tx)> inCell = [];
    private readonly List<(int Id, LinkRow Row)> rows = [];
    private readonly long[] stateTtis = new long[(int)LinkState.Cellular + 1];
    private readonly Tally messagesSoFar = new();
    private Replication run = null!;
    private RadioTally open = null!;
    private SoftDropping? softDropping;
    private int[] cueSlots = [];
    private float target;
    private int startTti, warmupTtis, targetsRevision = -1;
    private long reportAgeTtis;
    private double paths, inFlight;
    private bool inCellChanged;

    public override void Started(Replication replication)
    {
        (run, open, warmupTtis) = (replication, new RadioTally(replication.World.Layout.Sites.Count), replication.Timing.WarmupTtis);
        cueSlots = [.. run.World.Cues.Select(cue => cue.Slot)];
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
    }

    public override void LinkReleased(Link link)
    {
        Book(accounts[link.Slot]!);
        KeepRow(accounts[link.Slot]!);
        (accounts[link.Slot], inCellChanged) = (null, true);
        Count(link, Counter.LinksReleased, 1);
    }

    public override void LinkCrossed(Link link)
    {
        var account = accounts[link.Slot]!;
        Book(account);
        if (account.Where.InCell != link.Pair.Where.InCell)
        {
            sums.EndOutage(link.Slot);
            inCellChanged = true;
        }

        account.Where = link.Pair.Where;
    }

    public override void StateChanged(Link link, LinkState before)
    {
        if (before is LinkState.Establishing or LinkState.Cellular && link.Tx.IsEstablished)
        {
            Count(link, Counter.Establishments, 1);
            Count(link, Counter.EstablishmentMs, run.Timing.MsAt(run.Now - link.Tx.EstablishingSince));
        }
    }

    public override void HandedOver(Link link, int fromSite) => Count(link, Counter.Handovers, 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void TtiMeasured()
    {
        if (inCellChanged || targetsRevision != run.World.Revision)
        {
            Refresh();
        }

        sums.Record(run.World.Channel.Pairs, target);
        paths += run.World.Channel.Paths;
        var (now, histogram, ageTtis) = (run.Now, open.Histogram, 0L);
        foreach (var (slot, tx) in CollectionsMarshal.AsSpan(inCell))
        {
            sums.CountInto(histogram.D2D, slot);
            stateTtis[(int)tx.State]++;
            ageTtis += tx.IsEstablished ? now - tx.Known.Report.Tti : 0;
        }

        reportAgeTtis += ageTtis;
        foreach (var slot in cueSlots)
        {
            sums.CountInto(histogram.Cellular, slot);
        }
    }

    /// <summary>Ends the period between two steps.</summary>
    public Period Close()
    {
        var (ttis, tally) = (run.Now - startTti, open.Network);
        BookAll();
        open.AddCells(run.World, sums, ttis);
        (tally[Counter.Runs], tally[Counter.TimeMs]) = (1, run.Timing.MsAt(ttis));
        tally[Counter.ReportAgeMs] = reportAgeTtis * run.Timing.TtiMs;
        tally[Counter.ReportTtis] = stateTtis[(int)LinkState.Active] + stateTtis[(int)LinkState.Gated] + stateTtis[(int)LinkState.Maintaining];
        tally[Counter.OutageMs] = (tally[Counter.LinkTtis] - tally[Counter.Covered]) * run.Timing.TtiMs;
        for (var state = 0; state < stateTtis.Length; state++)
        {
            tally[Tally.TtisIn((LinkState)state)] = stateTtis[state];
        }

        BookMessages(tally);
        var period = new Period(startTti, ttis, tally, open.Histogram, open.Cells) { Paths = paths };
        (open, startTti, reportAgeTtis, paths) = (new RadioTally(run.World.Layout.Sites.Count), run.Now, 0, 0);
        Array.Clear(stateTtis);
        if (run.Now == warmupTtis)
        {
            inFlight = 0;
            inCell.ForEach(link => sums.EndOutage(link.Slot));
        }

        return period;
    }

    /// <summary>Every link that has existed, in the order of forming. Call it once, after the last period.</summary>
    public List<LinkRow> LinkRows()
    {
        accounts.OfType<LinkAccount>().ToList().ForEach(KeepRow);
        return [.. rows.OrderBy(entry => entry.Id).Select(entry => entry.Row)];
    }

    private void Count(Link link, Counter counter, double amount) => open.Network[counter] += link.Pair.Where.InCell ? amount : 0;

    private void KeepRow(LinkAccount account)
    {
        if (account.Link.Id < Limits.LinkRows)
        {
            rows.Add((account.Link.Id, account.Row(run)));
        }
    }

    private void TakeSettings()
    {
        var ratio = Decibels.ToRatio(run.Scenario.Get(PowerKeys.TargetDb));
        (target, softDropping, targetsRevision) = ((float)ratio, run.Rules.RunsSddpc ? run.Rules.SoftDroppingAt(ratio) : null, -1);
        accounts.ForEach(account => account?.TargetLengthM = float.NaN);
    }

    private void Refresh()
    {
        if (inCellChanged)
        {
            inCell.Clear();
            inCell.AddRange(accounts.OfType<LinkAccount>().Where(account => account.Where.InCell).Select(account => (account.Link.Slot, account.Link.Tx)));
        }

        (inCellChanged, targetsRevision) = (false, run.World.Revision);
        var lengths = run.World.Channel.Pairs.LengthM;
        foreach (var (slot, _) in softDropping is null ? [] : CollectionsMarshal.AsSpan(inCell))
        {
            if (accounts[slot]!.TargetLengthM != lengths[slot])
            {
                accounts[slot]!.TargetLengthM = lengths[slot];
                sums.SetTarget(slot, softDropping!.TargetAt(lengths[slot]).Low);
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
            open.AddLink(account.Where.Site, totals, ttis, softDropping is not null);
            open.Network[Counter.Outages] += totals.Outages;
        }
    }

    private void BookMessages(Tally tally)
    {
        tally[Counter.ControlBits] = Growth(Counter.ControlBits, run.ExtraBits);
        foreach (var mail in run.Office.Mails)
        {
            var sent = tally[Tally.Sent(mail.Kind)] = Growth(Tally.Sent(mail.Kind), mail.Sent);
            var delivered = tally[Tally.Delivered(mail.Kind)] = Growth(Tally.Delivered(mail.Kind), mail.Delivered);
            var lost = tally[Tally.Lost(mail.Kind)] = Growth(Tally.Lost(mail.Kind), mail.Lost);
            inFlight += sent - delivered - lost;
            tally[Counter.ControlBits] += sent * MessageBits.Of(mail.Kind);
        }

        tally[Counter.MessagesInFlight] = inFlight;
    }

    private double Growth(Counter counter, long total)
    {
        var growth = total - messagesSoFar[counter];
        messagesSoFar[counter] = total;
        return growth;
    }
}
