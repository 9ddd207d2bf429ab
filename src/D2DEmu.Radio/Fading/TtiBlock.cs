using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// Clarke fading that is too fast for <see cref="Knots"/>, or whose pace differs from device to device, is worked out for twenty TTIs
/// at once. |h|² is kept in sixteen bits, to 0.001 dB from −78 to +18 dB, so that two TTIs share a lane.
/// </summary>
internal readonly struct TtiBlock(int tti)
{
    public const int Ttis = 20;

    /// <summary>Vectors kept for sixteen paths.</summary>
    public const int Vectors = Ttis / 2;

    // Of a float's bits, five of the exponent and eleven of the mantissa are kept.
    private const int DroppedBits = 12;
    private const uint LeastBits = (127 - 26) << 23, KeptBits = 0xFFFF << DroppedBits;

    /// <summary>The block's first TTI.</summary>
    public int First { get; } = tti - (tti % Ttis);

    /// <summary>The present TTI's place in the block.</summary>
    public int Offset { get; } = tti % Ttis;

    /// <summary>What is held of the |h|² of an even TTI and the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Pack(Floats even, Floats odd) => (Shortened(even) | (Shortened(odd) << 16)).AsSingle();

    /// <summary>|h|² from the first of the vectors held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Power(ref Floats held)
    {
        var both = Unsafe.Add(ref held, Offset >> 1).AsUInt32();
        var bits = (Offset & 1) == 0 ? both << DroppedBits : both >>> (16 - DroppedBits);
        return ((bits & Lanes.All(KeptBits)) + Lanes.All(LeastBits)).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Words Shortened(Floats power)
    {
        var bits = Vector512.Min(Vector512.Max(power.AsUInt32(), Lanes.All(LeastBits)), Lanes.All(LeastBits + KeptBits));
        return (bits - Lanes.All(LeastBits - (1 << (DroppedBits - 1)))) >>> DroppedBits;
    }
}
