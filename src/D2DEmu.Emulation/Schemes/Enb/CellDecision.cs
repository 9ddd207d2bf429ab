using D2DEmu.Emulation.Messages;

namespace D2DEmu;

/// <summary>
/// What the eNB decides for one cell. The lists are in the order of the <see cref="CellView"/>. A list that is null, or a null in one,
/// leaves that choice to the scenario's own rule.
/// </summary>
public sealed record CellDecision
{
    /// <summary>Each link's resource, in place of <c>cell.allocation</c>'s.</summary>
    public IReadOnlyList<int?>? Resources { get; init; }

    /// <summary>Each link's power, in place of <c>power.scheme</c>'s. Zero is silence, and P_max caps it.</summary>
    public IReadOnlyList<double?>? PowersMw { get; init; }

    /// <summary>Each CUE's power, in place of <c>cell.cue_control</c>'s, which caps it.</summary>
    public IReadOnlyList<double?>? CuePowersMw { get; init; }

    /// <summary>Whether each link is in the cellular mode, in place of <c>links.mode_selection</c>'s choice.</summary>
    public IReadOnlyList<bool?>? Cellular { get; init; }

    /// <summary>The command for the link in this place of the view.</summary>
    internal PowerCommand CommandFor(CellView cell, int link, bool isWide) => new(cell.Tti, AsSent(PowersMw?[link]))
    {
        IsWide = isWide,
        Site = cell.Site,
        Resource = Resources?[link],
        IsLeftOut = Resources is not null && Resources[link] is null && PowersMw?[link] == 0,
        IsCellular = Cellular?[link],
        GainsAgeTtis = cell.Links[link].AgeTtis,
    };

    internal PowerCommand CommandForCue(CellView cell, int resource) =>
        new(cell.Tti, AsSent(CuePowersMw?[resource])) { IsWide = true, Site = cell.Site };

    // Adding zero turns −0 into 0, which the digest would tell apart and a trace would not.
    private static float? AsSent(double? powerMw) => powerMw is { } mw ? (float)Math.Min(mw, float.MaxValue) + 0f : null;
}
