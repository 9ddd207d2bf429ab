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

    public override float Refresh(in Knowledge known)
    {
        law = known.Rules.SoftDroppingAt(known.Cell.Target);
        target = law.TargetAt(known.Report.DistanceM);
        target = known.Rules.Update == UpdateRule.RaiseOnly ? target.FromBelowOnly : target;
        powerMw = law.Clip(powerMw);
        history ??= known.Rules.Update == UpdateRule.DelayCompensated ? new PowerHistory(powerMw) : null;
        return powerMw;
    }

    public override float OnReport(in Knowledge known, int now)
    {
        ref readonly var report = ref known.Report;
        if (report.Tti < startedAt || !target.IsMissedBy(report.Sinr))
        {
            return powerMw;
        }

        if (history is null)
        {
            return powerMw = law.Update(powerMw, target.Value, report.Sinr);
        }

        powerMw = law.Update(law.Clip(history.PowerAt(report.Tti)), target.Value, report.Sinr);
        history.Add(now, powerMw);
        return powerMw;
    }
}
