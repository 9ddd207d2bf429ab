using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Running;

/// <summary>One step of every TTI.</summary>
internal delegate void Stage(int now);

/// <summary>What a TTI consists of. The list is put together once for each replication, so a feature that is off costs nothing.</summary>
internal sealed class TtiStages
{
    private readonly List<Stage> stages = [];

    public TtiStages(Replication run)
    {
        var scenario = run.Scenario;
        Signaling signaling = Use<Signaling>(
            scenario.Get(SignalingKeys.Mode) == SignalingMode.Ideal ? new IdealSignaling(run) : new ProtocolSignaling(run));
        if (signaling is ProtocolSignaling)
        {
            Use(new RateLimits(run));
        }

        var data = scenario.HasPackets() ? Use(new DataPlane(run)) : null;
        var turns = run.Rules.Modes.Relays ? Use(new UplinkTurns(run)) : null;
        RelayedSenders = turns?.Senders ?? [];
        var uplink = data is null ? null : Use(new UplinkBlocks(run, RelayedSenders));
        CueFlows = uplink?.CueFlows ?? [];
        FastPath = signaling is ProtocolSignaling protocol && FastPathGuard.Allows(scenario) ? Use(new FastPath(run, protocol)) : null;
        RouteOf = data is null ? _ => null : data.NewRoute;

        stages.Add(run.World.Fade);
        stages.Add(signaling.DeliverMessages);
        if (data is not null)
        {
            stages.Add(uplink!.DeliverFeedback);
            stages.Add(data.QueueArrivals);
        }

        // A user's controller gives its powers here.
        var powersAt = stages.Count;
        stages.Add(FastPath is null ? run.PickPowers : FastPath.PickPowers);
        if (run.Pool is not null)
        {
            stages.Add(run.PauseForPool);
        }

        if (turns is not null)
        {
            stages.Add(turns.GiveTurns);
        }

        if (data is not null)
        {
            stages.Add(data.SendBlocks);
            stages.Add(uplink!.SendBlocks);
        }

        stages.Add(_ => run.World.Channel.Measure());
        if (data is not null)
        {
            stages.Add(data.DecodeBlocks);
            stages.Add(uplink!.DecodeBlocks);
            stages.Add(data.SettlePackets);
        }

        stages.Add(_ => run.ShowObservers());
        stages.Add(signaling.SendMessages);
        if (turns is not null && signaling is ProtocolSignaling { Backhaul: var backhaul })
        {
            stages.Add(Use(new ModeSignaling(run, backhaul)).SendRequests);
        }

        (BeforePowers, FromPowers) = ([.. stages[..powersAt]], [.. stages[powersAt..]]);
    }

    public Stage[] BeforePowers { get; }

    public Stage[] FromPowers { get; }

    public List<RunPart> Parts { get; } = [];

    /// <summary>Null where every node is run by itself.</summary>
    public FastPath? FastPath { get; }

    /// <inheritdoc cref="IRunView.RelayedSenders"/>
    public IReadOnlyList<Link> RelayedSenders { get; }

    /// <inheritdoc cref="IRunView.CueFlows"/>
    public IReadOnlyList<Flow> CueFlows { get; }

    /// <summary>Makes the route of a new link's packets, or gives null if the link has no traffic.</summary>
    public Func<Link, Route?> RouteOf { get; }

    private T Use<T>(T part)
        where T : RunPart
    {
        Parts.Add(part);
        return part;
    }
}
