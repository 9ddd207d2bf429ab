using System.Runtime.CompilerServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>
/// SDDPC under <c>predictive</c>. In every TTI, p = clip(margin·β(d)·I/g), where the gain g and the interference I are forecast
/// for that TTI. A report gives g, and I = p·g/SINR with the power that was in use when it was measured.
/// </summary>
/// <param name="startedAt">A report measured earlier says nothing about this loop's power.</param>
/// <param name="powerMw">The first power, held until a report has an SINR.</param>
internal sealed class PredictiveLoop(int startedAt, float powerMw) : PowerControl
{
    // These bounds keep zero and infinity out of the forecasts. A clipped gain enters I as well, and so cancels.
    private const float LeastGain = 1e-18f, MostGain = 1e6f, LeastMwPerSinr = 1e-15f, MostMwPerSinr = 1e10f;

    private readonly PowerHistory history = new(powerMw);
    private float powerMw = powerMw, usedMw = powerMw, aim;
    private int wantedFrom = startedAt;
    private bool hasSample;
    private SoftDropping law = null!;
    private (DeviceRules? Rules, double Target, float DistanceM) aimFrom;

    public Forecaster Gain { get; } = new();

    public Forecaster Interference { get; } = new();

    public override bool ActsEveryTti => true;

    public override float Refresh(in Knowledge known)
    {
        if (aimFrom != (known.Rules, known.Cell.Target, known.Report.DistanceM))
        {
            aimFrom = (known.Rules, known.Cell.Target, known.Report.DistanceM);
            var scheme = (Sddpc)known.Rules.Scheme;
            law = scheme.LawAt(known.Cell.Target);
            aim = law.TargetAt(known.Report.DistanceM).Value * scheme.AimOverTarget;
        }

        return powerMw = law.Clip(powerMw);
    }

    public override float OnReport(in Knowledge known, int now)
    {
        Learn(known.Report, now);
        return powerMw;
    }

    public override float OnTti(in Knowledge known, int now) =>
        Follow(Lanes.Exp2(Interference.Log2At(now) - Gain.Log2At(now)), now);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(in Report report, int now)
    {
        if (report.SinrTti >= wantedFrom && !float.IsNaN(report.Sinr))
        {
            var measured = PortableMath.Clamp(report.SinrGain, LeastGain, MostGain);
            var mwPerSinr = PortableMath.Clamp(history.PowerAt(report.SinrTti) / report.Sinr, LeastMwPerSinr, MostMwPerSinr);
            Gain.Add(report.SinrTti, measured, now);
            Interference.Add(report.SinrTti, measured * mwPerSinr, now);
            wantedFrom = report.SinrTti + 1;
            hasSample = true;
        }
    }

    /// <summary>Sets the power of this TTI from the forecast I/g, which means nothing before the first sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Follow(float needMw, int now)
    {
        if (hasSample)
        {
            powerMw = law.Clip(aim * needMw);
        }

        if (powerMw != usedMw)
        {
            history.Add(now, usedMw = powerMw);
        }

        return powerMw;
    }
}
