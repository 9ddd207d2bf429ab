using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Radio;
using static D2DEmu.Radio.Sixteen;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// Stands in for the transmitters of sixteen neighbouring slots while nothing but routine reports reaches them. A transmitter is
/// asked for its power only at a timeout, or after other code has read <see cref="Link.Tx"/>. Each mask has a bit per lane.
/// </summary>
internal sealed class TransmitterLanes(int firstSlot)
{
    // The powers are the scheme's. An overruled lane sends with its own.
    private Sixteen<float> powersMw, gains, distancesM, sinrs, thresholds, ownPowersMw;
    private Sixteen<int> reportTtis, heardAt, nextActionTtis;
    private SinrTargets targets;
    private SoftDropping? law;
    private uint inUse, dirty, looping, compensating, predicting, gating, adapting, ahead, overruled;

    // Only where some lane is compensating, predicting or adapting.
    private LinkAdaptation?[]? adaptations;
    private PowerHistory?[]? histories;
    private PredictiveLoop?[]? predictors;

    public int FirstSlot => firstSlot;

    /// <summary>The lanes whose transmitters will next be asked for their powers.</summary>
    public uint Dirty => dirty & inUse;

    /// <summary>The lanes whose reports will likely be left to their transmitters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint LikelyLeft(ref ReportBundle bundle) =>
        bundle.Sent & (dirty | ~Bits(Vector512.Equals(Vector(ref bundle.DistancesM), Vector(ref distancesM))));

    public void Add(Link link)
    {
        link.TxLanes = this;
        inUse |= 1u << (link.Slot - firstSlot);
        dirty |= 1u << (link.Slot - firstSlot);
        if (link.Route is { } route)
        {
            (adaptations ??= new LinkAdaptation?[Lanes.Count])[link.Slot - firstSlot] = route.Sidelink.Tx.Adaptation;
            adapting |= 1u << (link.Slot - firstSlot);
        }
    }

    public void Remove(Link link)
    {
        WriteBack(link.Slot - firstSlot, link.Tx);
        link.TxLanes = null;
        inUse &= ~(1u << (link.Slot - firstSlot));
        adapting &= inUse;
    }

    /// <summary>Writes a lane's state back to its transmitter, which then handles its own reports until the lane reloads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Transmitter WriteBack(int lane, Transmitter tx)
    {
        var bit = 1u << lane;
        if (((ahead | predicting) & ~dirty & bit) != 0)
        {
            tx.CatchUp(powersMw[lane]);
        }

        if ((ahead & bit) != 0)
        {
            tx.CatchUp(new Report(reportTtis[lane], gains[lane], distancesM[lane], sinrs[lane]), heardAt[lane]);
            ahead &= ~bit;
        }

        dirty |= bit;
        return tx;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PickPowers(Replication run, int now)
    {
        var asking = inUse & (dirty | Bits(Vector512.LessThanOrEqual(Vector(ref nextActionTtis), Vector512.Create(now))));
        if ((inUse & predicting & ~asking) != 0)
        {
            Predict(inUse & predicting & ~asking, now);
        }

        for (; asking != 0; asking &= asking - 1)
        {
            Ask(run, BitOperations.TrailingZeroCount(asking) & (Lanes.Count - 1), now);
        }

        var powers = run.World.Channel.Pairs.PowerMw;
        var sentMw = overruled == 0 ? Vector(ref powersMw)
            : Vector512.ConditionalSelect(Mask(overruled).AsSingle(), Vector(ref ownPowersMw), Vector(ref powersMw));
        Vector512.ConditionalSelect(Mask(inUse).AsSingle(), sentMw, powers.From(firstSlot)).CopyTo(powers, firstSlot);
        Vector(ref reportTtis).CopyTo(run.Table.ReportTtis, firstSlot);
    }

    /// <summary>
    /// Does what <see cref="Transmitter.OnReport"/> would with the reports that are routine: newer ones of an unchanged distance, to a
    /// <see cref="SoftDroppingLoop"/> or <see cref="PredictiveLoop"/>, or to a <see cref="GatedPower"/> whose threshold they do not cross.
    /// </summary>
    /// <returns>A bit for each report that is left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint OnReports(ref ReportBundle bundle, LinkTable table, int now)
    {
        if ((bundle.Sent & Dirty) != 0)
        {
            Reload(bundle.Sent & Dirty, table);
        }

        // A report for a lane's former owner is older than any that the present one has.
        var (measuredAt, sinr) = (Vector512.Create(bundle.Tti), Vector(ref bundle.Sinrs));
        var uncrossed = gating == 0 ? 0 : gating & ~Bits(Vector512.GreaterThanOrEqual(Vector(ref bundle.Gains), Vector(ref thresholds))
            ^ Vector512.GreaterThanOrEqual(Vector(ref gains), Vector(ref thresholds)));
        var taken = bundle.Sent & ~bundle.AreAged & ~dirty & (looping | predicting | uncrossed)
            & Bits(Vector512.GreaterThanOrEqual(measuredAt, Vector(ref reportTtis)))
            & Bits(Vector512.Equals(Vector(ref bundle.DistancesM), Vector(ref distancesM)));
        if (taken != 0)
        {
            var mask = Mask(taken);
            Put(mask, measuredAt, ref reportTtis);
            Put(mask, Vector512.Create(now), ref heardAt);
            Put(mask.AsSingle(), Vector(ref bundle.Gains), ref gains);
            Put(mask.AsSingle(), sinr, ref sinrs);
            ahead |= taken;
        }

        if ((taken & looping & ~compensating) != 0)
        {
            var missed = Mask(taken & looping & ~compensating).AsSingle() & targets.AreMissedBy(sinr);
            Put(missed, law!.Update(Vector(ref powersMw), targets.Values, sinr), ref powersMw);
        }

        if ((taken & (compensating | predicting | adapting)) != 0)
        {
            Adapt(taken & adapting, bundle);
            Compensate(taken & looping & compensating, ref bundle, now);
            Learn(taken & predicting, bundle, now);
        }

        return bundle.Sent & ~taken;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Compensate(uint taken, ref ReportBundle bundle, int now)
    {
        var missed = taken & Bits(targets.AreMissedBy(Vector(ref bundle.Sinrs)));
        if (missed == 0)
        {
            return;
        }

        var measuredMw = powersMw;
        for (var lanes = missed; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1);
            measuredMw[lane] = law!.Clip(histories![lane]!.PowerAt(bundle.Tti));
        }

        Put(Mask(missed).AsSingle(), law!.Update(Vector(ref measuredMw), targets.Values, Vector(ref bundle.Sinrs)), ref powersMw);
        for (var lanes = missed; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1);
            histories![lane]!.Add(now, powersMw[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Adapt(uint taken, in ReportBundle bundle)
    {
        for (; taken != 0; taken &= taken - 1)
        {
            var lane = BitOperations.TrailingZeroCount(taken) & (Lanes.Count - 1);
            adaptations![lane]!.OnSinr(bundle.Sinrs[lane], bundle.Tti);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Learn(uint taken, in ReportBundle bundle, int now)
    {
        for (; taken != 0; taken &= taken - 1)
        {
            var lane = BitOperations.TrailingZeroCount(taken) & (Lanes.Count - 1);
            predictors![lane]!.Learn(bundle.ReportIn(lane), now);
        }
    }

    /// <summary>Does <see cref="PredictiveLoop.OnTti"/> in stages, so that the processor can work on several links at once.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Predict(uint due, int now)
    {
        Sixteen<float> interferences = default, ownGains = default, needs = default;
        for (var lanes = due; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1);
            interferences[lane] = predictors![lane]!.Interference.LeaderAt(now);
            ownGains[lane] = predictors[lane]!.Gain.LeaderAt(now);
        }

        Vector(ref interferences) = Lanes.Log2(Vector(ref interferences));
        Vector(ref ownGains) = Lanes.Log2(Vector(ref ownGains));
        for (var lanes = due; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1);
            needs[lane] = predictors![lane]!.Interference.Trusted(interferences[lane]) - predictors[lane]!.Gain.Trusted(ownGains[lane]);
        }

        Vector(ref needs) = Lanes.Exp2(Vector(ref needs));
        for (var lanes = due; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1);
            powersMw[lane] = predictors![lane]!.Follow(needs[lane], now);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Ask(Replication run, int lane, int now)
    {
        var link = run.Table[firstSlot + lane];
        run.PickPower(link, now);
        Read(lane, link.Tx);
    }

    /// <summary>Most broadcasts and grants change nothing that the channel or observers know, so the transmitter is not asked.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Reload(uint lanes, LinkTable table)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1);
            var link = table[firstSlot + lane];
            if (link.Tx is { IsEstablished: true } tx && link.IsShownAs(tx))
            {
                Read(lane, tx);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Read(int lane, Transmitter tx)
    {
        var bit = 1u << lane;
        ref readonly var report = ref tx.Known.Report;
        powersMw[lane] = tx.Known.PowerMw;
        reportTtis[lane] = report.Tti;
        gains[lane] = report.Gain;
        distancesM[lane] = report.DistanceM;
        nextActionTtis[lane] = tx.NextActionTti;
        dirty &= ~bit;
        looping &= ~bit;
        compensating &= ~bit;
        predicting &= ~bit;
        gating &= ~bit;
        overruled &= ~bit;
        if (!tx.FollowsScheme)
        {
            ownPowersMw[lane] = tx.PowerMw;
            overruled |= bit;
        }

        if (tx.Control is SoftDroppingLoop loop && loop.IsRoutineFrom(report.Tti))
        {
            // Only lanes that share one law can be updated together.
            looping = (loop.Law == law ? looping : 0) | bit;
            law = loop.Law;
            targets.Set(lane, loop.Target);
            if (loop.History is not null)
            {
                (histories ??= new PowerHistory?[Lanes.Count])[lane] = loop.History;
                compensating |= bit;
            }
        }
        else if (tx.Control is PredictiveLoop predictor)
        {
            (predictors ??= new PredictiveLoop?[Lanes.Count])[lane] = predictor;
            nextActionTtis[lane] = tx.NextTimeoutTti;
            predicting |= bit;
        }
        else if (tx.Control is GatedPower gate)
        {
            thresholds[lane] = gate.Threshold;
            gating |= bit;
        }
    }
}
