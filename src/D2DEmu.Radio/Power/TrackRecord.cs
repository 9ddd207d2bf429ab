using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// How well each of sixteen forecasts has done. In log units, the outcome y is regressed on each forecast x: y ≈ ȳ + w·(x − x̄),
/// with the trust w held within [0, 1]. The lane that leaves the least variance leads. A useless forecast earns w = 0, and
/// what remains is the signal's geometric mean.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct TrackRecord
{
    // Both in trials. On probation the first lane leads, fully trusted.
    private const int Memory = 128, Probation = 6;

    // A forecast cannot tell how deep a fade goes below this share of its own usual miss.
    private const float FloorShare = 0.5f;

    // Changes below about 0.003 dB are no evidence. This also keeps a constant signal from dividing zero by zero.
    private const float LeastVariance = 1e-6f;
    private const float LeastValue = 1e-36f;

    private Floats miss, meanX, meanError, varianceX, covariance, varianceError;
    private int trials, leader;
    private float distrust, leaderMeanX, leaderMeanError;

    /// <summary>The weight of the newest trial in every average.</summary>
    public readonly float NewestWeight => 1f / trials;

    /// <summary>The lane whose forecast counts.</summary>
    public readonly int Leader => leader;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Judge(Floats forecasts, float outcome)
    {
        trials = Math.Min(trials + 1, Memory);
        var (weight, kept) = (Lanes.All(NewestWeight), Lanes.All(1 - NewestWeight));
        miss = Lanes.MultiplyAdd(weight, Vector512.Abs(forecasts - Lanes.All(outcome)) + Lanes.All(outcome * LeastVariance) - miss, miss);
        var x = Log2(forecasts);
        var (dx, de) = (x - meanX, Lanes.All(Lanes.Log2(outcome)) - x - meanError);
        (meanX, meanError) = (Lanes.MultiplyAdd(weight, dx, meanX), Lanes.MultiplyAdd(weight, de, meanError));
        varianceX = kept * Lanes.MultiplyAdd(weight, Lanes.MultiplyAdd(dx, dx, LeastVariance), varianceX);
        covariance = kept * Lanes.MultiplyAdd(weight, dx * de, covariance);
        varianceError = kept * Lanes.MultiplyAdd(weight, Lanes.MultiplyAdd(de, de, LeastVariance), varianceError);
        if (trials < Probation)
        {
            return;
        }

        // Working with the error y − x and with 1 − w keeps the digits of a forecast that is nearly perfect.
        var distrusts = Vector512.MinNative(Vector512.MaxNative(-covariance / varianceX, Floats.Zero), Floats.One);
        leader = Least(Lanes.MultiplyAdd(distrusts, Lanes.MultiplyAdd(distrusts, varianceX, covariance + covariance), varianceError));
        (distrust, leaderMeanX, leaderMeanError) = (distrusts[leader], meanX.Lane(leader), meanError.Lane(leader));
    }

    /// <summary>The leader's forecast, but no deeper a fade than the leader can tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Floored(float forecast) =>
        float.MaxNative(forecast, Lanes.MultiplyAdd(miss.Lane(leader), FloorShare, LeastValue));

    /// <summary>log2 of the leader's forecast, as far as it is trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Trusted(float log2) => log2 + leaderMeanError - (distrust * (log2 - leaderMeanX));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(Floats values)
    {
        var half = Vector256.MinNative(values.GetLower(), values.GetUpper());
        var quarter = Vector128.MinNative(half.GetLower(), half.GetUpper());
        var least = float.MinNative(float.MinNative(quarter[0], quarter[1]), float.MinNative(quarter[2], quarter[3]));
        return BitOperations.TrailingZeroCount(Vector512.Equals(values, Lanes.All(least)).ExtractMostSignificantBits());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Floats Log2(Floats forecasts) =>
        Lanes.Log2(Vector512.MaxNative(forecasts, Lanes.MultiplyAdd(miss, Lanes.All(FloorShare), LeastValue)));
}
