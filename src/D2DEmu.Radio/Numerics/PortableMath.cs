using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// Elementary functions built from IEEE arithmetic alone. The platform's differ in the last bit between machines,
/// which would change the digest.
/// </summary>
internal static class PortableMath
{
    public const double Ln2 = 0.6931471805599453;
    public const double Ln10 = 2.302585092994046;

    public const long SqrtHalfBits = 0x3FE6A09E667F3BCD;

    public static double Log(double x)
    {
        if (!(x >= 1e-300) || double.IsInfinity(x))
        {
            return x > 1 ? x : x > 0 ? Log(Math.ScaleB(x, 200)) - (200 * Ln2) : x == 0 ? double.NegativeInfinity : double.NaN;
        }

        // x = m·2^e with m around 1, and ln m = 2·atanh((m − 1)/(m + 1)).
        var bits = BitConverter.DoubleToInt64Bits(x);
        var exponent = (bits - SqrtHalfBits) >> 52;
        var mantissa = BitConverter.Int64BitsToDouble(bits - (exponent << 52));
        var s = (mantissa - 1) / (mantissa + 1);
        var z = s * s;
        var tail = (1.0 / 11) + (z * ((1.0 / 13) + (z * ((1.0 / 15) + (z * ((1.0 / 17) + (z * (1.0 / 19))))))));
        var series = 1 + (z * ((1.0 / 3) + (z * ((1.0 / 5) + (z * ((1.0 / 7) + (z * ((1.0 / 9) + (z * tail)))))))));
        return (exponent * Ln2) + (2 * s * series);
    }

    public static double Exp(double x)
    {
        if (!(Math.Abs(x) < 708))
        {
            return x > 0 ? double.PositiveInfinity : x < 0 ? 0 : double.NaN;
        }

        var twos = Math.Round(x * (1 / Ln2));
        var r = x - (twos * 0.693145751953125) - (twos * 1.4286068203094173e-6);
        var tail = (1.0 / 362880) + (r * ((1.0 / 3628800) + (r * ((1.0 / 39916800) + (r * (1.0 / 479001600))))));
        tail = (1.0 / 120) + (r * ((1.0 / 720) + (r * ((1.0 / 5040) + (r * ((1.0 / 40320) + (r * tail)))))));
        var series = 1 + (r * (1 + (r * (0.5 + (r * ((1.0 / 6) + (r * ((1.0 / 24) + (r * tail)))))))));
        return series * BitConverter.Int64BitsToDouble(((long)twos + 1023) << 52);
    }

    public static double Log10(double x) => Log(x) / Ln10;

    public static double Pow(double x, double y) => y == 0 ? 1 : Exp(y * Log(x));

    /// <summary>The sine and cosine of an angle given in whole turns.</summary>
    public static (double Sin, double Cos) SinCos(double turns)
    {
        var quarters = Math.Round(4 * turns);
        var x = 2 * Math.PI * (turns - (quarters / 4));
        var z = x * x;
        var (sin, cos) = (1.0, 1.0);
        for (var k = 16.0; k > 0; k -= 2)
        {
            var steps = Vector128.Create(z) / Vector128.Create(k * (k + 1), k * (k - 1));
            (sin, cos) = (1 - (sin * steps[0]), 1 - (cos * steps[1]));
        }

        ReadOnlySpan<double> byQuarter = [sin * x, cos, -(sin * x), -cos];
        var quarter = (int)((long)quarters & 3);
        return (byQuarter[quarter], byQuarter[(quarter + 1) & 3]);
    }

    /// <summary>sin(πx)/(πx).</summary>
    public static double Sinc(double x) => x == 0 ? 1 : SinCos(x / 2).Sin / (Math.PI * x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Clamp(float x, float low, float high) => float.MinNative(float.MaxNative(x, low), high);
}
