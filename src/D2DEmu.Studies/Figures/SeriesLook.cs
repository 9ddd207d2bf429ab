namespace D2DEmu.Studies;

internal enum MarkerShape
{
    Circle,
    Square,
    Triangle,
    Diamond,
    Cross,
    Plus,
    Star,
    DownTriangle,
}

/// <summary>How a series is drawn. The stock looks differ in dashes and marker as well as colour, so they survive greyscale.</summary>
/// <param name="Colour">As #rrggbb.</param>
/// <param name="Dashes">Lengths of dashes and gaps, in line widths; empty for a solid line.</param>
/// <param name="IsHollow">Whether the marker is an outline.</param>
internal sealed record SeriesLook(string Colour, IReadOnlyList<double> Dashes, MarkerShape Marker, bool IsHollow = false)
{
    // From Okabe and Ito's palette for colour-blind readers, without its yellow, and with a grey and a wine red.
    private static readonly SeriesLook[] Stock =
    [
        new("#0072b2", [], MarkerShape.Circle),
        new("#d55e00", [5, 2], MarkerShape.Square, IsHollow: true),
        new("#009e73", [1.2, 1.6], MarkerShape.Triangle),
        new("#000000", [6, 1.6, 1.2, 1.6], MarkerShape.Diamond, IsHollow: true),
        new("#cc79a7", [2.6, 2], MarkerShape.Cross),
        new("#e69f00", [9, 2], MarkerShape.DownTriangle),
        new("#56b4e9", [5, 1.4, 1.2, 1.4, 1.2, 1.4], MarkerShape.Circle, IsHollow: true),
        new("#666666", [1.2, 3.4], MarkerShape.Plus),
        new("#882255", [4, 4], MarkerShape.Star),
    ];

    /// <summary>The marker's size, as a multiple of the usual.</summary>
    public double MarkerScale { get; init; } = 1;

    /// <summary>The stock looks in turn. Past the last, they come round again with other pairings.</summary>
    public static SeriesLook At(int index)
    {
        var (round, place) = Math.DivRem(index, Stock.Length);
        return Stock[(place + round) % Stock.Length] with { Colour = Stock[place].Colour };
    }
}
