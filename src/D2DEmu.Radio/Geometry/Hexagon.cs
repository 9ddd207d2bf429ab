namespace D2DEmu.Radio;

/// <summary>A regular hexagon with a corner straight above its centre.</summary>
internal sealed class Hexagon(Point centre, double radiusM) : WalledRegion
{
    private static readonly Point[] Normals = [.. Enumerable.Range(0, 6).Select(side => Point.Heading(side / 6.0))];

    private readonly double apothemM = radiusM * Math.Sqrt(3) / 2;

    public override double AreaM2 => 3 * radiusM * apothemM;

    public override double LongestWayM => 2 * radiusM;

    /// <summary>The hexagon is three rhombuses, each spanned by two corners 120° apart.</summary>
    public override Point Sample(Draws draws)
    {
        var first = 0.25 + (draws.Below(3, 2) / 3.0);
        return centre + (((Point.Heading(first) * draws.Uniform(0)) + (Point.Heading(first + (1 / 3.0)) * draws.Uniform(1))) * radiusM);
    }

    protected override bool Holds(Point point)
    {
        var (x, y) = (Math.Abs(point.X - centre.X), Math.Abs(point.Y - centre.Y));
        return x <= apothemM && Normals[1].Dot(new Point(x, y)) <= apothemM;
    }

    protected override (double Metres, Point Normal) Edge(Point at, Point heading) => Normals
        .Where(normal => normal.Dot(heading) > 0)
        .Select(normal => (Metres: Math.Max(0, (apothemM - normal.Dot(at - centre)) / normal.Dot(heading)), normal))
        .MinBy(side => side.Metres);
}
