using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>Where a listed device is.</summary>
internal abstract record Placement
{
    /// <summary>At a point, in metres from the origin.</summary>
    public sealed record Fixed(Point At) : Placement;

    /// <summary>Along waypoints of rising time. The device waits at the first waypoint, and stays at the last.</summary>
    public sealed record Route(IReadOnlyList<Waypoint> Waypoints) : Placement;

    /// <summary>Wherever a device of the mobility file is.</summary>
    public sealed record Device(string Name, Origin Origin) : Placement;
}

internal readonly record struct Waypoint(double TimeMs, Point At);

/// <summary>A <c>[[link]]</c>. Without a name in the file, the k-th is called <c>pair</c>k, from 0.</summary>
internal sealed record ListedLink(string Name, Placement Tx, Placement Rx, LogSource? GainLog = null, Origin Origin = default)
{
    /// <summary>The keys of <c>[packets]</c> in which this link differs from the others.</summary>
    public IReadOnlyList<Assignment> Packets { get; init; } = [];
}

/// <summary>
/// A <c>[[cue]]</c>, called <c>cue</c>k from 0. <c>Site</c> is its eNB's index; by default the one nearest to where it starts.
/// </summary>
internal sealed record ListedCue(Placement At, int? Site = null, Origin Origin = default);

/// <summary>An <c>[[enb]]</c>.</summary>
internal sealed record ListedEnb(Point At, Origin Origin = default);
