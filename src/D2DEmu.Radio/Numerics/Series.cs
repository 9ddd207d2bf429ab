using System.Runtime.CompilerServices;
using static System.MathF;

namespace D2DEmu.Radio;

/// <summary>Minimax polynomials for single precision: log2(1 + m)/m around m = 0, and (2^f − 1)/f on ±½.</summary>
internal static class Series
{
    public const float L0 = 1.44269492f, L1 = -0.721352483f, L2 = 0.480931094f, L3 = -0.360263654f;
    public const float L4 = 0.286870833f, L5 = -0.248322122f, L6 = 0.235694891f, L7 = -0.149718705f;
    public const float E1 = 0.693146978f, E2 = 0.240222428f, E3 = 0.055507339f, E4 = 0.0096714717f, E5 = 0.00132645144f;
    public const int SqrtHalfBits = 0x3F3504F3;
    public const float ExponentLimit = 120;

    /// <summary>1.5·2²³: adding it rounds to a whole number, which then stands in the low bits.</summary>
    public const float Rounder = 12582912f;

    /// <summary>x^y for positive x, held within 2^±120.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Pow(float x, float y)
    {
        var bits = BitConverter.SingleToInt32Bits(x);
        var exponent = (bits - SqrtHalfBits) >> 23;
        var m = BitConverter.Int32BitsToSingle(bits - (exponent << 23)) - 1;

        // Pairs of terms are summed side by side, since a chain of eight multiply-adds would wait on itself.
        var m2 = m * m;
        var low = FusedMultiplyAdd(FusedMultiplyAdd(L3, m, L2), m2, FusedMultiplyAdd(L1, m, L0));
        var high = FusedMultiplyAdd(FusedMultiplyAdd(L7, m, L6), m2, FusedMultiplyAdd(L5, m, L4));
        var power = PortableMath.Clamp(y * FusedMultiplyAdd(FusedMultiplyAdd(high, m2 * m2, low), m, exponent), -ExponentLimit, ExponentLimit);

        var shifted = power + Rounder;
        var f = power - (shifted - Rounder);
        var f2 = f * f;
        var sum = FusedMultiplyAdd(FusedMultiplyAdd(FusedMultiplyAdd(E5, f, E4), f2, FusedMultiplyAdd(E3, f, E2)), f2, FusedMultiplyAdd(E1, f, 1));
        return BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(sum) + (BitConverter.SingleToInt32Bits(shifted) << 23));
    }
}
