using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>A scheme without feedback, such as <see cref="Dppc"/> and <see cref="Edppc"/>. Its formula is a <see cref="StaticLaw"/>.</summary>
internal sealed class StaticScheme : Scheme
{
    public StaticScheme(Scenario scenario, Func<PowerParameters, StaticLaw> law, Setting[] keys, bool stopsAtMaxRange = false)
        : base(scenario)
    {
        Law = law(Device);
        Keys = keys;
        StopsAtMaxRange = stopsAtMaxRange;
    }

    public StaticLaw Law { get; }

    public override bool StopsAtMaxRange { get; }

    protected override IEnumerable<Setting> Keys { get; }

    protected override bool ReadsGain => Law is not (MaxPower or OpenLoop);

    public override PowerControl NewControl(in Knowledge known, int now) => new GatedPower();

    public override void SettleFast(FrozenChannel channel)
    {
        var thresholds = Array.ConvertAll(channel.Cells, cell => Law.Threshold(cell, knowsEnbDistance: true));
        foreach (var link in channel.Links)
        {
            var sends = channel.Radio.KnownGain(link.Slot) >= thresholds[link.Grant.Site];
            channel.PowersMw[link.Slot] = sends ? (float)Law.PowerMw(link.DistanceM, link.Grant.EnbDistanceM) : 0;
        }

        channel.Radio.Measure();
    }
}

/// <summary>Sends with the law's power while the reported gain reaches the law's threshold, and is silent otherwise.</summary>
internal sealed class GatedPower : PowerControl
{
    private (StaticLaw? Law, CellValues Cell, bool KnowsEnbDistance) thresholdFrom;
    private float openMw;

    /// <summary>The least reported gain at which the link sends.</summary>
    public float Threshold { get; private set; }

    public override float Refresh(in Knowledge known)
    {
        var from = (((StaticScheme)known.Rules.Scheme).Law, known.Cell, KnowsEnbDistance: known.EnbDistanceM is not null);
        if (from != thresholdFrom)
        {
            thresholdFrom = from;
            Threshold = (float)from.Law.Threshold(from.Cell, from.KnowsEnbDistance);
        }

        openMw = (float)from.Law.PowerMw(known.Report.DistanceM, known.EnbDistanceM);
        return Gate(known);
    }

    public override float OnReport(in Knowledge known, int now) => Gate(known);

    private float Gate(in Knowledge known) => known.Report.Gain >= Threshold ? openMw : 0;
}
