namespace D2DEmu.Emulation.Nodes;

/// <summary>Under <c>sensing</c>, a receiver's smoothed interference on each resource. Noise would add the same to all.</summary>
internal sealed class ResourceSensor
{
    private const double Weight = 0.25;

    private double[] smoothedMw = [];

    /// <summary>The first resource with the least interference.</summary>
    public static int Quietest(ReadOnlySpan<double> heardMw)
    {
        var quietest = 0;
        for (var resource = 1; resource < heardMw.Length; resource++)
        {
            quietest = heardMw[resource] < heardMw[quietest] ? resource : quietest;
        }

        return quietest;
    }

    /// <summary>Takes one TTI's measurement, and gives the quietest resource. In a cell with another M it starts anew.</summary>
    public int OnMeasurement(ReadOnlySpan<double> heardMw)
    {
        if (smoothedMw.Length != heardMw.Length)
        {
            smoothedMw = heardMw.ToArray();
        }

        for (var resource = 0; resource < heardMw.Length; resource++)
        {
            smoothedMw[resource] += Weight * (heardMw[resource] - smoothedMw[resource]);
        }

        return Quietest(smoothedMw);
    }
}
