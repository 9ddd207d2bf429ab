using System.Runtime.InteropServices;
using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;
using SimSharp;

namespace D2DEmu.Emulation.Running;

/// <summary>One timed run on one layout. A replication runs the <see cref="TtiStages"/>, and leaves all measuring to observers.</summary>
internal sealed class Replication : IRunView, IWorldListener
{
    private readonly Scenario initial;
    private readonly RunObserver[] observers;
    private readonly IController? controller;
    private readonly List<Link> asked = [];
    private readonly List<Decision> decisions = [];
    private readonly bool populated;
    private int begunTti = -1;
    private RunStoppedException? failedAtEnd;

    /// <param name="controller">A user's algorithm: at the eNB if the scenario's parts say so, and otherwise at the transmitters.</param>
    public Replication(WorldPlan plan, int index, IEnumerable<RunObserver> observers, IController? controller = null)
    {
        initial = plan.Scenario;
        Index = index;
        Timing = plan.Timing;
        this.observers = [.. observers];
        this.controller = controller;
        Rules = RulesOf(initial);
        Plane = new ControlPlane(Timing, plan.Layout.Sites.Count, message => Tell(message));
        World = new Network(plan, initial.DrawsOf(index), this);
        World.Populate(index);
        CueCommands = new CueCommands(this);
        Stages = new TtiStages(this);
        Stages.Parts.ForEach(part => part.Configure(initial));
        foreach (var observer in this.observers)
        {
            observer.InterestChanged = RenewInterest;
            observer.Started(this);
        }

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

    public Scenario Scenario => Rules.Scenario;

    public DeviceRules Rules { get; private set; }

    public Timing Timing { get; }

    public Clock Clock { get; } = new();

    public int Now => Clock.Now;

    public Network World { get; }

    public ControlPlane Plane { get; }

    public IReadOnlyList<MessageStream> Messages => Plane.Streams;

    public PscchPool? Pool => Plane.Pool;

    public bool IsPoolTti { get; private set; }

    public IReadOnlyList<Link> RelayedSenders => Stages.RelayedSenders;

    public IReadOnlyList<Flow> CueFlows => Stages.CueFlows;

    public ReadOnlySpan<int> ReportTtis => Table.ReportTtis;

    public ReadOnlySpan<Link> Links => Table.InOrder;

    public LinkTable Table { get; } = new();

    public ReadOnlySpan<RunObserver> Observers => observers;

    public TtiStages Stages { get; }

    public CueCommands CueCommands { get; }

    /// <summary>Events that named a device which was not there.</summary>
    public List<Warning> Warnings { get; } = [];

    public IReadOnlyList<ControlQueue> Queues(Direction direction) => Plane.QueuesOf(direction) ?? [];

    /// <summary>Runs one TTI, or the rest of a TTI that the caller has begun.</summary>
    public void Step()
    {
        if (begunTti != Now)
        {
            BeginTti();
        }

        if (controller is not null && initial.Parts.OwnEnb is null)
        {
            var links = LinksAwaitingPowers();
            CollectionsMarshal.SetCount(decisions, links.Length);
            controller.Decide(this, links, CollectionsMarshal.AsSpan(decisions));
            CommandPowers(CollectionsMarshal.AsSpan(decisions));
        }

        Run(Stages.FromPowers);
        Clock.CloseTti();
        if (failedAtEnd is not null)
        {
            throw failedAtEnd;
        }
    }

    /// <summary>Asks the algorithm at the eNB, be it the scheme or a user's.</summary>
    public CellDecision Decide(CellView cell) =>
        (initial.Parts.OwnEnb is null ? Rules.Central!.Decide(cell) : controller?.Decide(cell)) ?? new();

    /// <summary>
    /// The same once the TTI has been measured. If the algorithm fails, this gives null, and the run stops when the TTI is whole.
    /// </summary>
    public CellDecision? DecideAtEnd(CellView cell)
    {
        try
        {
            return failedAtEnd is null ? Decide(cell) : null;
        }
        catch (RunStoppedException stop)
        {
            failedAtEnd = stop;
            return null;
        }
    }

    /// <summary>Runs the first half of a TTI: the stages that come before its powers.</summary>
    public void BeginTti()
    {
        begunTti = Now;
        Clock.OpenTti();
        Run(Stages.BeforePowers);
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

    public float LastPowerMw(Link link) => IsPoolTti ? link.HeldPowerMw : World.Channel.Pairs.PowerMw[link.Slot];

    /// <summary>Lets one transmitter pick its power, and shows the channel and the observers what it does.</summary>
    public void PickPower(Link link, int now)
    {
        var (tx, state, site, resource) = (link.Tx, link.State, link.Site, link.Resource);
        World.Channel.Pairs.PowerMw[link.Slot] = tx.PickPowerMw(now);
        Table.ReportTtis[link.Slot] = tx.Known.Report.Tti;
        if (link.IsShownAs(tx))
        {
            return;
        }

        link.State = tx.State;
        link.Site = tx.Site;
        link.IsRelayed = tx.Switch?.RelayResource is not null;
        link.Resource = tx.Switch?.RelayResource ?? tx.OccupiedResource;
        World.Channel.Assign(link.Slot, link.IsRelayed ? RadioPairs.NoResource : link.Resource);
        foreach (var part in Stages.Parts)
        {
            part.Changed(link);
            if (link.Site != site)
            {
                part.HandedOver(link, site);
            }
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

            if (link.Resource != resource && Math.Min(link.Resource, resource) != RadioPairs.NoResource)
            {
                observer.ChangedResource(link, resource);
            }
        }
    }

    /// <summary>Adds an event whose time is not past. The event fires after any that are already scheduled for its TTI.</summary>
    public void Schedule(ScriptedEvent change) => Clock.At(Timing.TtisIn(change.AtMs), Phase.Script).AddCallback(_ => Fire(change));

    public void Formed(Pair pair)
    {
        // The first links wait until the CUEs are placed, since each must know its cell's M.
        if (populated)
        {
            var link = Table.Add(pair, Rules, World.CuesOf(pair.Where.Site).Count, Now, Stages.RouteOf);
            Stages.Parts.ForEach(part => part.Formed(link));
            Array.ForEach(observers, observer => observer.LinkFormed(link));
        }
    }

    public void Released(Pair pair)
    {
        var link = Table.Remove(pair);
        link.TxAddress.Gone = link.RxAddress.Gone = true;
        Stages.Parts.ForEach(part => part.Released(link));
        Array.ForEach(observers, observer => observer.LinkReleased(link));
    }

    public void Crossed(Pair pair)
    {
        var link = Table[pair.Slot];
        link.Recount();
        link.RxLanes?.Recount(link);
        Array.ForEach(observers, observer => observer.LinkCrossed(link));
    }

    public void PickPowers(int now)
    {
        foreach (var link in Table.BySlot)
        {
            if (link is not null)
            {
                PickPower(link, now);
            }
        }
    }

    /// <summary>Transmitters keep their states and their powers through the pool's TTIs, but send nothing. CUEs go on.</summary>
    public void PauseForPool(int now)
    {
        IsPoolTti = Pool!.Holds(now);
        if (!IsPoolTti)
        {
            return;
        }

        var powersMw = World.Channel.Pairs.PowerMw;
        foreach (var link in Links)
        {
            link.HeldPowerMw = powersMw[link.Slot];
            powersMw[link.Slot] = 0;
        }
    }

    public void ShowObservers()
    {
        foreach (var observer in observers)
        {
            observer.TtiMeasured();
        }
    }

    private void Run(Stage[] stages)
    {
        foreach (var stage in stages)
        {
            stage(Now);
        }
    }

    private void RenewInterest() => Plane.Interest = observers.Select(observer => observer.Interest).DefaultIfEmpty().Max();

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
            Configure(Scenario.After(set));
        }
        else if (Interventions.Obstacle(World, change) is { } obstacle)
        {
            Warnings.Add(change.Origin.Warning("event-skipped", $"the event at {TomlValue.Show(change.AtMs)} ms was skipped: {obstacle}"));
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
        Stages.Parts.ForEach(part => part.Configure(scenario));
        foreach (var link in Links)
        {
            link.Tx.Configure(Rules, Now);
            link.Rx.Configure(Rules, Now);
        }

        World.Configure(new WorldPlan(scenario, World.Plan), Now);
    }

    private DeviceRules RulesOf(Scenario scenario) => new(scenario.NewScheme(isControlled: controller is not null), initial);

    private void Tell(in MessageRecord message)
    {
        foreach (var observer in observers)
        {
            observer.MessageEnded(message);
        }
    }
}
