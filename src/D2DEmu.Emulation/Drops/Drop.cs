using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>One snapshot of positions and fading, in which links know their true distances and the configured density.</summary>
internal sealed class Drop
{
    private const int MostRounds = 100;

    private readonly DeviceRules rules;
    private readonly RadioPairs slots;
    private readonly CellValues values;
    private readonly Grant[] grants;
    private readonly bool[] direct;

    /// <param name="plan">From <see cref="Frozen"/>.</param>
    /// <param name="rules">Of the same scenario; for this thread only.</param>
    /// <param name="index">Which drop. It has the layout that the replication of this number starts from.</param>
    public Drop(WorldPlan plan, DeviceRules rules, long index)
    {
        World = new World(plan, plan.Scenario.DrawsOf(index));
        (this.rules, slots, values) = (rules, World.Channel.Pairs, plan.Scenario.CellValues(1));
        World.Populate();
        World.BeginTti(0);
        grants = Truth.Grants(World, [.. World.Pairs.Select(pair => pair.Where.Site)], 0);
        direct = [.. World.Pairs.Select(pair => pair.LengthM <= rules.LeaveRangeM)];
        (Targets, Updates) = (new SinrTarget[grants.Length], new int[slots.Sinr.Length]);
        for (var i = 0; i < grants.Length; i++)
        {
            World.Channel.Assign(World.Pairs[i].Slot, grants[i].Resource);
        }

        if (rules.RunsSddpc)
        {
            Iterate();
            return;
        }

        if (rules.Law is { } law)
        {
            Apply(law);
        }
        else
        {
            Centralize();
        }

        World.Channel.Measure();
    }

    /// <summary>Its channel holds the final powers and SINRs.</summary>
    public World World { get; }

    /// <summary>Under SDDPC, each pair's target.</summary>
    public SinrTarget[] Targets { get; }

    /// <summary>Under SDDPC, how often each slot changed its power.</summary>
    public int[] Updates { get; }

    /// <summary>The scenario as a drop sees it: fading stands still, and signaling is perfect.</summary>
    public static Scenario Frozen(Scenario scenario) => scenario.With(
        new Assignment(SignalingKeys.Mode, SignalingMode.Ideal, default),
        new Assignment(ChannelKeys.Fading,
            scenario.Get(ChannelKeys.Fading) == FadingKind.None ? FadingKind.None : FadingKind.Static, default));

    public LinkRow Row(int i, in SlotTotals totals) => new()
    {
        Replication = 0,
        Name = World.Pairs[i].Name,
        FormedMs = 0,
        ReleasedMs = null,
        Tx = World.Pairs[i].TxAt,
        Rx = World.Pairs[i].RxAt,
        Resource = grants[i].Resource,
        Site = grants[i].Site,
        State = !direct[i]
            ? LinkState.Cellular
            : rules.RunsSddpc ? LinkState.Maintaining : totals.Transmissions > 0 ? LinkState.Active : LinkState.Gated,
        Ttis = 1,
        InCellTtis = World.Pairs[i].Where.InCell ? 1 : 0,
        Transmissions = totals.Transmissions,
        Covered = totals.Covered,
        RateBpsHz = totals.RateBpsHz,
        PowerMw = totals.PowerMw,
    };

    private void Apply(StaticLaw law)
    {
        var thresholds = World.Layout.Sites.Select((_, site) =>
            law.Threshold(values with { DensityPerResource = values.DensityPerResource / World.CuesOf(site).Count }, true)).ToArray();
        for (var i = 0; i < grants.Length; i++)
        {
            var slot = World.Pairs[i].Slot;
            var sends = direct[i] && World.Channel.KnownGain(slot) >= thresholds[grants[i].Site];
            slots.PowerMw[slot] = sends ? (float)law.PowerMw(slots.LengthM[slot], grants[i].EnbDistanceM) : 0;
        }
    }

    private void Centralize()
    {
        var goal = new CentralGoal(rules.Scenario);
        var sharing = Enumerable.Range(0, grants.Length).Where(i => direct[i]);
        foreach (var group in sharing.GroupBy(i => (grants[i].Site, grants[i].Resource), i => World.Pairs[i].Slot))
        {
            var cue = World.CuesOf(group.Key.Site)[group.Key.Resource];
            foreach (var (slot, powerMw) in group.Zip(Truth.CentralPowers(World, cue, group, goal)))
            {
                slots.PowerMw[slot] = (float)powerMw;
            }
        }
    }

    /// <summary>Updates all links at once until none moves. One at a power limit that wants to pass it does not move.</summary>
    private void Iterate()
    {
        var (law, targets) = (rules.SoftDroppingAt(values.Target), new SinrTargets[Lanes.Blocks(slots.Count)]);
        for (var i = 0; i < grants.Length; i++)
        {
            var slot = World.Pairs[i].Slot;
            Targets[i] = rules.BandAt(values.Target, slots.LengthM[slot]);
            targets[slot / Lanes.Count].Set(Dials.LaneOf(slot), Targets[i]);
            slots.PowerMw[slot] = direct[i] ? rules.StartPowerMw(slots.LengthM[slot], grants[i].EnbDistanceM) : 0;
        }

        World.Channel.Measure();
        for (var round = 0; round < MostRounds && Update(law, targets); round++)
        {
            World.Channel.Measure();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Update(SoftDropping law, SinrTargets[] targets)
    {
        var moved = Vector512<int>.Zero;
        for (var first = 0; first < slots.Count; first += Lanes.Count)
        {
            ref var block = ref targets[first / Lanes.Count];

            // A frozen channel needs no forecast, so all that remains of the predictive rule is its margin.
            var (powerMw, sinr) = (slots.PowerMw.From(first), slots.Sinr.From(first) / rules.AimOverTarget);

            // A slot that was given no target, such as a CUE's, has zero for one.
            var acts = block.AreMissedBy(sinr) & Vector512.GreaterThan(Vector512.MinNative(powerMw, block.Values), Floats.Zero);
            var next = Vector512.ConditionalSelect(acts, law.Update(powerMw, block.Values, sinr), powerMw);
            var changed = ~Vector512.Equals(next, powerMw).AsInt32();
            next.CopyTo(slots.PowerMw, first);
            (Updates.From(first) - changed).CopyTo(Updates, first);
            moved |= changed;
        }

        return moved != Vector512<int>.Zero;
    }
}
