using System.Runtime.InteropServices;
using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using SimSharp;

namespace D2DEmu.Emulation.Running;

/// <summary>One timed run on one layout, TTI by TTI. It measures nothing itself: observers do.</summary>
internal sealed class Replication : IWorldListener
{
    private readonly Scenario initial;
    private readonly RunObserver[] observers;
    private readonly IController? controller;
    private readonly ISignaling signaling;
    private readonly DataPlane? data;
    private readonly List<Link> asked = [];
    private readonly List<Decision> decisions = [];
    private readonly bool populated;
    private int begunTti = -1, pausedTti = int.MinValue;

    /// <param name="plan">The scenario's world.</param>
    /// <param name="index">Which replication.</param>
    /// <param name="observers">Who watches it.</param>
    /// <param name="controller">Picks the powers in place of the scheme.</param>
    /// <param name="fastPath">Whether to take the <see cref="Shortcuts"/>, which change no result.</param>
    public Replication(WorldPlan plan, int index, IEnumerable<RunObserver> observers, IController? controller = null, bool fastPath = true)
    {
        initial = plan.Scenario;
        Index = index;
        Timing = plan.Timing;
        this.observers = [.. observers];
        this.controller = controller;
        Rules = RulesOf(initial);
        Plane = new ControlPlane(Timing, message => Tell(message));
        World = new Network(plan, initial.DrawsOf(index), this);
        World.Populate();
        signaling = initial.Get(SignalingKeys.Mode) == SignalingMode.Ideal ? new IdealSignaling(this) : new ProtocolSignaling(this);
        data = initial.HasPackets() ? new DataPlane(this) : null;
        Shortcuts = fastPath && signaling is ProtocolSignaling protocol ? new Shortcuts(this, protocol) : null;
        signaling.Configure(initial);
        Shortcuts?.Configure();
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

        Clock.Start(Move());
    }

    public int Index { get; }

    /// <summary>The settings in force, with every event so far applied.</summary>
    public Scenario Scenario => Rules.Scenario;

    public DeviceRules Rules { get; private set; }

    public Timing Timing { get; }

    public Clock Clock { get; } = new();

    /// <summary>The TTI under way; between two steps, the one that comes next.</summary>
    public int Now => Clock.Now;

    public Network World { get; }

    public ControlPlane Plane { get; }

    /// <summary>Whether the TTI under way belongs to the PSCCH pool, so that links send no data in it.</summary>
    public bool IsPoolTti => Plane.Pool?.Holds(Now) == true;

    /// <summary>In the order of the world's pairs.</summary>
    public ReadOnlySpan<Link> Links => Table.InOrder;

    public LinkTable Table { get; } = new();

    public ReadOnlySpan<RunObserver> Observers => observers;

    /// <summary>Null where every node is run by itself.</summary>
    public Shortcuts? Shortcuts { get; }

    /// <summary>Events that named a device which was not there.</summary>
    public List<Warning> Warnings { get; } = [];

    /// <summary>Runs one TTI, or the rest of one that the caller has begun.</summary>
    public void Step()
    {
        if (begunTti != Now)
        {
            BeginTti();
        }

        if (controller is not null)
        {
            var links = LinksAwaitingPowers();
            CollectionsMarshal.SetCount(decisions, links.Length);
            controller.Decide(this, links, CollectionsMarshal.AsSpan(decisions));
            CommandPowers(CollectionsMarshal.AsSpan(decisions));
        }

        FinishTti();
    }

    /// <summary>The stages of a TTI that come before its powers.</summary>
    public void BeginTti()
    {
        begunTti = Now;
        Clock.OpenTti();
        World.Fade(Now);
        signaling.DeliverMessages(Now);
        data?.QueueArrivals(Now);
    }

    /// <summary>The rest of them.</summary>
    public void FinishTti()
    {
        PickPowers(Now);
        PauseForPool();
        data?.SendBlocks(Now);
        MeasureSinrs();
        signaling.SendMessages(Now);
        Clock.CloseTti();
    }

    /// <summary>Between the two halves of a TTI, the established links. With <see cref="CommandPowers"/>, the door for outside powers.</summary>
    public ReadOnlySpan<Link> LinksAwaitingPowers()
    {
        asked.Clear();
        foreach (var link in Links)
        {
            // Picking a power is what establishes a link, or times it out.
            link.Tx.PickPowerMw(Now);
            if (link.Tx.IsEstablished)
            {
                asked.Add(link);
            }
        }

        return CollectionsMarshal.AsSpan(asked);
    }

    /// <summary>Gives each of the <see cref="LinksAwaitingPowers"/> its power, and maybe its resource, in place of the scheme's.</summary>
    public void CommandPowers(ReadOnlySpan<Decision> decided)
    {
        for (var i = 0; i < asked.Count; i++)
        {
            asked[i].Tx.Overrule(decided[i], Now);
        }
    }

    /// <summary>Between the two halves of a TTI, a link's power in the one before. In one of the pool's, the power that it held.</summary>
    public float LastPowerMw(Link link) => pausedTti == Now - 1 ? link.HeldPowerMw : World.Channel.Pairs.PowerMw[link.Slot];

    /// <summary>Lets one transmitter pick its power, and shows the channel and the observers what it does.</summary>
    public void PickPower(Link link, int now)
    {
        var (tx, state, site) = (link.Tx, link.State, link.Site);
        World.Channel.Pairs.PowerMw[link.Slot] = tx.PickPowerMw(now);
        Table.ReportTtis[link.Slot] = tx.Known.Report.Tti;
        if (link.IsShownAs(tx))
        {
            return;
        }

        link.State = tx.State;
        link.Site = tx.Site;
        link.Resource = tx.Resource;
        World.Channel.Assign(link.Slot, link.Resource);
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

    /// <summary>Adds an event whose time is not past. It fires after those already scheduled for its TTI.</summary>
    public void Schedule(ScriptedEvent change) => Clock.At(Timing.TtisIn(change.AtMs), Phase.Script).AddCallback(_ => Fire(change));

    /// <summary>Asks the observers again whether they want to see messages.</summary>
    public void RenewInterest() => Plane.Interest = observers.Select(observer => observer.Interest).DefaultIfEmpty().Max();

    public void Formed(Pair pair)
    {
        // The first links wait until the CUEs are placed, since each must know its cell's M.
        if (populated)
        {
            var link = Table.Add(pair, Rules, World.CuesOf(pair.Where.Site).Count, Now);
            signaling.Formed(link);
            data?.Formed(link);
            Shortcuts?.Add(link);
            Array.ForEach(observers, observer => observer.LinkFormed(link));
        }
    }

    public void Released(Pair pair)
    {
        var link = Table.Remove(pair);
        link.TxAddress.Gone = link.RxAddress.Gone = true;
        Shortcuts?.Remove(link);
        signaling.Released(link);
        data?.Released(link);
        Array.ForEach(observers, observer => observer.LinkReleased(link));
    }

    public void Crossed(Pair pair)
    {
        var link = Table[pair.Slot];
        link.Recount();
        link.RxLanes?.Recount(link);
        Array.ForEach(observers, observer => observer.LinkCrossed(link));
    }

    private void PickPowers(int now)
    {
        if (Shortcuts is not null)
        {
            Shortcuts.PickPowers(now);
            return;
        }

        foreach (var link in Table.BySlot)
        {
            if (link is not null)
            {
                PickPower(link, now);
            }
        }
    }

    /// <summary>Transmitters keep their states and their powers through the pool's TTIs, but send nothing. CUEs go on.</summary>
    private void PauseForPool()
    {
        if (!IsPoolTti)
        {
            return;
        }

        pausedTti = Now;
        var powersMw = World.Channel.Pairs.PowerMw;
        foreach (var link in Links)
        {
            link.HeldPowerMw = powersMw[link.Slot];
            powersMw[link.Slot] = 0;
        }
    }

    private void MeasureSinrs()
    {
        World.Channel.Measure();
        data?.DecodeBlocks(Now);
        foreach (var observer in observers)
        {
            observer.TtiMeasured();
        }
    }

    private IEnumerable<Event> Move()
    {
        var stepTtis = Timing.StepTtis;
        while (true)
        {
            yield return Clock.At(Now + stepTtis, Phase.Movement);
            World.Move(Now);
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
            Warnings.Add(change.Origin.Warning("event-skipped", $"the event at {Plain.Show(change.AtMs)} ms was skipped: {obstacle}"));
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
        Rules = RulesOf(scenario);
        signaling.Configure(scenario);
        data?.Configure(scenario);
        Shortcuts?.Configure();
        foreach (var link in Links)
        {
            link.Tx.Configure(Rules, Now);
            link.Rx.Configure(Rules, Now);
        }

        World.Configure(new WorldPlan(scenario, World.Plan), Now);
    }

    private DeviceRules RulesOf(Scenario scenario) => new(controller is null ? scenario.NewScheme() : new OutsideScheme(scenario), initial);

    private void Tell(in MessageRecord message)
    {
        foreach (var observer in observers)
        {
            observer.MessageEnded(message);
        }
    }
}
