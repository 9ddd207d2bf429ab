using System.Runtime.CompilerServices;

namespace D2DEmu.Radio;

/// <summary>
/// A shortcut past the logarithm and the exponential of a falling error curve. A table holds the BLER at fine steps of SINR, which settles
/// all draws but the few that lie between two neighbouring values.
/// </summary>
internal sealed class BlerBounds(Func<double, double> blerAtDb)
{
    // A positive double's leading bits rise with its value. Six bits of the fraction are kept, so a step is 0.07 dB at most.
    private const int DroppedBits = 46, Octaves = 16, Steps = Octaves << (52 - DroppedBits);
    private const long FirstStep = (1023L - (Octaves / 2)) << (52 - DroppedBits);

    // More than the curve's rounding error, by which the curve may fail to fall.
    private const double Slack = 1e-6;

    // The BLER at the edges of the steps, and beyond the steps on either side.
    private readonly float[] blers = [1, .. Enumerable.Range(0, Steps)
        .Select(step => (float)blerAtDb(Decibels.FromRatio(BitConverter.Int64BitsToDouble((FirstStep + step) << DroppedBits)))), 0];

    /// <summary>Whether the draw is at least the BLER at this SINR; null if that is too close to tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool? IsReachedBy(double draw, double sinr)
    {
        var step = (int)Math.Clamp((BitConverter.DoubleToInt64Bits(sinr) >> DroppedBits) - FirstStep + 1, 0, Steps);
        var isReached = draw >= blers[step] + Slack;
        return isReached == draw >= blers[step + 1] - Slack ? isReached : null;
    }
}
