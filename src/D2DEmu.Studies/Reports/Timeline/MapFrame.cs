namespace D2DEmu.Studies;

/// <summary>The network in one TTI.</summary>
internal sealed record MapFrame(int Tti, IReadOnlyList<MapLink> Links, IReadOnlyList<MapCue> Cues);

/// <summary>One link in one TTI.</summary>
/// <param name="Resource">Negative while it has none.</param>
/// <param name="InCell">False in the guard ring.</param>
internal readonly record struct MapLink(string Name, Point Tx, Point Rx, int Resource, LinkState State, bool InCell, DataOutcome Outcome)
{
    /// <summary>The eNB that serves it.</summary>
    public int Site { get; init; }

    /// <summary>A link as it was last. Whether it was covered then is known only if it had a single TTI, as in a drop.</summary>
    public static MapLink Of(LinkRow row) => new(row.Name, row.Tx, row.Rx, row.Resource ?? -1, row.State, row.InCellTtis > 0,
        row.Transmissions == 0 ? DataOutcome.Silent : row.Covered > 0 ? DataOutcome.Covered : DataOutcome.BelowTarget)
    { Site = row.Site };
}

internal readonly record struct MapCue(Point At, int Resource);

/// <summary>The SINR of a transmission is held against <c>power.target_db</c>, as in the coverage.</summary>
internal enum DataOutcome
{
    Silent,
    BelowTarget,
    Covered,
}
