namespace D2DEmu.Radio;

/// <summary>An area in which devices are placed and move.</summary>
internal abstract class Region
{
    public abstract double AreaM2 { get; }

    /// <summary>No way between two points of the region is longer.</summary>
    public abstract double LongestWayM { get; }

    /// <summary>A uniformly distributed point.</summary>
    public abstract Point Sample(Draws draws);

    /// <summary>The displacement that leads from one point to another.</summary>
    public virtual Point Way(Point from, Point to) => to - from;

    /// <summary>A device can go at least this far along a unit heading without meeting an edge.</summary>
    public abstract double ClearAhead(Point at, Point heading);

    /// <summary>Goes on along a unit heading, in a way that keeps a uniform distribution uniform.</summary>
    public abstract void Advance(ref Point at, ref Point heading, double metres);
}
