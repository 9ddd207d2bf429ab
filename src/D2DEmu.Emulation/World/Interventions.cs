using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>The events that move, add and remove devices by name.</summary>
internal static class Interventions
{
    /// <summary>Why the event cannot happen in the world as it is; null if it can.</summary>
    public static string? Obstacle(Network world, ScriptedEvent change) => change switch
    {
        ScriptedEvent.Add add when Link(world, add.Name) is not null => $"there is a link {TomlValue.Show(add.Name)} already.",
        ScriptedEvent.Remove remove when Link(world, remove.Name) is null =>
            NoSuch("link", remove.Name, world.Pairs.Select(pair => pair.Name)),
        ScriptedEvent.Move move when Mover(world, move.Device) is null =>
            NoSuch("device", move.Device, world.Pairs.Select(pair => pair.Name).Concat(world.Cues.Select(cue => cue.Name))),
        _ => null,
    };

    /// <summary>Carries out an event that has no <see cref="Obstacle"/>.</summary>
    public static void Apply(Network world, ScriptedEvent change)
    {
        switch (change)
        {
            case ScriptedEvent.Add add:
                world.Add(add.Name, add.Tx, add.Rx);
                break;
            case ScriptedEvent.Remove remove:
                world.Remove(Link(world, remove.Name)!);
                break;
            case ScriptedEvent.Move move:
                Mover(world, move.Device)!(move.To);
                world.Refresh();
                break;
        }
    }

    /// <summary>The link that <c>NAME.tx</c> or <c>NAME.rx</c> is an end of; any other name as it is.</summary>
    public static string LinkOf(string device) =>
        device.EndsWith(".tx", StringComparison.Ordinal) || device.EndsWith(".rx", StringComparison.Ordinal) ? device[..^3] : device;

    private static Pair? Link(Network world, string name) => world.Pairs.FirstOrDefault(pair => pair.Name == name);

    private static string NoSuch(string what, string name, IEnumerable<string> names) =>
        $"there is no {what} {TomlValue.Show(name)} at this time.{Spelling.Hint(name, names)}";

    private static Action<Point>? Mover(Network world, string device)
    {
        if (Link(world, device) is { } whole)
        {
            return to => Stand(whole, to, to + whole.RxAt - whole.TxAt);
        }

        if (Link(world, LinkOf(device)) is { } pair)
        {
            return device.EndsWith(".tx", StringComparison.Ordinal) ? to => Stand(pair, to, pair.RxAt) : to => Stand(pair, pair.TxAt, to);
        }

        var found = world.Cues.FirstOrDefault(cue => cue.Name == device);
        return found is null ? null : to => found.Body = found.Body with { Motion = new Motion(to) };
    }

    private static void Stand(Pair pair, Point tx, Point rx) =>
        (pair.Tx, pair.Rx) = (pair.Tx with { Motion = new Motion(tx) }, pair.Rx with { Motion = new Motion(rx) });
}
