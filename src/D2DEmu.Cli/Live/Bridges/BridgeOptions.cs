using System.CommandLine;
using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>Bridges that are closed together.</summary>
internal sealed class OpenBridges : List<Bridge>, IDatagramSource, IDisposable
{
    public IReadOnlyCollection<string> Links => [.. this.OfType<PacketBridge>().Select(bridge => bridge.Route.Link)];

    /// <summary>The scenario in which the bridged links that have traffic get their packets from here.</summary>
    public Scenario Feed(Scenario scenario) => Links.Count > 0 ? scenario.With(scenario.Parts with { Datagrams = this }) : scenario;

    public DatagramFeed Open(string link)
    {
        var bridge = this.OfType<PacketBridge>().First(bridge => bridge.Route.Link == link);
        return _ => bridge.TakeArrivals();
    }

    public void Dispose() => ForEach(bridge => bridge.Dispose());
}

/// <summary><c>--bridge</c> and <c>--bridge-queue</c>.</summary>
internal sealed class BridgeOptions
{
    private const int DefaultQueue = 100, LongestQueue = 10_000;

    private readonly Option<string[]> routes = new("--bridge")
    {
        Description = "Carries UDP datagrams across a link. Each address is PORT, on loopback, or HOST:PORT. May be repeated.",
        HelpName = "LINK=LISTEN,FORWARD",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> queue = new("--bridge-queue")
    {
        Description = $"Datagrams that may wait at each bridge, where the link has no packets.queue. Default: {DefaultQueue}.",
        HelpName = "N",
    };

    public Option[] All => [routes, queue];

    /// <summary>Opens every bridge, or none.</summary>
    public OpenBridges Open(Invocation call, Scenario scenario, bool isRecording)
    {
        var (wanted, queueLength) = ((call.Get(routes) ?? []).Select(BridgeRoute.Parse).ToList(), QueueLength(call.Get(queue)));
        foreach (var route in wanted)
        {
            RequireLink(route, scenario);
            if (wanted.Count(other => other.Link == route.Link) > 1)
            {
                throw route.Origin.Error($"link {TomlValue.Show(route.Link)} has two bridges, which would give it twice its rate.");
            }

            if (isRecording && HasTraffic(route))
            {
                throw route.Origin.Error("this link's packets are part of the recording, and datagrams would change it. Bridge its scenario.");
            }
        }

        call.Log.Warn(call.Get(queue) is not null && wanted.Count > 0 && wanted.TrueForAll(HasTraffic)
            ? [new("idle-option", "--bridge-queue has no effect on a link with traffic: its datagrams wait in packets.queue.",
                PacketKeys.Queue)]
            : []);
        OpenBridges bridges = [];
        try
        {
            wanted.ForEach(route => bridges.Add(HasTraffic(route) ? new PacketBridge(route, LongestQueue) : new ShannonBridge(route, queueLength)));
            return bridges;
        }
        catch (BadInputException)
        {
            bridges.Dispose();
            throw;
        }

        bool HasTraffic(BridgeRoute route) => scenario.OfLink(route.Link).Get(PacketKeys.Traffic) != TrafficKind.None;
    }

    private static int QueueLength(string? text) => text is null ? DefaultQueue
        : int.TryParse(text, CultureInfo.InvariantCulture, out var length) && length is >= 1 and <= LongestQueue ? length
        : throw new Origin($"--bridge-queue {text}").Error($"give a whole number of datagrams from 1 to {LongestQueue}.");

    // A link that could be removed is one that can exist.
    private static void RequireLink(BridgeRoute route, Scenario scenario)
    {
        if (!scenario.Parts.Events.OfType<ScriptedEvent.Add>().Any(add => add.Name == route.Link))
        {
            var plan = new WorldPlan(scenario);
            new DeviceNames(plan).Check(new ScriptedEvent.Remove(0, route.Link, route.Origin), plan);
        }
    }
}
