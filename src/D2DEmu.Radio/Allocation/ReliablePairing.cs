namespace D2DEmu.Radio;

/// <summary>
/// On mean gains under Rayleigh fading: the powers that give a CUE its greatest mean rate while its link misses the target with a
/// chance of at most ε (Liang, Li and Xu, 2017).
/// </summary>
/// <param name="outage">ε.</param>
/// <param name="leastRateBpsHz">The mean rate that a CUE with a link must keep.</param>
internal sealed class ReliablePairing(double outage, double leastRateBpsHz) : PairingRule
{
    private readonly double logOfSuccess = -PortableMath.Log(1 - outage);

    public override bool PutsLinksFirst => true;

    public override double RateAlone(double cueMaxMw, double cueGain) => RayleighRates.Alone(cueMaxMw * cueGain / EnbNoiseMw);

    public override void Pair(ReadOnlySpan<double> cueMaxMw, ReadOnlySpan<PairingGains> gains, Span<PairingPowers> powers)
    {
        Span<double> heardMw = stackalloc double[Batch], roots = stackalloc double[Batch], rates = stackalloc double[Batch];
        Span<double> signals = stackalloc double[Batch], interference = stackalloc double[Batch];
        for (var i = 0; i < gains.Length; i++)
        {
            heardMw[i] = cueMaxMw[i] * gains[i].CueToLink;
        }

        // The link's least power is the p with f(p) = P_c.
        RayleighOutage.Solve(logOfSuccess, NoiseMw, heardMw[..gains.Length], roots);
        for (var i = 0; i < gains.Length; i++)
        {
            var (cueMw, linkMw) = (cueMaxMw[i], Target / (roots[i] * gains[i].Link));
            if (!(linkMw < MaxPowerMw))
            {
                (cueMw, linkMw) = (Math.Min(cueMaxMw[i], MostCueMw(MaxPowerMw, gains[i])), MaxPowerMw);
            }

            (signals[i], interference[i]) = (cueMw * gains[i].Cue / EnbNoiseMw, linkMw * gains[i].LinkToEnb / EnbNoiseMw);
            (powers[i].CueMw, powers[i].LinkMw) = (cueMw, linkMw);
        }

        RayleighRates.Beside(signals[..gains.Length], interference[..gains.Length], rates);
        for (var i = 0; i < gains.Length; i++)
        {
            powers[i].RateBpsHz = powers[i].CueMw > 0 && rates[i] >= leastRateBpsHz ? rates[i] : double.NaN;
        }
    }

    /// <summary>f(p) = g_d·p/(β·h_c)·(exp(−β·N/(p·g_d))/(1 − ε) − 1).</summary>
    private double MostCueMw(double linkMw, in PairingGains gains) => gains.Link * linkMw / (Target * gains.CueToLink)
        * ((PortableMath.Exp(-Target * NoiseMw / (linkMw * gains.Link)) / (1 - outage)) - 1);
}
