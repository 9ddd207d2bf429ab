namespace D2DEmu.Radio;

/// <summary>A position or a displacement in the plane, in metres.</summary>
internal readonly record struct Point(double X, double Y)
{
    public double LengthSquared => (X * X) + (Y * Y);

    public double Length => Math.Sqrt(LengthSquared);

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(Point a, double factor) => new(a.X * factor, a.Y * factor);

    /// <summary>The unit vector at an angle given in whole turns.</summary>
    public static Point Heading(double turns)
    {
        var (sin, cos) = PortableMath.SinCos(turns);
        return new Point(cos, sin);
    }

    public double Dot(Point other) => (X * other.X) + (Y * other.Y);

    public double DistanceTo(Point other) => (this - other).Length;

    public Point Toward(Point other, double share) => this + ((other - this) * share);
}
