namespace D2DEmu.Cli;

/// <summary>Puts what happens in a run into words. Gating, which follows the fading, and the guard ring are left out.</summary>
/// <param name="tell">Gets the simulated time in ms, and the words.</param>
internal sealed class EventLogger(Action<double, string> tell) : ResultObserver
{
    private IRunView run = null!;

    public override void Started(IRunView replication)
    {
        run = replication;
        var inCell = run.World.Pairs.Count(pair => pair.Where.InCell);
        Tell($"started with {Wording.Count(inCell, "link")}, and {run.World.Pairs.Count - inCell} more in the guard ring");
    }

    public override void EventFired(ScriptedEvent change) => Tell(change.Describe());

    public override void LinkFormed(Link link)
    {
        if (run.Now > 0)
        {
            Tell(link, "formed");
        }
    }

    public override void LinkReleased(Link link) => Tell(link, "was released");

    public override void StateChanged(Link link, LinkState before)
    {
        if (!link.Tx.IsEstablished || before is LinkState.Establishing or LinkState.Cellular)
        {
            Tell(link, $"went from {Choice.Word(before)} to {Choice.Word(link.State)}");
        }
    }

    public override void HandedOver(Link link, int fromSite) => Tell(link, $"was handed over from site {fromSite} to {link.Site}");

    public override void Ended(ReplicationResult result) => Tell(result.Failure is { } failure ? $"stopped: {failure}" : "ended");

    private void Tell(Link link, string what)
    {
        if (link.Pair.Where.InCell)
        {
            Tell($"{link.Name} {what}");
        }
    }

    private void Tell(string text) => tell(run.Timing.MsAt(run.Now), text);
}
