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
        (Targets, Updates) = (new SinrTarget[grants.Length], new int[grants.Length]);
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

    /// <summary>Under SDDPC, how often each pair changed its power.</summary>
    public int[] Updates { get; }

    /// <summary>The scenario as a drop sees it: fading stands still, and signaling is perfect.</summary>
    public static Scenario Frozen(Scenario scenario) => scenario.With(
        new Assignment(SignalingKeys.Mode, SignalingMode.Ideal, default),
        new Assignment(ChannelKeys.Fading, scenario.Get(ChannelKeys.Fading) == FadingKind.None ? FadingKind.None : FadingKind.Static, default));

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
        State = !direct[i] ? LinkState.Cellular : rules.RunsSddpc ? LinkState.Maintaining : totals.Transmissions > 0 ? LinkState.Active : LinkState.Gated,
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
        foreach (var group in Enumerable.Range(0, grants.Length).Where(i => direct[i]).GroupBy(i => (grants[i].Site, grants[i].Resource), i => World.Pairs[i].Slot))
        {
            foreach (var (slot, powerMw) in group.Zip(Truth.CentralPowers(World, World.CuesOf(group.Key.Site)[group.Key.Resource], group, goal)))
            {
                slots.PowerMw[slot] = (float)powerMw;
            }
        }
    }

    /// <summary>Updates all links at once until none moves. One at a power limit that wants to pass it does not move.</summary>
    private void Iterate()
    {
        var law = rules.SoftDroppingAt(values.Target);
        var slotOf = World.Pairs.Select(pair => pair.Slot).ToArray();
        for (var i = 0; i < grants.Length; i++)
        {
            Targets[i] = rules.BandAt(values.Target, slots.LengthM[slotOf[i]]);
            slots.PowerMw[slotOf[i]] = direct[i] ? rules.StartPowerMw(slots.LengthM[slotOf[i]], grants[i].EnbDistanceM) : 0;
        }

        World.Channel.Measure();
        for (var round = 0; round < MostRounds && Update(law, slotOf); round++)
        {
            World.Channel.Measure();
        }
    }

    private bool Update(SoftDropping law, int[] slotOf)
    {
        var moved = false;
        for (var i = 0; i < slotOf.Length; i++)
        {
            // A frozen channel needs no forecast, so all that remains of the predictive rule is its margin.
            var (powerMw, sinr) = (slots.PowerMw[slotOf[i]], slots.Sinr[slotOf[i]] / rules.AimOverTarget);
            if (direct[i] && Targets[i].IsMissedBy(sinr) && law.Update(powerMw, Targets[i].Value, sinr) is var next && next != powerMw)
            {
                (slots.PowerMw[slotOf[i]], moved) = (next, true);
                Updates[i]++;
            }
        }

        return moved;
    }
}
