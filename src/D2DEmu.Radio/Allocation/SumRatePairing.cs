using System.Runtime.CompilerServices;

namespace D2DEmu.Radio;

/// <summary>
/// The powers of the greatest sum rate at which a CUE and a link both reach their targets (Feng, Lu, Yuan-Wu, Li, Feng and Li, 2013).
/// One of the two is then at its most, and the other at an end of its range.
/// </summary>
internal sealed class SumRatePairing : PairingRule
{
    /// <summary>The SINR that a CUE must reach.</summary>
    public required double CueTarget { get; init; }

    public override bool PutsLinksFirst => false;

    public override double RateAlone(double cueMaxMw, double cueGain) =>
        PortableMath.Log(1 + (cueMaxMw * cueGain / EnbNoiseMw)) / PortableMath.Ln2;

    public override void Pair(ReadOnlySpan<double> cueMaxMw, ReadOnlySpan<PairingGains> gains, Span<PairingPowers> powers)
    {
        Span<double> products = stackalloc double[Batch], logs = stackalloc double[Batch];
        for (var i = 0; i < gains.Length; i++)
        {
            (powers[i].CueMw, powers[i].LinkMw, products[i]) = Best(cueMaxMw[i], gains[i]);
            logs[i] = products[i] > 0 ? products[i] : 1;
        }

        FourDoubles.Log(logs[..gains.Length]);
        for (var i = 0; i < gains.Length; i++)
        {
            powers[i].RateBpsHz = products[i] > 0 ? logs[i] / PortableMath.Ln2 : double.NaN;
        }
    }

    /// <summary>The product is zero if no powers will do.</summary>
    private (double CueMw, double LinkMw, double Product) Best(double cueMaxMw, in PairingGains gains)
    {
        var best = (CueMw: 0.0, LinkMw: 0.0, Product: 0.0);
        var leastLinkMw = Target * (NoiseMw + (cueMaxMw * gains.CueToLink)) / gains.Link;
        var mostLinkMw = Math.Min(MaxPowerMw, ((cueMaxMw * gains.Cue / CueTarget) - EnbNoiseMw) / gains.LinkToEnb);
        if (leastLinkMw <= mostLinkMw)
        {
            Try(cueMaxMw, leastLinkMw, gains, ref best);
            Try(cueMaxMw, mostLinkMw, gains, ref best);
        }

        var leastCueMw = CueTarget * (EnbNoiseMw + (MaxPowerMw * gains.LinkToEnb)) / gains.Cue;
        var mostCueMw = Math.Min(cueMaxMw, ((MaxPowerMw * gains.Link / Target) - NoiseMw) / gains.CueToLink);
        if (leastCueMw <= mostCueMw)
        {
            Try(leastCueMw, MaxPowerMw, gains, ref best);
            Try(mostCueMw, MaxPowerMw, gains, ref best);
        }

        return best;
    }

    // The sum of both log2(1 + SINR) is greatest where the product of both 1 + SINR is.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Try(double cueMw, double linkMw, in PairingGains gains, ref (double CueMw, double LinkMw, double Product) best)
    {
        var cueSinr = cueMw * gains.Cue / (EnbNoiseMw + (linkMw * gains.LinkToEnb));
        var linkSinr = linkMw * gains.Link / (NoiseMw + (cueMw * gains.CueToLink));
        if ((1 + cueSinr) * (1 + linkSinr) is var product && product > best.Product)
        {
            best = (cueMw, linkMw, product);
        }
    }
}
