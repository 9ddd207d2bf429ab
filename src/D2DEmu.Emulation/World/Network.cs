using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>Hears of links that come, go and cross borders.</summary>
internal interface IWorldListener
{
    void Formed(Pair pair);

    /// <summary>Called while the pair still has its slot.</summary>
    void Released(Pair pair);

    /// <summary>The pair's <see cref="Pair.Where"/> has changed.</summary>
    void Crossed(Pair pair);
}

/// <summary>
/// The true world of one replication or drop: where every device is, and the channel between them. No scheme or message changes it.
/// </summary>
internal sealed class Network
{
    private readonly List<Pair> pairs = [];
    private readonly IWorldListener? listener;
    private readonly PoissonLinks poisson;
    private readonly ListedLinks listed;
    private readonly Pairing? pairing;
    private readonly Odometers odometers = new();
    private MobilityStep step;
    private bool released, hasGainLogs;
    private Cue[][] cuesOf = [];
    private Cue[] allCues = [];

    public Network(WorldPlan plan, Draws draws, IWorldListener? listener = null)
    {
        (Plan, Draws, this.listener, step) = (plan, draws, listener, plan.Step);
        Channel = new RadioChannel(plan.ChannelModel(draws), draws.For(Purpose.Channel));
        (poisson, listed) = (new PoissonLinks(this), new ListedLinks(this));
        pairing = plan.Arrivals is null ? null : new Pairing(this, plan.Movement!);
    }

    public WorldPlan Plan { get; private set; }

    public CellLayout Layout => Plan.Layout;

    public Draws Draws { get; }

    public RadioChannel Channel { get; }

    /// <summary>The pairs, in the order in which they formed.</summary>
    public IReadOnlyList<Pair> Pairs => pairs;

    public IReadOnlyList<Cue> Cues => allCues;

    public ref readonly MobilityStep Step => ref step;

    /// <summary>Rises whenever a device moves, comes or goes.</summary>
    public int Revision { get; private set; }

    /// <summary>A site's CUEs, by resource.</summary>
    public IReadOnlyList<Cue> CuesOf(int site) => cuesOf[site];

    /// <summary>The share of p0 that a CUE sends: less than 1 under fractional control, and 0 while it is absent.</summary>
    public float PowerShareOf(Cue cue) => cue.PowerMw > 0 ? cue.PowerMw / (float)Plan.CueControl.MaxPowerMw : 0;

    /// <summary>What a CUE sends without a command, which is also its most.</summary>
    public float UsualPowerMw(Cue cue) => cue.Present ? UplinkPowerMw(cue.At, cue.Site) : 0;

    /// <summary>Has a CUE send with the power that the eNB commands; null returns it to its usual power.</summary>
    public void Command(Cue cue, float? powerMw)
    {
        cue.CommandedMw = powerMw;
        Channel.Pairs.PowerMw[cue.Slot] = cue.PowerMw = SentPowerMw(cue);
    }

    /// <summary>Places the devices of TTI 0.</summary>
    /// <param name="replication">The number of the replication or drop, which picks the layout of a file.</param>
    public void Populate(long replication)
    {
        listed.Update();
        pairing?.Update();
        var start = Plan.Freeway?.Draw(Draws) ?? Plan.Layouts?.For(replication);
        if (start is null)
        {
            poisson.Populate(Draws.For(Purpose.Count));
        }
        else
        {
            poisson.Populate(start);
        }

        cuesOf = CuePlacement.Place(this, listed, start?.Cues ?? []);
        allCues = [.. cuesOf.SelectMany(cues => cues)];
        foreach (var cue in allCues)
        {
            cue.Slot = Channel.Add(cue.Body.Draws.Bits, Draws.For(Purpose.Enb).For(cue.Site).Bits, isCue: true);
            Channel.Assign(cue.Slot, cue.Resource);
            Place(cue);
        }
    }

    public void Configure(WorldPlan plan, int tti)
    {
        var before = Plan;
        (Plan, step) = (plan, plan.Step with { TimeMs = step.TimeMs });
        if (!plan.HasChannelOf(before))
        {
            Channel.Configure(plan.ChannelModel(Draws));
        }

        poisson.ChangeDensity(before.DensityPerM2, plan.DensityPerM2, tti);
        PurgeReleased();
        Revision++;
        Refresh();
    }

    /// <summary>One mobility step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int tti)
    {
        step = step with { TimeMs = Plan.Timing.MsAt(tti) };
        poisson.Age(tti);
        foreach (var pair in pairs)
        {
            pair.Tx.Motion.Advance(step);
            pair.Rx.Motion.Advance(step);
        }

        foreach (var cue in allCues)
        {
            cue.Body.Motion.Advance(step);
        }

        listed.Update();
        pairing?.Update();
        PurgeReleased();
        Refresh();
    }

    /// <summary>Gives every own path its gain in this TTI.</summary>
    public void Fade(int tti)
    {
        if (Channel.UsesTravel)
        {
            odometers.Advance(this, tti);
        }

        if (hasGainLogs)
        {
            foreach (var pair in pairs.Where(pair => pair.GainLog is not null))
            {
                var gainDb = Math.Clamp(pair.GainLog!.GainDbAt(Plan.Timing.MsAt(tti) / 1000), -300, 100);
                Channel.ImposeGain(pair.Slot, Decibels.ToRatio(gainDb));
            }
        }

        Channel.BeginTti(tti);
    }

    public void Form(Pair pair)
    {
        pair.Slot = Channel.Add(pair.Tx.Draws.Bits, pair.Rx.Draws.Bits, isCue: false);
        hasGainLogs |= pair.GainLog is not null;
        pairs.Add(pair);
        Place(pair);
        pair.Where = Layout.Locate(pair.TxAt);
        Revision++;
        listener?.Formed(pair);
    }

    /// <summary>The pair stays in <see cref="Pairs"/> until the next <see cref="PurgeReleased"/>, so that many can go in one pass.</summary>
    public void Release(Pair pair)
    {
        if (!pair.Released)
        {
            pair.Released = released = true;
            listener?.Released(pair);
            Relay(pair, null);
            Channel.Remove(pair.Slot);
            Revision++;
        }
    }

    /// <summary>Gives a pair a silent path to a CUE's eNB, on that CUE's resource; null takes the path away. Call <see cref="Fade"/> next.</summary>
    public void Relay(Pair pair, Cue? cue)
    {
        if (pair.Uplink is { } old)
        {
            Channel.Remove(old.Slot);
            pair.Uplink = null;
        }

        if (cue is not null)
        {
            pair.Uplink = new RelayPath(cue, Channel.Add(pair.Tx.Draws.Bits, Draws.For(Purpose.Enb).For(cue.Site).Bits, isCue: true));
            Channel.Assign(pair.Uplink.Slot, cue.Resource);
            Place(pair.Uplink, pair.TxAt);
            Odometers.Follow(pair, Channel.Pairs);
        }
    }

    public void Add(string name, Point tx, Point rx) => listed.Add(name, tx, rx);

    /// <summary>Takes a link away for good.</summary>
    public void Remove(Pair pair)
    {
        listed.Forget(pair);
        pairing?.Forget(pair);
        Release(pair);
        PurgeReleased();
    }

    /// <summary>Brings the channel up to date with every device's position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh()
    {
        var moved = false;
        foreach (var pair in pairs)
        {
            moved |= Place(pair);
            if (Layout.Locate(pair.TxAt) is var where && where.Differs(pair.Where))
            {
                pair.Where = where;
                listener?.Crossed(pair);
            }
        }

        foreach (var cue in allCues)
        {
            moved |= Place(cue);
        }

        if (moved)
        {
            Channel.Moved();
            Revision++;
        }
    }

    private void PurgeReleased()
    {
        if (released)
        {
            pairs.RemoveAll(pair => pair.Released);
            released = false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Place(Pair pair)
    {
        var layout = Layout;
        var way = layout.Surface.Shortest(pair.Rx.Motion.At - pair.Tx.Motion.At);
        var tx = layout.Wrap(pair.Tx.Motion.At);
        var (rx, lengthM) = (tx + way, way.Length);
        var moved = tx.X != pair.TxAt.X || tx.Y != pair.TxAt.Y || rx.X != pair.RxAt.X || rx.Y != pair.RxAt.Y;
        pair.TxAt = tx;
        pair.RxAt = rx;
        pair.LengthM = lengthM;
        Channel.Pairs.Place(pair.Slot, tx, rx, lengthM);
        if (pair.Uplink is { } uplink)
        {
            Place(uplink, tx);
        }

        return moved;
    }

    private float UplinkPowerMw(Point at, int site) => (float)(Plan.CueControl.IsFractional
        ? Plan.CueControl.PowerMw(1 / Channel.Enb.GainAt(at, Layout.Sites[site]))
        : Plan.CueControl.MaxPowerMw);

    private void Place(RelayPath uplink, Point at)
    {
        var site = uplink.Cue.Site;
        Channel.Pairs.Place(uplink.Slot, at, Layout.Sites[site], Layout.DistanceTo(site, at));
        uplink.PowerMw = UplinkPowerMw(at, site);
    }

    private float SentPowerMw(Cue cue) => Math.Min(UsualPowerMw(cue), cue.CommandedMw ?? float.MaxValue);

    private bool Place(Cue cue)
    {
        var (slots, powerMw) = (Channel.Pairs, SentPowerMw(cue));
        var moved = slots.TxX[cue.Slot] != (float)cue.At.X || slots.TxY[cue.Slot] != (float)cue.At.Y || cue.PowerMw != powerMw;
        slots.Place(cue.Slot, cue.At, Layout.Sites[cue.Site], Layout.DistanceTo(cue.Site, cue.At));
        slots.PowerMw[cue.Slot] = cue.PowerMw = powerMw;
        return moved;
    }
}
