using SimSharp;

namespace D2DEmu.Emulation;

/// <summary>What the eNBs send: broadcasts, grants, and the commands of centralized control.</summary>
internal sealed class EnbSignaling(Replication run, Backhaul backhaul, CentralScheduler scheduler, ControlPlane plane)
{
    private readonly Clock clock = run.Clock;
    private readonly Periodic[] broadcasts =
        [.. Enumerable.Range(0, backhaul.Enbs.Count)
            .Select(site => Link.Schedule(run.World.Draws.For(Purpose.Enb).For(site), MessageKind.Broadcast))];

    private Periodic commands = Link.Schedule(run.World.Draws.For(Purpose.Enb), MessageKind.Command);
    private CentralGoal goal = null!;
    private double broadcastTtis;
    private int generation;

    /// <summary>By site, the devices that listen to it.</summary>
    public List<Device>[] Audiences { get; } = [.. backhaul.Enbs.Select(_ => new List<Device>())];

    public void Configure(Scenario scenario)
    {
        backhaul.Configure(scenario, run.Timing);
        goal = new CentralGoal(scenario);
        commands.SetPeriod(scenario.Get(SignalingKeys.ReportPeriodMs) / run.Timing.TtiMs, clock.Now);
        if (scenario.Get(SignalingKeys.BroadcastPeriodMs) / run.Timing.TtiMs is var ttis && ttis != broadcastTtis)
        {
            // The processes that wait on the old period end when they wake.
            (broadcastTtis, generation) = (ttis, generation + 1);
            for (var site = 0; site < broadcasts.Length; site++)
            {
                broadcasts[site].SetPeriod(ttis, clock.Now);
                clock.Start(Broadcast(site, generation));
            }
        }
    }

    /// <summary>Answers what the uplink brought.</summary>
    public void Answer(int now)
    {
        foreach (var link in backhaul.Awaiting)
        {
            link.AwaitsGrant = false;
            if (backhaul.Enbs[link.Site].Grant(link, now) is { } grant)
            {
                plane.Grants.Send(link.Address, grant, now);
            }
        }

        backhaul.Awaiting.Clear();
        if (run.Rules.RunsCentralized && commands.Fires(now))
        {
            SendCommands(now);
        }
    }

    private void SendCommands(int now)
    {
        foreach (var (link, command) in scheduler.Solve(goal, run.Rules.TimeoutTtis, now))
        {
            plane.Commands.Send(link, command, now);
        }
    }

    /// <summary>Tells every device of a cell the density, the gain threshold and the target.</summary>
    private IEnumerable<Event> Broadcast(int site, int own)
    {
        while (true)
        {
            yield return clock.At(Math.Max(clock.Now, broadcasts[site].Next), Phase.Enb);
            if (own != generation)
            {
                yield break;
            }

            broadcasts[site].Fires(clock.Now);
            backhaul.Forget(site, clock.Now);
            SendToAll(site, backhaul.Enbs[site].Broadcast(clock.Now));
        }
    }

    private void SendToAll(int site, Broadcast broadcast)
    {
        Audiences[site].RemoveAll(device => device.Gone && device is not CueDevice);
        foreach (var device in Audiences[site])
        {
            if (!device.Gone)
            {
                plane.Broadcasts.Send(device, broadcast, broadcast.Tti);
            }
        }
    }
}
