using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// Sixteen rival extrapolations of one unevenly sampled signal. Each keeps a moving average of the level, of the slope between
/// successive levels, and of the curvature between successive slopes, with the mean age of what went into each. Nothing feeds
/// back, so no pattern of gaps can make one diverge; without smoothing, this is the parabola through the last three samples.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct Trends
{
    private Floats level, slope, curvature, levelAge, slopeAge;
    private int samples;

    /// <summary>When the newest sample was measured.</summary>
    public int Tti { get; private set; }

    // The lanes run from clean samples to noisy ones, and within each weight from no extrapolation to nearly all of it: so the first
    // only repeats the newest sample. A wave that turns through an angle φ before the forecast is due keeps sin(φ)/φ of its slope's
    // effect and 2(1 − cos φ)/φ² of its curvature's.
    private static ReadOnlySpan<float> Weights => [1, 1, 1, 1, 1, 1, .5f, .5f, .5f, .5f, .25f, .25f, .25f, .125f, .125f, .04f];

    private static ReadOnlySpan<float> SlopeShares => [0, .7f, .45f, .8f, .95f, 1, 0, .6f, .7f, .95f, 0, .6f, .8f, 0, .6f, 0];

    private static ReadOnlySpan<float> CurvatureShares => [0, 0, .65f, .9f, .97f, 1, 0, 0, .75f, .95f, 0, 0, .6f, 0, 0, 0];

    /// <summary>Takes a sample that is newer than all before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int tti, float value)
    {
        var (gap, weight) = (Lanes.All((float)(tti - Tti)), Vector512.Create(Weights));
        Tti = tti;
        if (samples == 0)
        {
            (level, samples) = (Lanes.All(value), 1);
            return;
        }

        var (rise, span) = (Lanes.All(value) - level, levelAge + gap);
        var (newSlope, newSlopeAge) = (rise / span, span * 0.5f);
        (level, levelAge) = (Lanes.MultiplyAdd(weight, rise, level), span - (weight * span));
        if (samples == 1)
        {
            (slope, slopeAge, samples) = (newSlope, newSlopeAge, 2);
            return;
        }

        var (bend, slopeSpan) = (newSlope - slope, slopeAge + gap - newSlopeAge);
        curvature = Lanes.MultiplyAdd(weight, (bend / slopeSpan) - curvature, curvature);
        (slope, slopeAge) = (Lanes.MultiplyAdd(weight, bend, slope), slopeAge + gap - (weight * slopeSpan));
    }

    /// <summary>Field by field, since assigning so large a struct is a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void CopyTo(ref Trends other)
    {
        other.level = level;
        other.slope = slope;
        other.curvature = curvature;
        other.levelAge = levelAge;
        other.slopeAge = slopeAge;
        other.samples = samples;
        other.Tti = Tti;
    }

    /// <summary>Each lane's value this many TTIs after the newest sample. A value may be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Floats After(float ttis)
    {
        var ahead = Lanes.All(ttis);
        var toMidway = Lanes.MultiplyAdd(ahead - levelAge, Lanes.All(0.5f), slopeAge);
        var rate = Lanes.MultiplyAdd(curvature * Vector512.Create(CurvatureShares), toMidway, slope * Vector512.Create(SlopeShares));
        return Lanes.MultiplyAdd(ahead + levelAge, rate, level);
    }

    /// <summary>One lane of <see cref="After(float)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float After(float ttis, int lane)
    {
        var toMidway = Lanes.MultiplyAdd(ttis - levelAge.Lane(lane), 0.5f, slopeAge.Lane(lane));
        var rate = Lanes.MultiplyAdd(curvature.Lane(lane) * CurvatureShares[lane], toMidway, slope.Lane(lane) * SlopeShares[lane]);
        return Lanes.MultiplyAdd(ttis + levelAge.Lane(lane), rate, level.Lane(lane));
    }
}
