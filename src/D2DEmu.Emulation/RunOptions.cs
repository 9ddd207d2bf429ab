using D2DEmu.Emulation.Controllers;
using D2DEmu.Emulation.Running;

namespace D2DEmu;

/// <summary>How a scenario is run. Neither the threads nor the progress changes a result.</summary>
public sealed record RunOptions
{
    /// <summary>
    /// How many replications or drops run at once. Fewer replications than that share the rest, if their network is large. By default,
    /// one per processor.
    /// </summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told the share of the work that is done, from 0 to 1, on any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>
    /// Makes your own power control for one link, in place of the scheme's, on any thread. If it throws, or picks a
    /// power that is negative or not finite, the run ends with an <see cref="InvalidOperationException"/> that names the link.
    /// </summary>
    public Func<IPowerControl>? PowerControl
    {
        get;
        init => (field, Controller) = (value, value is null ? null : index => new PluginController(value, index, Fault));
    }

    /// <summary>
    /// Makes your own algorithm at the eNB for one replication or drop, on any thread; and one more at the outset, which is only asked
    /// what it needs. It excludes <see cref="PowerControl"/>, and its faults end the run in the same way.
    /// </summary>
    public Func<IEnbControl>? EnbControl { get; init; }

    /// <summary>
    /// False has every node handle its own messages, for a debugger or a check. The results are the same, but slower. A build whose
    /// protocol was edited never takes the fast path.
    /// </summary>
    public bool FastPath { get; init; } = true;

    /// <summary>The number of the first replication or drop, so that a long study can be done in pieces.</summary>
    internal int First { get; init; }

    /// <summary>Takes only these groups of the drops, each just as the whole series would.</summary>
    internal (int First, int Count)? Groups { get; init; }

    /// <summary>The TTI before which a replication stops early, given its number.</summary>
    internal Func<int, int>? Until { get; init; }

    /// <summary>Makes the observers of a replication, given its number, on that replication's thread.</summary>
    internal Func<int, IEnumerable<RunObserver>>? Observers { get; init; }

    /// <summary>Makes the controller of a replication, given its number, or of the batch of drops that begins with that number.</summary>
    internal Func<int, IController>? Controller { get; init; }

    /// <summary>Is shown each settled drop with its number, on any thread.</summary>
    internal Action<long, Drop>? Dropped { get; init; }

    /// <summary>Puts into the scenario what these options say of it, and makes a controller of <see cref="EnbControl"/>.</summary>
    internal (Scenario Scenario, RunOptions Options) ApplyTo(Scenario scenario)
    {
        scenario = FastPath ? scenario : scenario.WithoutFastPath();
        return EnbControl is not { } make ? (scenario, this)
            : PowerControl is not null ? throw new ArgumentException("Give either PowerControl or EnbControl.")
            : (scenario.WithOwnEnb(EnbPluginController.NeedsOf(make, Fault)),
                this with { Controller = index => new EnbPluginController(make, index, Fault) });
    }

    private static InvalidOperationException Fault(string message, Exception? cause) => new(message, cause);
}
