using System.Runtime.CompilerServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>SDDPC's loop under the rules <c>raise-only</c>, <c>two-way</c> and <c>delay-compensated</c>.</summary>
/// <param name="startedAt">A report measured earlier says nothing about this loop's power.</param>
/// <param name="powerMw">The first power.</param>
internal sealed class SoftDroppingLoop(int startedAt, float powerMw) : PowerControl
{
    private float powerMw = powerMw;
    private SoftDropping law = null!;
    private SinrTarget target;
    private PowerHistory? history;
    private (DeviceRules? Rules, double Target, float DistanceM) targetFrom;

    public override float Refresh(in Knowledge known)
    {
        if (targetFrom == (known.Rules, known.Cell.Target, known.Report.DistanceM))
        {
            return powerMw;
        }

        targetFrom = (known.Rules, known.Cell.Target, known.Report.DistanceM);
        (law, target) = (known.Rules.SoftDroppingAt(known.Cell.Target), known.Rules.BandAt(known.Cell.Target, known.Report.DistanceM));
        powerMw = law.Clip(powerMw);
        history ??= known.Rules.Update == UpdateRule.DelayCompensated ? new PowerHistory(powerMw) : null;
        return powerMw;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override float OnReport(in Knowledge known, int now)
    {
        ref readonly var report = ref known.Report;
        if (report.Tti < startedAt || !target.IsMissedBy(report.Sinr))
        {
            return powerMw;
        }

        return history is null ? powerMw = law.Update(powerMw, target.Value, report.Sinr) : Compensate(history, report, now);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private float Compensate(PowerHistory history, in Report report, int now)
    {
        powerMw = law.Update(law.Clip(history.PowerAt(report.Tti)), target.Value, report.Sinr);
        history.Add(now, powerMw);
        return powerMw;
    }
}
