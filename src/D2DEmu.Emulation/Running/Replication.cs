using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>One timed run on one layout, TTI by TTI. It measures nothing itself: observers do.</summary>
internal sealed class Replication : IWorldListener
{
    private readonly Scenario initial;
    private readonly RunObserver[] observers;
    private readonly ControllerFeed? controller;
    private readonly ISignaling signaling;
    private readonly bool populated;

    public Replication(WorldPlan plan, int index, IEnumerable<RunObserver> observers, IController? controller = null)
    {
        (initial, Index, Timing, this.observers) = (plan.Scenario, index, plan.Timing, [.. observers]);
        this.controller = controller is null ? null : new ControllerFeed(controller);
        Rules = new DeviceRules(initial, initial, controller is not null);
        Office = new PostOffice(Clock, Timing.WarmupTtis, message => Tell(message));
        World = new World(plan, initial.DrawsOf(index), this);
        World.Populate();
        signaling = initial.Get(SignalingKeys.Mode) == SignalingMode.Ideal ? new IdealSignaling(this) : new ProtocolSignaling(this, Office);
        signaling.Configure(initial);
        Array.ForEach(this.observers, observer => observer.Started(this));
        RenewInterest();
        populated = true;
        foreach (var pair in World.Pairs)
        {
            Formed(pair);
        }

        foreach (var change in initial.Parts.Events)
        {
            Schedule(change);
        }

        Clock.Repeat(Timing.StepTtis, Timing.StepTtis, Phase.Movement, World.Move);
        Clock.Repeat(0, 1, Phase.Radio, Transmit);
    }

    public int Index { get; }

    /// <summary>The settings in force, with every event so far applied.</summary>
    public Scenario Scenario => Rules.Scenario;

    public DeviceRules Rules { get; private set; }

    public Timing Timing { get; }

    public Clock Clock { get; } = new();

    /// <summary>The TTI under way; between two steps, the one that comes next.</summary>
    public int Now => Clock.Now;

    public World World { get; }

    public PostOffice Office { get; }

    public DeviceNames Names { get; } = new();

    /// <summary>In the order of the world's pairs.</summary>
    public ReadOnlySpan<Link> Links => Table.InOrder;

    public LinkTable Table { get; } = new();

    /// <summary>Events that named a device which was not there.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Bits of counted messages beyond their fixed sizes.</summary>
    public long ExtraBits => (signaling as ProtocolSignaling)?.GainBits ?? 0;

    /// <summary>Runs one TTI.</summary>
    public void Step() => Clock.RunTti();

    /// <summary>Adds an event whose time is not past. It fires after those already scheduled for its TTI.</summary>
    public void Schedule(ScriptedEvent change) => Clock.At(Timing.TtisIn(change.AtMs), Phase.Script).AddCallback(_ => Fire(change));

    /// <summary>Asks the observers again whether they want to see messages.</summary>
    public void RenewInterest() => Office.Interest = observers.Select(observer => observer.Interest).DefaultIfEmpty().Max();

    public void Formed(Pair pair)
    {
        // The first links wait until the CUEs are placed, since each must know its cell's M.
        if (populated)
        {
            var link = Table.Add(pair, Rules, World.CuesOf(pair.Where.Site).Count, Now);
            Names.Add(link);
            signaling.Formed(link);
            Array.ForEach(observers, observer => observer.LinkFormed(link));
        }
    }

    public void Released(Pair pair)
    {
        var link = Table.Remove(pair);
        signaling.Released(link);
        Array.ForEach(observers, observer => observer.LinkReleased(link));
    }

    public void Crossed(Pair pair)
    {
        var link = Table[pair.Slot];
        link.Recount();
        signaling.Crossed(link);
        Array.ForEach(observers, observer => observer.LinkCrossed(link));
    }

    /// <summary>Transmitters pick their powers, the channel gives the SINRs, and nodes send what they have measured.</summary>
    private void Transmit(int tti)
    {
        World.BeginTti(tti);
        signaling.BeforePowers(tti);
        controller?.Decide(Links, tti);
        PickPowers(tti);
        World.Channel.Measure();
        foreach (var observer in observers)
        {
            observer.TtiMeasured();
        }

        signaling.AfterSinrs(tti);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PickPowers(int now)
    {
        var (powers, first) = (World.Channel.Pairs.PowerMw, 0);
        foreach (var dials in Table.Dials)
        {
            var asking = dials.InUse & Sixteen.Bits(Vector512.LessThanOrEqual(Sixteen.Vector(ref dials.VisitAt), Vector512.Create(now)));
            for (; asking != 0; asking &= asking - 1)
            {
                Visit(Table[first + BitOperations.TrailingZeroCount(asking)], now);
            }

            var inUse = Sixteen.Mask(dials.InUse).AsSingle();
            Vector512.ConditionalSelect(inUse, Sixteen.Vector(ref dials.PowerMw), powers.From(first)).CopyTo(powers, first);
            first += Lanes.Count;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Visit(Link link, int now)
    {
        link.Tx.Visit(now);
        var (state, site) = (link.State, link.Site);
        (link.State, link.Site) = (link.Tx.State, link.Tx.Site);
        World.Channel.Assign(link.Slot, link.Tx.Resource);
        if (link.Site != site)
        {
            signaling.HandedOver(link, site);
        }

        foreach (var observer in observers)
        {
            if (link.State != state)
            {
                observer.StateChanged(link, state);
            }

            if (link.Site != site)
            {
                observer.HandedOver(link, site);
            }
        }
    }

    private void Fire(ScriptedEvent change)
    {
        if (change is ScriptedEvent.Set set)
        {
            Configure(Scenario.With(set.Changes));
        }
        else if (Interventions.Obstacle(World, change) is { } obstacle)
        {
            Warnings.Add(change.Origin.Error($"the event at {Plain.Show(change.AtMs)} ms was skipped: {obstacle}").Message);
            return;
        }
        else
        {
            Interventions.Apply(World, change);
        }

        Array.ForEach(observers, observer => observer.EventFired(change));
    }

    private void Configure(Scenario scenario)
    {
        Rules = new DeviceRules(scenario, initial, controller is not null);
        signaling.Configure(scenario);
        foreach (var link in Links)
        {
            link.Tx.Configure(Rules, Now);
            link.Rx.Rules = Rules;
        }

        World.Configure(new WorldPlan(scenario, World.Plan), Now);
    }

    private void Tell(in MessageRecord message)
    {
        foreach (var observer in observers)
        {
            observer.MessageEnded(message);
        }
    }
}
