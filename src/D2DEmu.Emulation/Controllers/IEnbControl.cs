namespace D2DEmu;

/// <summary>
/// Your own algorithm at the eNB. Each replication or drop gets a new instance, which decides for all of its cells. Those run on several
/// threads: instances must share nothing that changes. One that is <see cref="IDisposable"/> is disposed at its end.
/// </summary>
public interface IEnbControl
{
    /// <summary>The gains that it needs, and pays for. It must be the same for every instance.</summary>
    EnbGains Gains => EnbGains.Cues;

    /// <summary>Whether it wants those gains with their fading, and not their means. It must be the same for every instance.</summary>
    bool Fading => true;

    /// <summary>
    /// Called for each cell: once in a drop, and in a run once in each report period in which the eNB has heard something.
    /// </summary>
    /// <param name="cell">All that the eNB knows.</param>
    /// <returns>What goes down to the devices as commands.</returns>
    CellDecision Decide(CellView cell);
}
