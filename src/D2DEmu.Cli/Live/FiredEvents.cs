namespace D2DEmu.Cli;

/// <summary>The events that have taken effect since the run last started, scripted or typed.</summary>
internal sealed class FiredEvents : RunObserver
{
    private readonly List<(int Tti, ScriptedEvent Change)> fired = [];
    private IRunView run = null!;

    public IReadOnlyList<(int Tti, ScriptedEvent Change)> All => fired;

    /// <summary>Whether the world has changed since the last TTI was measured.</summary>
    public bool AreAheadOfChannel => fired.Count > 0 && fired[^1].Tti == run.Now;

    public override void Started(IRunView replication)
    {
        run = replication;
        fired.Clear();
    }

    public override void EventFired(ScriptedEvent change) => fired.Add((run.Now, change));
}
