namespace D2DEmu.Radio;

/// <summary>Rings of hexagonal cells around the origin. As a region, its opposite edges are joined.</summary>
internal sealed class HexagonalGrid : Region
{
    private readonly int rings;
    private readonly double spacingM, innerRadiusM;
    private readonly Hexagon cell;
    private readonly int[,] indexAt;
    private readonly List<Point> centres = [];

    /// <param name="rings">Rings around the middle cell.</param>
    /// <param name="radiusM">From a cell's centre to a corner.</param>
    public HexagonalGrid(int rings, double radiusM)
    {
        (this.rings, spacingM, cell) = (rings, Math.Sqrt(3) * radiusM, new Hexagon(default, radiusM));
        innerRadiusM = 1.5 * rings * radiusM;
        indexAt = new int[(2 * rings) + 1, (2 * rings) + 1];
        Add(0, 0);
        ReadOnlySpan<(int Q, int R)> sides = [(-1, 1), (-1, 0), (0, -1), (1, -1), (1, 0), (0, 1)];
        for (var ring = 1; ring <= rings; ring++)
        {
            var (q, r) = (ring, 0);
            for (var step = 0; step < 6 * ring; step++)
            {
                Add(q, r);
                (q, r) = (q + sides[step / ring].Q, r + sides[step / ring].R);
            }
        }

        Surface = new Surface(CentreOf((2 * rings) + 1, -rings));
    }

    /// <summary>The middle one first, then each ring anticlockwise from the x axis.</summary>
    public IReadOnlyList<Point> Centres => centres;

    public Surface Surface { get; }

    public double CellAreaM2 => cell.AreaM2;

    public override double AreaM2 => centres.Count * cell.AreaM2;

    public override double LongestWayM => spacingM * Math.Sqrt(centres.Count / 3.0);

    public static int CellsIn(int rings) => (3 * rings * (rings + 1)) + 1;

    /// <summary>The fewest rings that hold this many cells.</summary>
    public static int RingsFor(int cells) => Enumerable.Range(0, cells).First(rings => CellsIn(rings) >= cells);

    /// <summary>The cell that holds a point; null beyond the last ring.</summary>
    public int? CellAt(Point point) => Nearest(point) is var (q, r) && Inside(q, r) ? indexAt[q + rings, r + rings] : null;

    /// <summary>The copy of a point that lies within the rings.</summary>
    public Point Wrap(Point point)
    {
        // No outer edge comes nearer to the origin than this.
        if (point.LengthSquared < innerRadiusM * innerRadiusM)
        {
            return point;
        }

        var (q, r) = Nearest(point);
        return Inside(q, r) ? point : point - CentreOf(q, r) + Surface.Shortest(CentreOf(q, r));
    }

    public override Point Sample(Draws draws) => centres[draws.Below(centres.Count, 3)] + cell.Sample(draws);

    public override Point Way(Point from, Point to) => Surface.Shortest(to - from);

    public override double ClearAhead(Point at, Point heading) => Nearest(at) is var (q, r) ? (rings - RingOf(q, r)) * spacingM / 2 : 0;

    public override void Advance(ref Point at, ref Point heading, double metres) => at = Wrap(at + (heading * metres));

    private static int RingOf(int q, int r) => Math.Max(Math.Max(Math.Abs(q), Math.Abs(r)), Math.Abs(q + r));

    private void Add(int q, int r)
    {
        indexAt[q + rings, r + rings] = centres.Count;
        centres.Add(CentreOf(q, r));
    }

    private bool Inside(int q, int r) => RingOf(q, r) <= rings;

    private Point CentreOf(int q, int r) => new Point(q + (r / 2.0), r * Math.Sqrt(3) / 2) * spacingM;

    // Of three coordinates that sum to zero, the one that rounds worst follows from the other two.
    private (int Q, int R) Nearest(Point point)
    {
        var r = point.Y / spacingM * 2 / Math.Sqrt(3);
        var q = (point.X / spacingM) - (r / 2);
        var (wholeQ, wholeR, wholeS) = (Math.Round(q), Math.Round(r), Math.Round(-q - r));
        var (offQ, offR, offS) = (Math.Abs(wholeQ - q), Math.Abs(wholeR - r), Math.Abs(wholeS + q + r));
        return offQ > offR && offQ > offS ? ((int)(-wholeR - wholeS), (int)wholeR)
            : offR > offS ? ((int)wholeQ, (int)(-wholeQ - wholeS))
            : ((int)wholeQ, (int)wholeR);
    }
}
