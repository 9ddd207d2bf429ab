namespace D2DEmu.Radio;

/// <summary>
/// WMMSE (Shi, Razaviyayn, Luo and He, 2011) for single antennas: it climbs to a local maximum of Σ w_i·log(1 + γ_i). All start at
/// full power, and the CUE stays there. In each round, for all links at once,
/// y_i² = w_i(1 + γ_i)·g_ii·p_i/(Σ_j g_ij·p_j + σ_i²)², and then p_i = min(P_max, y_i²·w_i(1 + γ_i)·g_ii/(Σ_j y_j²·g_ji)²).
/// </summary>
internal sealed class WmmseRounds
{
    public const int Rounds = 100;

    // A link that hears neither noise nor interference would have an infinite SINR.
    public const double HighestSinr = 1e30;

    // A power that keeps falling is cut off at this share of P_max, long before it reaches the slow subnormal numbers.
    public const double VanishingShare = 1e-150;

    private readonly SharedResource resource;
    private readonly double cueWeight;
    private readonly double[] crossGainsByTransmitter, powersMw, unwantedMw, weights, ySquared, prices;

    /// <param name="resource">The links that share the resource, and their gains.</param>
    /// <param name="cueWeight">w_0. Every D2D link has the weight 1.</param>
    public WmmseRounds(SharedResource resource, double cueWeight)
    {
        this.resource = resource;
        this.cueWeight = cueWeight;
        var size = resource.Size;
        powersMw = [.. Enumerable.Range(0, size).Select(resource.FullPowerMw)];
        unwantedMw = new double[size];
        weights = new double[size];
        ySquared = new double[size];
        prices = new double[size];
        crossGainsByTransmitter = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                crossGainsByTransmitter[(j * size) + i] = i == j ? 0 : resource.Gain(i, j);
            }
        }
    }

    /// <summary>The powers of the D2D links, after the rounds so far.</summary>
    public double[] PowersMw => powersMw[1..];

    /// <summary>Each D2D link's power in mW after all the rounds.</summary>
    public static double[] Solve(SharedResource resource, double cueWeight)
    {
        var wmmse = new WmmseRounds(resource, cueWeight);
        for (var round = 0; round < Rounds; round++)
        {
            wmmse.RunRound();
        }

        return wmmse.PowersMw;
    }

    public void RunRound()
    {
        Array.Fill(unwantedMw, resource.NoiseMw);
        unwantedMw[0] = resource.EnbNoiseMw;
        AddRows(unwantedMw, crossGainsByTransmitter, powersMw);
        for (var i = 0; i < powersMw.Length; i++)
        {
            var signalMw = resource.Gain(i, i) * powersMw[i];
            var totalMw = signalMw + unwantedMw[i];
            weights[i] = (i == 0 ? cueWeight : 1) * (1 + (signalMw > 0 ? Math.Min(signalMw / unwantedMw[i], HighestSinr) : 0));
            ySquared[i] = signalMw > 0 ? weights[i] * (signalMw / totalMw) / totalMw : 0;
        }

        Array.Clear(prices);
        AddRows(prices, resource.Gains, ySquared);
        for (var i = 1; i < powersMw.Length; i++)
        {
            var powerMw = ySquared[i] > 0 ? ySquared[i] * resource.Gain(i, i) / prices[i] * weights[i] / prices[i] : 0;
            powersMw[i] = powerMw < VanishingShare * resource.MaxPowerMw ? 0 : Math.Min(powerMw, resource.MaxPowerMw);
        }
    }

    /// <summary>sums_i += Σ_j factors_j·rows_ji.</summary>
    private static void AddRows(double[] sums, double[] rows, double[] factors)
    {
        for (var j = 0; j < factors.Length; j++)
        {
            for (var i = 0; factors[j] != 0 && i < sums.Length; i++)
            {
                sums[i] += rows[(j * sums.Length) + i] * factors[j];
            }
        }
    }
}
