using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>The part of a path's gain that follows from where its ends are: path loss and shadowing.</summary>
internal sealed class Propagation(PathLoss pathLoss, Surface surface, Shadowing? shadowing)
{
    private const float ShortestSquared = (float)(PathLoss.ShortestM * PathLoss.ShortestM);

    private readonly float halfExponent = (float)(pathLoss.Exponent / 2);

    public PathLoss PathLoss => pathLoss;

    public Surface Surface => surface;

    public double MeanShadowing => shadowing?.MeanGain ?? 1;

    /// <summary>From each of several transmitters to sixteen receivers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gains(ReadOnlySpan<float> txX, ReadOnlySpan<float> txY, Floats rxX, Floats rxY, Span<Floats> gains)
    {
        if (surface.Wraps || shadowing is not null || halfExponent != 2)
        {
            for (var j = 0; j < gains.Length; j++)
            {
                gains[j] = Gain(Lanes.All(txX[j]), Lanes.All(txY[j]), rxX, rxY);
            }

            return;
        }

        // The paper's case has a loop without calls, which keeps its vectors in registers.
        for (var j = 0; j < gains.Length; j++)
        {
            var (dx, dy) = (Lanes.All(txX[j]) - rxX, Lanes.All(txY[j]) - rxY);
            var squared = Vector512.MaxNative(Lanes.MultiplyAdd(dx, dx, dy * dy), Lanes.All(ShortestSquared));
            gains[j] = Lanes.All(1f) / (squared * squared);
        }
    }

    public Floats Gain(Floats txX, Floats txY, Floats rxX, Floats rxY) =>
        Shadowed(UnshadowedGain(surface.DistanceSquared(txX - rxX, txY - rxY)), txX, txY, rxX, rxY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Shadowed(Floats gain, Floats txX, Floats txY, Floats rxX, Floats rxY) =>
        shadowing is null ? gain : gain * shadowing.Gain(txX, txY, rxX, rxY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats UnshadowedGain(Floats distanceSquared)
    {
        var squared = Vector512.MaxNative(distanceSquared, Lanes.All(ShortestSquared));
        return halfExponent == 2 ? Lanes.All(1f) / (squared * squared) : Power(squared);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Floats Power(Floats squared) => Lanes.Exp2(Lanes.Log2(squared) * -halfExponent);
}
