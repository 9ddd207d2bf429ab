global using Floats = System.Runtime.Intrinsics.Vector512<float>;
global using Words = System.Runtime.Intrinsics.Vector512<uint>;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// Functions of sixteen floats at once. Where the hardware is narrower, the runtime splits the vectors; every operation
/// is exactly rounded, so each lane gets the same bits everywhere.
/// </summary>
internal static class Lanes
{
    public const int Count = 16;

    // Minimax polynomials: log2(1 + m)/m around m = 0, and (2^f − 1)/f on ±½.
    private const float L0 = 1.44269492f, L1 = -0.721352483f, L2 = 0.480931094f, L3 = -0.360263654f;
    private const float L4 = 0.286870833f, L5 = -0.248322122f, L6 = 0.235694891f, L7 = -0.149718705f;
    private const float E1 = 0.693146978f, E2 = 0.240222428f, E3 = 0.055507339f, E4 = 0.0096714717f, E5 = 0.00132645144f;
    private const int SqrtHalfBits = 0x3F3504F3;
    private const float ExponentLimit = 120;

    // 1.5·2²³: adding it rounds to a whole number, which then stands in the low bits.
    private const float Rounder = 12582912f;

    public static int Blocks(int items) => (items + Count - 1) / Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats All(float value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words All(uint value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats MultiplyAdd(Floats a, Floats b, Floats c) => Vector512.FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats MultiplyAdd(Floats a, Floats b, float c) => Vector512.FusedMultiplyAdd(a, b, Vector512.Create(c));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float MultiplyAdd(float a, float b, float c) => MathF.FusedMultiplyAdd(a, b, c);

    /// <summary>One lane of a vector in memory, without loading the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Lane(this in Floats vector, int lane) =>
        Unsafe.Add(ref Unsafe.As<Floats, float>(ref Unsafe.AsRef(in vector)), lane & (Count - 1));

    /// <summary>The sixteen values from an index on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> From<T>(this T[] values, int first) => Vector512.Create(values, first);

    /// <summary>The values at up to sixteen indices; the last of them fills any lanes left over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Floats At(this float[] values, ReadOnlySpan<int> i) => i.Length < Count ? Padded(values, i) : Vector512.Create(
        values[i[0]], values[i[1]], values[i[2]], values[i[3]], values[i[4]], values[i[5]], values[i[6]], values[i[7]],
        values[i[8]], values[i[9]], values[i[10]], values[i[11]], values[i[12]], values[i[13]], values[i[14]], values[i[15]]);

    /// <inheritdoc cref="At(float[], ReadOnlySpan{int})"/>
    public static Words At(this uint[] values, ReadOnlySpan<int> indices) => Padded(values, indices);

    /// <summary>Adds the index of each value that does not exceed a bound. The array is a whole number of vectors long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FindAtMost(int[] values, int bound, List<int> indices)
    {
        for (var first = 0; first < values.Length; first += Count)
        {
            for (var found = Sixteen.Bits(Vector512.LessThanOrEqual(values.From(first), Vector512.Create(bound))); found != 0; found &= found - 1)
            {
                indices.Add(first + (int)uint.TrailingZeroCount(found));
            }
        }
    }

    /// <summary>A one-to-one hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words Mix(Words x)
    {
        x = (x ^ (x >>> 16)) * 0x85EBCA6Bu;
        x = (x ^ (x >>> 13)) * 0xC2B2AE35u;
        return x ^ (x >>> 16);
    }

    /// <summary>For positive x, to a relative error of 3·10⁻⁷.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Log2(Floats x)
    {
        var exponent = (x.AsInt32() - Vector512.Create(SqrtHalfBits)) >> 23;
        var m = (x.AsInt32() - (exponent << 23)).AsSingle() - All(1f);
        var sum = MultiplyAdd(MultiplyAdd(MultiplyAdd(All(L7), m, L6), m, L5), m, L4);
        sum = MultiplyAdd(MultiplyAdd(MultiplyAdd(MultiplyAdd(sum, m, L3), m, L2), m, L1), m, L0);
        return MultiplyAdd(sum, m, Vector512.ConvertToSingle(exponent));
    }

    /// <summary>One lane of <see cref="Log2(Floats)"/>, to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Log2(float x)
    {
        var exponent = (BitConverter.SingleToInt32Bits(x) - SqrtHalfBits) >> 23;
        var m = BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(x) - (exponent << 23)) - 1f;
        var sum = MultiplyAdd(MultiplyAdd(MultiplyAdd(L7, m, L6), m, L5), m, L4);
        sum = MultiplyAdd(MultiplyAdd(MultiplyAdd(MultiplyAdd(sum, m, L3), m, L2), m, L1), m, L0);
        return MultiplyAdd(sum, m, exponent);
    }

    /// <summary>To a relative error of 2·10⁻⁷, with x held within ±120.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Exp2(Floats x)
    {
        x = Vector512.MinNative(Vector512.MaxNative(x, All(-ExponentLimit)), All(ExponentLimit));
        var shifted = x + All(Rounder);
        var f = x - (shifted - All(Rounder));
        var sum = MultiplyAdd(MultiplyAdd(MultiplyAdd(MultiplyAdd(All(E5), f, E4), f, E3), f, E2), f, E1);
        return (MultiplyAdd(sum, f, 1f).AsInt32() + (shifted.AsInt32() << 23)).AsSingle();
    }

    /// <summary>One lane of <see cref="Exp2(Floats)"/>, to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Exp2(float x)
    {
        x = PortableMath.Clamp(x, -ExponentLimit, ExponentLimit);
        var shifted = x + Rounder;
        var f = x - (shifted - Rounder);
        var sum = MultiplyAdd(MultiplyAdd(MultiplyAdd(MultiplyAdd(E5, f, E4), f, E3), f, E2), f, E1);
        return BitConverter.Int32BitsToSingle(
            BitConverter.SingleToInt32Bits(MultiplyAdd(sum, f, 1f)) + (BitConverter.SingleToInt32Bits(shifted) << 23));
    }

    /// <summary>The nearest whole number, for |x| below 4·10⁶.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats Round(Floats x) => x + All(Rounder) - All(Rounder);

    /// <summary>A 32-bit phase as a share of half a turn, in [−1, 1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats HalfTurns(Words phase) => Vector512.ConvertToSingle(phase.AsInt32()) * (1f / (1L << 31));

    /// <summary>cos πx on [−1, 1], given x². A least-squares fit, 60 dB below the wave: enough for sums of random waves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats CosPi(Floats squared) =>
        MultiplyAdd(MultiplyAdd(MultiplyAdd(All(-0.95436487f), squared, 3.84964517f), squared, -4.89772679f), squared, 0.998985268f);

    /// <summary>sin πx divided by x, given x². A fit like that of <see cref="CosPi"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Floats SinPiOverX(Floats squared) =>
        MultiplyAdd(MultiplyAdd(MultiplyAdd(All(-0.446154119f), squared, 2.44763003f), squared, -5.14199704f), squared, 3.13986212f);

    private static Vector512<T> Padded<T>(T[] values, ReadOnlySpan<int> indices)
        where T : unmanaged
    {
        Span<T> lanes = stackalloc T[Count];
        for (var lane = 0; lane < Count; lane++)
        {
            lanes[lane] = values[indices[Math.Min(lane, indices.Length - 1)]];
        }

        return Vector512.Create<T>(lanes);
    }
}
