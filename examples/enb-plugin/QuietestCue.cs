using D2DEmu;

namespace EnbPlugin;

/// <summary>
/// An allocation at the eNB: each link shares with the CUE that it hears least. The powers are left to <c>power.scheme</c>.
/// </summary>
public sealed class QuietestCue : IEnbControl
{
    /// <inheritdoc/>
    public EnbGains Gains => EnbGains.Cues;

    /// <summary>Mean gains are still right when the command arrives.</summary>
    public bool Fading => false;

    /// <inheritdoc/>
    public CellDecision Decide(CellView cell) => new()
    {
        Resources = [.. cell.Links.Select(link =>
            Enumerable.Range(0, cell.Cues.Count).MinBy(resource => cell.Cues[resource].MaxPowerMw * link.FromCues[resource]))],
    };
}
