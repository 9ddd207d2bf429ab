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

    /// <summary>With one interferer: a·(E(a) − E(b))/((a − b)·ln 2).</summary>
    public static double Beside(double signal, double interference)
    {
        if (Math.Abs(signal - interference) > 1e-4 * signal)
        {
            return signal * (E(signal) - E(interference)) / ((signal - interference) * PortableMath.Ln2);
        }

        // The quotient becomes the derivative, which is (x − E(x))/x².
        var middle = (signal + interference) / 2;
        return signal * (middle - E(middle)) / (middle * middle * PortableMath.Ln2);
    }

    /// <summary>E(x) = e^(1/x)·E1(1/x). Math.NET has E1, but builds it on functions whose last bit differs between machines.</summary>
    private static double E(double x)
    {
        if (x < 1e-20)
        {
            return x;
        }

        var z = 1 / x;
        if (z <= 2)
        {
            var series = 0.0;
            for (var k = z < 0.02 ? 5 : SeriesOfE1.Length; k > 0; k--)
            {
                series = z * (SeriesOfE1[k - 1] + series);
            }

            return PortableMath.Exp(z) * (series - EulersGamma - PortableMath.Log(z));
        }

        // The continued fraction 1/(z + 1 − 1²/(z + 3 − 2²/(z + 5 − …))), from its tail, with one division.
        var depth = 3 + (int)(40 / z);
        var (above, below) = (1.0, z + (2 * depth) + 1);
        for (var k = depth; k > 0; k--)
        {
            (above, below) = (below, ((z + (2 * k) - 1) * below) - (k * k * above));
        }

        return above / below;
    }
}
