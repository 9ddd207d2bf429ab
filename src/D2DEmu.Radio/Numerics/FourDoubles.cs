global using Four = System.Runtime.Intrinsics.Vector256<double>;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>The functions of <see cref="PortableMath"/> on four numbers at once, to the bit.</summary>
internal static class FourDoubles
{
    public const int Count = 4;

    // Adding 2⁵² to a small whole number leaves that number in the low bits.
    private const double TwoToThe52 = 1L << 52;
    private const long Bias = 1023;

    public static int Blocks(int items) => (items + Count - 1) / Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four All(double value) => Vector256.Create(value);

    /// <summary>Replaces each value with its logarithm.</summary>
    public static void Log(Span<double> values)
    {
        foreach (ref var four in MemoryMarshal.Cast<double, Four>(values))
        {
            four = Log(four);
        }

        foreach (ref var value in values[(values.Length / Count * Count)..])
        {
            value = PortableMath.Log(value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four Log(Four x)
    {
        if (!Vector256.GreaterThanOrEqualAll(x, All(1e-300)) || !Vector256.LessThanAll(x, All(double.PositiveInfinity)))
        {
            return Each(x, PortableMath.Log);
        }

        var biased = (x.AsInt64() + Vector256.Create((Bias << 52) - PortableMath.SqrtHalfBits)) >>> 52;
        var exponent = (biased.AsDouble() | All(TwoToThe52)) - All(TwoToThe52 + Bias);
        var mantissa = (x.AsInt64() - ((biased - Vector256.Create(Bias)) << 52)).AsDouble();
        var s = (mantissa - Four.One) / (mantissa + Four.One);
        var z = s * s;
        var tail = All(1.0 / 11) + (z * (All(1.0 / 13) + (z * (All(1.0 / 15) + (z * (All(1.0 / 17) + (z * (1.0 / 19))))))));
        tail = All(1.0 / 3) + (z * (All(1.0 / 5) + (z * (All(1.0 / 7) + (z * (All(1.0 / 9) + (z * tail)))))));
        return (exponent * PortableMath.Ln2) + (2 * s * (Four.One + (z * tail)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Four Exp(Four x)
    {
        if (!Vector256.LessThanAll(Vector256.Abs(x), All(708)))
        {
            return Each(x, PortableMath.Exp);
        }

        var twos = Vector256.Round(x * (1 / PortableMath.Ln2));
        var r = x - (twos * 0.693145751953125) - (twos * 1.4286068203094173e-6);
        var tail = All(1.0 / 362880) + (r * (All(1.0 / 3628800) + (r * (All(1.0 / 39916800) + (r * (1.0 / 479001600))))));
        tail = All(1.0 / 120) + (r * (All(1.0 / 720) + (r * (All(1.0 / 5040) + (r * (All(1.0 / 40320) + (r * tail)))))));
        var series = Four.One + (r * (Four.One + (r * (All(0.5) + (r * (All(1.0 / 6) + (r * (All(1.0 / 24) + (r * tail)))))))));
        return series * ((twos + All(TwoToThe52 + Bias)).AsInt64() << 52).AsDouble();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Four Each(Four x, Func<double, double> f) => Vector256.Create(f(x[0]), f(x[1]), f(x[2]), f(x[3]));
}
