using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Running;

/// <summary>What observers, controllers, studies and the console may read of a replication. Nothing here moves the run on.</summary>
internal interface IRunView
{
    /// <summary>The replication's number.</summary>
    int Index { get; }

    /// <summary>The settings in force, with every event so far applied.</summary>
    Scenario Scenario { get; }

    DeviceRules Rules { get; }

    Timing Timing { get; }

    /// <summary>The TTI under way; between two steps, the one that comes next.</summary>
    int Now { get; }

    Network World { get; }

    /// <summary>In the order of the world's pairs.</summary>
    ReadOnlySpan<Link> Links { get; }

    /// <summary>By slot, the TTI of the report on which each link last picked its power.</summary>
    ReadOnlySpan<int> ReportTtis { get; }

    /// <summary>The counts of each kind of message.</summary>
    IReadOnlyList<MessageStream> Messages { get; }

    /// <summary>The relayed pairs that have a turn on the uplink in the newest TTI.</summary>
    IReadOnlyList<Link> RelayedSenders { get; }

    /// <summary>With packets, each CUE's bits, in the order of the world's CUEs. Otherwise empty.</summary>
    IReadOnlyList<Flow> CueFlows { get; }

    /// <summary>Null unless reports go through a PSCCH pool.</summary>
    PscchPool? Pool { get; }

    /// <summary>Whether links sent no data in the newest TTI that has its powers, because that TTI belonged to the pool.</summary>
    bool IsPoolTti { get; }

    /// <summary>By site, the queues of the uplink or the downlink. The sidelink has none.</summary>
    IReadOnlyList<ControlQueue> Queues(Direction direction);

    /// <summary>Between the two halves of a TTI, a link's power in the TTI before. If that was the pool's, the power that the link held.</summary>
    float LastPowerMw(Link link);
}
