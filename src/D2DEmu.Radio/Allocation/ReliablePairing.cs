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

    public override PairingPowers? Pair(double cueMaxMw, in PairingGains gains)
    {
        var (cueMw, linkMw) = (cueMaxMw, LeastLinkMw(cueMaxMw * gains.CueToLink, gains.Link));
        if (!(linkMw < MaxPowerMw))
        {
            (cueMw, linkMw) = (Math.Min(cueMaxMw, MostCueMw(MaxPowerMw, gains)), MaxPowerMw);
        }

        return cueMw > 0 && RayleighRates.Beside(cueMw * gains.Cue / EnbNoiseMw, linkMw * gains.LinkToEnb / EnbNoiseMw) is var rate
            && rate >= leastRateBpsHz ? new PairingPowers(cueMw, linkMw, rate) : null;
    }

    /// <summary>f(p) = g_d·p/(β·h_c)·(exp(−β·N/(p·g_d))/(1 − ε) − 1).</summary>
    private double MostCueMw(double linkMw, in PairingGains gains) => gains.Link * linkMw / (Target * gains.CueToLink)
        * ((PortableMath.Exp(-Target * NoiseMw / (linkMw * gains.Link)) / (1 - outage)) - 1);

    /// <summary>
    /// The p with f(p) = P_c. For u = β/(p·g_d) and I = P_c·h_c, that is N·u + ln(1 + I·u) = −ln(1 − ε). The left side is concave, so
    /// Newton's steps rise to the root, and each squares the error.
    /// </summary>
    private double LeastLinkMw(double interferenceMw, double linkGain)
    {
        var u = logOfSuccess / (NoiseMw + interferenceMw);
        for (var step = u; step > 5e-4 * u; u += step)
        {
            var ratio = 1 + (interferenceMw * u);
            step = (logOfSuccess - (NoiseMw * u) - PortableMath.Log(ratio)) * ratio / ((NoiseMw * ratio) + interferenceMw);
        }

        return Target / (u * linkGain);
    }
}
