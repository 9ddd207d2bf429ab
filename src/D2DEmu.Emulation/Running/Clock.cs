using SimSharp;

namespace D2DEmu.Emulation.Running;

/// <summary>When an actor wakes within a TTI. The stages of <see cref="Replication"/> lie between the second and the third.</summary>
internal enum Phase
{
    Script,
    Movement,

    /// <summary>The eNBs send what is periodic.</summary>
    Enb,

    /// <summary>Control channels of finite rate send what waits, now that all of the TTI's messages are queued.</summary>
    ControlQueues,
}

/// <summary>SimSharp's event loop, counted in TTIs. A TTI is two ticks of its clock, and a <see cref="Phase"/> is a priority.</summary>
internal sealed class Clock
{
    private readonly OrderKeepingSimulation simulation = new();
    private readonly long origin;

    public Clock() => origin = simulation.Now.Ticks;

    /// <summary>The TTI under way; between two TTIs, the next.</summary>
    public int Now { get; private set; }

    /// <summary>Starts a process in the TTI under way.</summary>
    public void Start(IEnumerable<Event> process) => simulation.Process(process, priority: -1);

    /// <summary>For a process to wait on.</summary>
    public Event At(int tti, Phase phase) => simulation.Timeout(TimeSpan.FromTicks(TickOf(tti, phase) - simulation.Now.Ticks), (int)phase);

    /// <summary>Fires the TTI's scripted events and its movement.</summary>
    public void OpenTti() => RunThrough(Phase.Movement);

    /// <summary>Fires the rest of the TTI's events, and moves on to the next TTI.</summary>
    public void CloseTti()
    {
        RunThrough(Phase.ControlQueues);
        Now++;
    }

    /// <summary>
    /// Between two TTIs: fires the next TTI's scripted events early, so that the console sees them done. No result changes.
    /// </summary>
    public void RunScript()
    {
        for (var last = At(Now, Phase.Script); !last.IsProcessed;)
        {
            simulation.Step();
        }
    }

    private long TickOf(int tti, Phase phase) => origin + (2L * tti) + (phase >= Phase.Enb ? 1 : 0);

    private void RunThrough(Phase phase)
    {
        while (simulation.Peek().Ticks <= TickOf(Now, phase))
        {
            simulation.Step();
        }
    }
}
