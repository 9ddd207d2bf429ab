using System.Globalization;

namespace D2DEmu.Studies;

/// <summary>A symbol on the map.</summary>
/// <param name="Path">SVG path commands, relative to its centre.</param>
/// <param name="IsFilled">Otherwise it is an outline.</param>
internal sealed record MapMark(string Label, string Path, bool IsFilled = false);

/// <summary>The map's symbols at one size. A link's shape tells how it fares, and its colour tells its resource.</summary>
/// <param name="radius">In pixels.</param>
internal sealed class MapMarks(double radius)
{
    /// <summary>For a link without a resource, then for each resource in turn.</summary>
    public static IReadOnlyList<string> Colours { get; } =
        ["#8a9199", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255", "#332288"];

    /// <summary>The links' marks, then the CUE's and the eNB's.</summary>
    public IReadOnlyList<MapMark> All { get; } =
    [
        new("covered", Circle(radius), IsFilled: true),
        new("below target", Outline(radius, "m-1 -1l2 2m0 -2l-2 2")),
        new("silent", Circle(0.85 * radius)),
        new("establishing", Outline(1.2 * radius, "m0 -1l1 1l-1 1l-1 -1z")),
        new("cellular", Outline(1.2 * radius, "m0 1l1 -2h-2z")),
        new("CUE", Outline(1.3 * radius, "m-1 -1h2v2h-2z"), IsFilled: true),
        new("eNB", Outline(1.7 * radius, "m0 -1l1 2h-2z"), IsFilled: true),
    ];

    public MapMark Cue => All[^2];

    public MapMark Enb => All[^1];

    public static int IndexOf(in MapLink link) => link switch
    {
        { Outcome: DataOutcome.Covered } => 0,
        { Outcome: DataOutcome.BelowTarget } => 1,
        { State: LinkState.Establishing } => 3,
        { State: LinkState.Cellular } => 4,
        _ => 2,
    };

    public static string ColourOf(int resource) => Colours[resource < 0 ? 0 : 1 + (resource % (Colours.Count - 1))];

    private static string Circle(double radius) =>
        Outline(radius, "m-1 0aARC2 0aARC-2 0z").Replace("ARC", ".1 .1 0 1 0 ", StringComparison.Ordinal);

    /// <summary>Scales a path whose numbers are 0, 1 and 2.</summary>
    private static string Outline(double radius, string unit) => string.Concat(unit.Select(letter =>
        char.IsAsciiDigit(letter)
            ? ((letter - '0') * Math.Round(radius, 1)).ToString("0.#", CultureInfo.InvariantCulture)
            : letter.ToString()));
}
