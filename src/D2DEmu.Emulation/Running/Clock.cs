using SimSharp;

namespace D2DEmu.Emulation;

/// <summary>The order of things within a TTI.</summary>
internal enum Phase
{
    Script,
    Movement,
    Arrivals,

    /// <summary>Transmitters pick their powers, the channel gives the SINRs, and devices send.</summary>
    Radio,

    /// <summary>The eNBs send what is periodic.</summary>
    Enb,
}

/// <summary>
/// SimSharp's event loop, counted in TTIs. A TTI is one tick of its clock, and a <see cref="Phase"/> is an event's priority.
/// </summary>
internal sealed class Clock
{
    private readonly DateTime origin;

    public Clock() => origin = Simulation.Now;

    public Simulation Simulation { get; } = new OrderKeepingSimulation();

    /// <summary>The TTI under way; between two, the one that comes next.</summary>
    public int Now { get; private set; }

    /// <summary>Starts a process in the TTI under way.</summary>
    public void Start(IEnumerable<Event> process) => Simulation.Process(process, priority: -1);

    /// <summary>Calls an action with the TTI, from the first on and for good.</summary>
    public void Repeat(int firstTti, int periodTtis, Phase phase, Action<int> act) =>
        Schedule(new Ticker(this, periodTtis, phase, act), firstTti, phase);

    public void Schedule(Event what, int tti, Phase phase) => Simulation.Schedule(Until(tti), what, (int)phase);

    /// <summary>For a process to wait on.</summary>
    public Event At(int tti, Phase phase) => Simulation.Timeout(Until(tti), (int)phase);

    /// <summary>Processes every event of one TTI.</summary>
    public void RunTti()
    {
        var now = origin.AddTicks(Now);
        while (Simulation.Peek() <= now)
        {
            Simulation.Step();
        }

        Now++;
    }

    /// <summary>
    /// Between two TTIs: fires the events that open the next, so that the console sees them done. The run is the same for it.
    /// </summary>
    public void RunScript()
    {
        for (var last = At(Now, Phase.Script); !last.IsProcessed;)
        {
            Simulation.Step();
        }
    }

    private TimeSpan Until(int tti) => TimeSpan.FromTicks(origin.Ticks + tti - Simulation.Now.Ticks);

    /// <summary>One event that schedules itself again. Resuming a process in every TTI would cost a twentieth of the run.</summary>
    private sealed class Ticker(Clock clock, int periodTtis, Phase phase, Action<int> act) : Event(clock.Simulation)
    {
        public override void Process()
        {
            act(clock.Now);
            clock.Schedule(this, clock.Now + periodTtis, phase);
        }
    }
}
