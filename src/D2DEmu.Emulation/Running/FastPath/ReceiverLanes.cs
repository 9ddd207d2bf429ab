using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Radio;
using static D2DEmu.Radio.Sixteen;

namespace D2DEmu.Emulation.Running;

/// <summary>What <see cref="ReceiverLanes"/> needs of the rules in every TTI.</summary>
internal readonly struct ReportSettings(DeviceRules rules)
{
    public (int Whole, uint Fraction) Period { get; } = ReportSchedule.Split(rules.ReportPeriodTtis);

    public bool KnowsDistance { get; } = rules.KnowsDistance;

    public bool SkipsReports { get; } = rules.SkipsReports;

    public int QuietTtis { get; } = rules.QuietTtis;
}

/// <summary>
/// Does <see cref="Receiver.IsReportDue"/> and <see cref="Receiver.Sends"/> for sixteen neighbouring slots. Each mask has a bit per lane.
/// </summary>
internal sealed class ReceiverLanes(TransmitterLanes transmitters)
{
    private readonly int firstSlot = transmitters.FirstSlot;
    private Sixteen<int> nextTtis, reportedAt;
    private Sixteen<uint> nextFractions;
    private Sixteen<float> estimatesM, bandFromM, lows, highs;
    private Sixteen<Receiver?> receivers;
    private Recipients recipients = new(transmitters, default);
    private uint dirty, synchronised, counted, withPackets;
    private HarqReceiver?[]? harqs;

    public void Add(Link link)
    {
        var (lane, links) = (link.Slot - firstSlot, recipients.Links);
        links[lane] = link;
        recipients = new Recipients(transmitters, links);
        receivers[lane] = link.Rx;
        link.RxLanes = this;
        dirty |= 1u << lane;
        Recount(link);
        if (link.Route is { } route)
        {
            (harqs ??= new HarqReceiver?[Lanes.Count])[lane] = route.Sidelink.Rx;
            withPackets |= 1u << lane;
        }
    }

    public void Remove(Link link)
    {
        var lane = link.Slot - firstSlot;
        link.RxLanes = null;
        receivers[lane] = null;
        dirty &= ~(1u << lane);
        synchronised &= ~(1u << lane);
        withPackets &= ~(1u << lane);
    }

    public void Recount(Link link) =>
        counted = link.TxAddress.Counted ? counted | (1u << (link.Slot - firstSlot)) : counted & ~(1u << (link.Slot - firstSlot));

    /// <summary>Asks the processor for the receivers that are about to be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchDirty()
    {
        for (var lanes = dirty; lanes != 0; lanes &= lanes - 1)
        {
            Prefetch.Fields(receivers[BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1)], 2);
        }
    }

    /// <summary>Writes a lane's state back to its receiver. The lane reloads the receiver before the next reports.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Receiver WriteBack(int lane, Receiver rx)
    {
        if ((dirty & (1u << lane)) == 0)
        {
            dirty |= 1u << lane;
            rx.Schedule = new ReportSchedule { NextTti = nextTtis[lane], NextFraction = nextFractions[lane], ReportedAt = reportedAt[lane] };
        }

        return rx;
    }

    /// <param name="oneByOne">Measures each report, if reports are more than the channel's gain and SINR.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SendReports(in ReportSettings settings, RadioPairs pairs, ProtocolSignaling? oneByOne, BundledReports medium, int now)
    {
        var owesFirst = dirty == 0 ? 0 : ReloadDirty();
        var due = (Tick(settings.Period, now) & synchronised) | owesFirst;
        if (due == 0)
        {
            return;
        }

        // The bundle is filled where it will travel, since copying it would cost as much as all the rest.
        ref var bundle = ref medium.Blank(now);
        bundle.Recipients = recipients;
        bundle.Tti = now;
        bundle.Counted = counted;
        bundle.AreAged = 0;
        Vector(ref bundle.DistancesM) = settings.KnowsDistance ? pairs.LengthM.From(firstSlot) : Vector(ref estimatesM);
        Vector(ref bundle.Gains) = pairs.Gain.From(firstSlot);
        Vector(ref bundle.Sinrs) = Vector512.ConditionalSelect(
            Vector512.GreaterThan(pairs.PowerMw.From(firstSlot), Floats.Zero), pairs.Sinr.From(firstSlot), Lanes.All(float.NaN));
        if (oneByOne is not null)
        {
            Measure(oneByOne, due, ref bundle);
        }
        else if ((due & withPackets) != 0)
        {
            TakeUnreportedSinrs(due & withPackets, ref bundle);
        }

        var skippable = settings.SkipsReports ? due & ~withPackets : 0;
        bundle.Sent = skippable == 0 ? due : due & ~(skippable & Skipped(skippable, ref bundle, settings.QuietTtis));
        Put(Mask(bundle.Sent), Vector512.Create(now), ref reportedAt);
        medium.Send(bundle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Tick((int Whole, uint Fraction) period, int now)
    {
        var due = Vector512.LessThanOrEqual(Vector(ref nextTtis), Vector512.Create(now));
        var fractions = Vector(ref nextFractions) + (Vector512.Create(period.Fraction) & due.AsUInt32());
        var carry = Vector512.LessThan(fractions, Vector(ref nextFractions)).AsInt32();
        Vector(ref nextTtis) += (Vector512.Create(period.Whole) & due) - carry;
        Vector(ref nextFractions) = fractions;
        return Bits(due);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Skipped(uint due, ref ReportBundle bundle, int quietTtis)
    {
        if ((due & ~Bits(Vector512.Equals(Vector(ref bundle.DistancesM), Vector(ref bandFromM)))) is var moved and not 0)
        {
            RenewBands(moved, bundle);
        }

        var sinrs = Vector(ref bundle.Sinrs);
        return Bits(Vector512.GreaterThanOrEqual(sinrs, Vector(ref lows)))
            & Bits(Vector512.LessThanOrEqual(sinrs, Vector(ref highs)))
            & Bits(Vector512.GreaterThan(Vector(ref reportedAt), Vector512.Create(bundle.Tti - quietTtis)));
    }

    /// <returns>The lanes that owe their first report.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private uint ReloadDirty()
    {
        var owesFirst = 0u;
        for (; dirty != 0; dirty &= dirty - 1)
        {
            var lane = BitOperations.TrailingZeroCount(dirty) & (Lanes.Count - 1);
            var rx = receivers[lane]!;
            nextTtis[lane] = rx.Schedule.NextTti;
            nextFractions[lane] = rx.Schedule.NextFraction;
            reportedAt[lane] = rx.Schedule.ReportedAt;
            estimatesM[lane] = rx.EstimateM ?? 0;
            (bandFromM[lane], (_, lows[lane], highs[lane])) = rx.Quiet;
            synchronised |= rx.EstimateM is null ? 0 : 1u << lane;
            owesFirst |= rx.Schedule.OwesFirst ? 1u << lane : 0;
        }

        return owesFirst;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RenewBands(uint moved, in ReportBundle bundle)
    {
        for (; moved != 0; moved &= moved - 1)
        {
            var lane = BitOperations.TrailingZeroCount(moved) & (Lanes.Count - 1);
            bandFromM[lane] = bundle.DistancesM[lane];
            (_, lows[lane], highs[lane]) = receivers[lane]!.QuietBand(bundle.DistancesM[lane]);
        }
    }

    /// <summary>A link that has sent in this TTI has its newest SINR in the bundle already.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void TakeUnreportedSinrs(uint due, ref ReportBundle bundle)
    {
        for (; due != 0; due &= due - 1)
        {
            var lane = BitOperations.TrailingZeroCount(due) & (Lanes.Count - 1);
            if (float.IsNaN(bundle.Sinrs[lane]))
            {
                bundle.Put(lane, harqs![lane]!.WithUnreportedSinr(bundle.ReportIn(lane)));
            }
            else
            {
                harqs![lane]!.MarkReported();
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Measure(ProtocolSignaling signaling, uint due, ref ReportBundle bundle)
    {
        for (; due != 0; due &= due - 1)
        {
            var lane = BitOperations.TrailingZeroCount(due);
            bundle.Put(lane, signaling.Measure(recipients.Links[lane]!, bundle.Tti));
        }

        // Measuring only reads a receiver, so the lanes still hold the newest of everything.
        dirty = 0;
    }
}
