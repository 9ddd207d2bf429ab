namespace D2DEmu.Radio;

/// <summary>A user's link-level curve. The BLER is linear between its points, 1 below the first and 0 above the last.</summary>
/// <param name="efficiency">Bits per symbol.</param>
/// <param name="sinrsDb">Rising.</param>
/// <param name="blers">One for each SINR.</param>
internal sealed class MeasuredMcs(int number, double efficiency, double[] sinrsDb, double[] blers) : Mcs(number, efficiency)
{
    /// <summary>The last crossing of the target, since a measured curve need not fall all the way.</summary>
    public override double ThresholdDb(double blerTarget)
    {
        var i = Array.FindLastIndex(blers, bler => bler > blerTarget);
        return i < 0 ? sinrsDb[0]
            : i == blers.Length - 1 ? sinrsDb[i]
            : sinrsDb[i] + ((sinrsDb[i + 1] - sinrsDb[i]) * (blers[i] - blerTarget) / (blers[i] - blers[i + 1]));
    }

    public override double Bler(double sinrDb)
    {
        var found = Array.BinarySearch(sinrsDb, sinrDb);
        var above = ~found;
        if (found >= 0 || above == 0 || above == sinrsDb.Length)
        {
            return found >= 0 ? blers[found] : above == 0 ? 1 : 0;
        }

        var share = (sinrDb - sinrsDb[above - 1]) / (sinrsDb[above] - sinrsDb[above - 1]);
        return blers[above - 1] + (share * (blers[above] - blers[above - 1]));
    }
}
