using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// Shares each uplink resource in time among its CUE and the pairs that are relayed on it. A TTI goes to the sender that is ready
/// and whose last turn is longest ago.
/// </summary>
internal sealed class UplinkTurns(Replication run) : RunPart
{
    // For each resource that has had a relayed pair, its senders in the order of their last turns. Null stands for the CUE.
    private readonly Dictionary<Cue, LinkedList<Link?>> queues = [];
    private readonly Dictionary<Link, LinkedListNode<Link?>> places = [];
    private bool hasNewPaths;

    /// <inheritdoc cref="IRunView.RelayedSenders"/>
    public List<Link> Senders { get; } = [];

    public override void Changed(Link link)
    {
        var cue = link.IsRelayed ? run.World.CuesOf(link.Site)[link.Resource] : null;
        if (cue == link.Pair.Uplink?.Cue)
        {
            return;
        }

        Released(link);
        run.World.Relay(link.Pair, cue);
        if (cue is not null)
        {
            queues.TryAdd(cue, new LinkedList<Link?>([null]));
            places[link] = queues[cue].AddFirst(link);
            hasNewPaths = true;
        }
    }

    public override void Released(Link link)
    {
        if (places.Remove(link, out var place))
        {
            place.List!.Remove(place);
            Senders.Remove(link);
        }
    }

    public void GiveTurns(int now)
    {
        if (hasNewPaths)
        {
            // A pair may send in the TTI in which its grant arrives, and that TTI's gains were worked out without it.
            run.World.Fade(now);
            hasNewPaths = false;
        }

        var powersMw = run.World.Channel.Pairs.PowerMw;
        foreach (var link in Senders)
        {
            powersMw[link.Pair.Uplink!.Slot] = 0;
        }

        Senders.Clear();
        foreach (var (cue, queue) in queues)
        {
            var sender = GiveTurn(queue, cue, now);
            powersMw[cue.Slot] = sender is null ? cue.PowerMw : 0;
            if (sender is not null)
            {
                powersMw[sender.Pair.Uplink!.Slot] = sender.Pair.Uplink.PowerMw;
                Senders.Add(sender);
            }
        }
    }

    private static Link? GiveTurn(LinkedList<Link?> queue, Cue cue, int now)
    {
        for (var place = queue.First; place is not null; place = place.Next)
        {
            if (place.Value is { } link ? link.Pair.Where.InCell && link.Route?.IsReadyForTurn(now) != false : cue.Present)
            {
                queue.Remove(place);
                queue.AddLast(place);
                return place.Value;
            }
        }

        return null;
    }
}
