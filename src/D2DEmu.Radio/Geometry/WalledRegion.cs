namespace D2DEmu.Radio;

/// <summary>A convex region at whose edge devices reflect.</summary>
internal abstract class WalledRegion : Region
{
    // A path that grazes a round edge bounces without end, and makes no headway worth following.
    private const int MostBounces = 64;

    public override double ClearAhead(Point at, Point heading) => Holds(at) ? Edge(at, heading).Metres / 2 : 0;

    public override void Advance(ref Point at, ref Point heading, double metres)
    {
        for (var bounce = 0; bounce < MostBounces; bounce++)
        {
            var next = at + (heading * metres);
            if (Holds(next))
            {
                at = next;
                return;
            }

            var (free, normal) = Edge(at, heading);
            if (free >= metres)
            {
                at = next;
                return;
            }

            at += heading * free;
            metres -= free;
            heading -= normal * (2 * Math.Max(0, heading.Dot(normal)));
            heading *= 1 / heading.Length;
        }
    }

    protected abstract bool Holds(Point point);

    /// <summary>How far the edge is along a heading, and its outward normal there.</summary>
    protected abstract (double Metres, Point Normal) Edge(Point at, Point heading);
}
