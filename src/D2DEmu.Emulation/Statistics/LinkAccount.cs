using D2DEmu.Emulation.Running;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Statistics;

/// <summary>One link's running totals, and where its TTIs are being booked.</summary>
internal sealed class LinkAccount(Link link)
{
    private long ttis, inCellTtis, transmissions, covered;
    private double rateBpsHz, powerMw, sinrDb;

    public Link Link => link;

    /// <summary>Where the link has been since <see cref="BookedUpTo"/>.</summary>
    public CellLocation Where { get; set; } = link.Pair.Where;

    public int BookedUpTo { get; set; } = link.FormedTti;

    /// <summary>Whether the link is still in the state in which it formed.</summary>
    public bool IsNew { get; set; } = true;

    /// <summary>The length for which the link's SDDPC target was worked out.</summary>
    public float TargetLengthM { get; set; } = float.NaN;

    public void Add(in SlotTotals totals, int span)
    {
        (ttis, inCellTtis) = (ttis + span, inCellTtis + (Where.InCell ? span : 0));
        (transmissions, covered) = (transmissions + totals.Transmissions, covered + totals.Covered);
        (rateBpsHz, powerMw) = (rateBpsHz + totals.RateBpsHz, powerMw + totals.PowerMw);
        sinrDb += totals.SinrDb;
    }

    public LinkRow Row(IRunView run) => new()
    {
        Replication = run.Index,
        Name = link.Name,
        FormedMs = run.Timing.MsAt(link.FormedTti),
        ReleasedMs = link.Pair.Released ? run.Timing.MsAt(run.Now) : null,
        Tx = link.Pair.TxAt,
        Rx = link.Pair.RxAt,
        Resource = link.Resource == RadioPairs.NoResource ? null : link.Resource,
        Site = link.Site,
        State = link.State,
        Ttis = ttis,
        InCellTtis = inCellTtis,
        Transmissions = transmissions,
        Covered = covered,
        RateBpsHz = rateBpsHz,
        PowerMw = powerMw,
        SinrDb = sinrDb,
    };
}
