namespace D2DEmu.Radio;

/// <summary>Distances between points of a disk.</summary>
internal static class DiskDistances
{
    /// <summary>The mean distance between two uniform points: 128·R/(45π).</summary>
    public static double Mean(double radiusM) => 128 * radiusM / (45 * Math.PI);

    /// <summary>The paper's value for the mean distance to the farther of two CUEs: 512·R/(45π²).</summary>
    public static double PapersMeanToFartherOfTwo(double radiusM) => 512 * radiusM / (45 * Math.PI * Math.PI);

    /// <summary>The mean distance from a uniform point to the farthest of some others: E[∫ 1 − F(x)^count dx].</summary>
    public static double MeanToFarthest(double radiusM, int count) => radiusM * Quadrature.Even(0, 1, 16).Sum(at =>
    {
        double Beyond((double X, double Weight) x) => x.Weight * (1 - Math.Pow(ShareWithin(at.X, x.X), count));
        return 2 * at.X * at.Weight * Quadrature.Even(0, 1 - at.X, 16).Concat(Quadrature.Even(1 - at.X, 1 + at.X, 64)).Sum(Beyond);
    });

    /// <summary>
    /// Half the angle of the arc that lies in a disk, of a circle around a point at some offset from the disk's centre.
    /// The arc's middle faces that centre.
    /// </summary>
    public static double HalfArc(double diskRadius, double offset, double circleRadius) => offset + circleRadius <= diskRadius
        ? Math.PI
        : Math.Acos(Math.Clamp(
            ((offset * offset) + (circleRadius * circleRadius) - (diskRadius * diskRadius)) / (2 * offset * circleRadius), -1, 1));

    /// <summary>The share of the unit disk within a distance of one of its points: two sectors, less the kite that both cover.</summary>
    private static double ShareWithin(double offset, double distance)
    {
        var (near, rim) = (HalfArc(1, offset, distance), HalfArc(distance, offset, 1));
        return ((distance * distance * near) + rim - (offset * Math.Sin(rim))) / Math.PI;
    }
}
