using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>Runs a <see cref="StaticLaw"/>: its power while the reported gain reaches its threshold, and silence otherwise.</summary>
internal sealed class GatedPower : PowerControl
{
    private (StaticLaw? Law, CellValues Cell, bool KnowsEnbDistance) thresholdFrom;
    private float openMw;

    /// <summary>The least reported gain at which it sends.</summary>
    public float Threshold { get; private set; }

    public override float Refresh(in Knowledge known)
    {
        var from = (Law: known.Rules.Law!, known.Cell, KnowsEnbDistance: known.EnbDistanceM is not null);
        if (from != thresholdFrom)
        {
            (thresholdFrom, Threshold) = (from, (float)from.Law.Threshold(from.Cell, from.KnowsEnbDistance));
        }

        openMw = (float)from.Law.PowerMw(known.Report.DistanceM, known.EnbDistanceM);
        return Gate(known);
    }

    public override float OnReport(in Knowledge known, int now) => Gate(known);

    private float Gate(in Knowledge known) => known.Report.Gain >= Threshold ? openMw : 0;
}
