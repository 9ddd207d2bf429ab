using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>The plane, or a plane that repeats on a hexagonal lattice, where every distance is to the nearest copy.</summary>
internal sealed class Surface
{
    // Along and across the period, the lattice is a rectangular one plus a copy shifted by half a rectangle.
    private readonly Point along;
    private readonly double width;
    private readonly double height;

    /// <param name="period">One of the six shortest shifts under which the plane repeats; zero for none.</param>
    public Surface(Point period = default)
    {
        width = period.Length;
        height = Math.Sqrt(3) * width;
        Wraps = width > 0;
        along = Wraps ? period * (1 / width) : default;
    }

    public bool Wraps { get; }

    /// <summary>The shortest way after which the plane repeats.</summary>
    public double PeriodM => Wraps ? width : double.PositiveInfinity;

    /// <summary>The shortest displacement that leads to the same place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Shortest(Point way) => Wraps ? Folded(way) : way;

    public double Distance(Point a, Point b) => Shortest(a - b).Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats DistanceSquared(Floats dx, Floats dy) => Wraps ? FoldedSquared(dx, dy) : Lanes.MultiplyAdd(dx, dx, dy * dy);

    /// <summary>The nearest wave vector, in turns per metre, whose wave repeats with the surface.</summary>
    public Point Periodic(Point wave)
    {
        if (!Wraps)
        {
            return wave;
        }

        var across = new Point(-along.Y, along.X);
        var first = Math.Round(wave.Dot(along) * width);
        var second = Math.Round(((wave.Dot(along) * width) + (wave.Dot(across) * height)) / 2);
        return (along * (first / width)) + (across * (((2 * second) - first) / height));
    }

    private Point Folded(Point way)
    {
        var across = new Point(-along.Y, along.X);
        var (u, v) = (way.Dot(along), way.Dot(across));
        u -= width * Math.Round(u / width);
        v -= height * Math.Round(v / height);
        var (otherU, otherV) = (u - Math.CopySign(width / 2, u), v - Math.CopySign(height / 2, v));
        return (otherU * otherU) + (otherV * otherV) < (u * u) + (v * v)
            ? (along * otherU) + (across * otherV)
            : (along * u) + (across * v);
    }

    private Floats FoldedSquared(Floats dx, Floats dy)
    {
        var u = (dx * (float)along.X) + (dy * (float)along.Y);
        var v = (dy * (float)along.X) - (dx * (float)along.Y);
        u = Vector512.Abs(u - (Lanes.Round(u * (float)(1 / width)) * (float)width));
        v = Vector512.Abs(v - (Lanes.Round(v * (float)(1 / height)) * (float)height));
        var (otherU, otherV) = (u - Lanes.All((float)(width / 2)), v - Lanes.All((float)(height / 2)));
        return Vector512.MinNative((u * u) + (v * v), (otherU * otherU) + (otherV * otherV));
    }
}
