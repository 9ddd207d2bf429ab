using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static D2DEmu.Radio.FourDoubles;

namespace D2DEmu.Radio;

/// <summary>The mean of log2(1 + SINR) under Rayleigh fading. Powers are means, and in units of the noise.</summary>
internal static class RayleighRates
{
    private const double EulersGamma = 0.5772156649015329;

    // (−1)^(k+1)/(k·k!), from k = 1.
    private static readonly double[] SeriesOfE1 =
        [.. Enumerable.Range(1, 18).Select(k => -1 / (k * Enumerable.Range(1, k).Aggregate(1.0, (product, i) => product * -i)))];

    /// <summary>E(a)/ln 2.</summary>
    public static double Alone(double signal) => E(signal) / PortableMath.Ln2;

    /// <summary>For each of a few signals, with one interferer: a·(E(a) − E(b))/((a − b)·ln 2).</summary>
    public static void Beside(ReadOnlySpan<double> signals, ReadOnlySpan<double> interference, Span<double> rates)
    {
        var size = Blocks(2 * signals.Length) * Count;
        Span<double> both = stackalloc double[size], e = stackalloc double[size];
        signals.CopyTo(both);
        interference.CopyTo(both[signals.Length..]);
        E(both, e);
        for (var i = 0; i < signals.Length; i++)
        {
            var (a, b) = (signals[i], interference[i]);
            if (Math.Abs(a - b) > 1e-4 * a)
            {
                rates[i] = a * (e[i] - e[signals.Length + i]) / ((a - b) * PortableMath.Ln2);
            }
            else
            {
                // The quotient becomes the derivative, which is (x − E(x))/x².
                var middle = (a + b) / 2;
                rates[i] = a * (middle - E(middle)) / (middle * middle * PortableMath.Ln2);
            }
        }
    }

    private static double E(double x)
    {
        Span<double> e = [0, 0, 0, 0];
        E([x, 0, 0, 0], e);
        return e[0];
    }

    /// <summary>E(x) = e^(1/x)·E1(1/x). Math.NET has E1, but builds it on functions whose last bit differs between machines.</summary>
    private static void E(ReadOnlySpan<double> x, Span<double> e)
    {
        const double LeastForSeries = 0.5;
        Span<Four> z = stackalloc Four[x.Length / Count];
        for (var i = 0; i < z.Length; i++)
        {
            var four = Vector256.Create(x[(i * Count)..]);
            z[i] = Four.One / Vector256.ConditionalSelect(Vector256.GreaterThanOrEqual(four, All(LeastForSeries)), four, Four.One);
        }

        BySeries(z, MemoryMarshal.Cast<double, Four>(e));
        for (var i = 0; i < x.Length; i++)
        {
            if (!(x[i] >= LeastForSeries))
            {
                e[i] = x[i] < 1e-20 ? x[i] : ByFraction(1 / x[i]);
            }
        }
    }

    /// <summary>e^z·E1(z) for z ≤ 2. Each step goes over all the numbers, so that none waits for the step before.</summary>
    private static void BySeries(ReadOnlySpan<Four> z, Span<Four> e)
    {
        e.Clear();
        for (var k = SeriesOfE1.Length; k > 0; k--)
        {
            // Below 0.02, five terms are enough.
            var (term, leastZ) = (All(SeriesOfE1[k - 1]), All(k > 5 ? 0.02 : 0));
            for (var i = 0; i < e.Length; i++)
            {
                e[i] = (z[i] & Vector256.GreaterThanOrEqual(z[i], leastZ)) * (term + e[i]);
            }
        }

        for (var i = 0; i < e.Length; i++)
        {
            e[i] = e[i] - All(EulersGamma) - Log(z[i]);
        }

        for (var i = 0; i < e.Length; i++)
        {
            e[i] *= Exp(z[i]);
        }
    }

    /// <summary>For z > 2: the continued fraction 1/(z + 1 − 1²/(z + 3 − 2²/(z + 5 − …))), from its tail, with one division.</summary>
    private static double ByFraction(double z)
    {
        var depth = 3 + (int)(40 / z);
        var (above, below) = (1.0, z + (2 * depth) + 1);
        for (var k = depth; k > 0; k--)
        {
            (above, below) = (below, ((z + (2 * k) - 1) * below) - (k * k * above));
        }

        return above / below;
    }
}
