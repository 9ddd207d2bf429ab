using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Statistics;

/// <summary>One CUE of one replication or drop, at its last position. The sums cover the time after warm-up.</summary>
internal sealed record CueRow(int Replication, string Name, Point At, int Site, int Resource)
{
    /// <summary>TTIs in which the CUE was present.</summary>
    public long Transmissions { get; private set; }

    public long Covered { get; private set; }

    public double RateBpsHz { get; private set; }

    public double PowerMw { get; private set; }

    public double SinrDb { get; private set; }

    public static CueRow Of(int replication, Cue cue) => new(replication, cue.Name, cue.At, cue.Site, cue.Resource);

    public void Add(in SlotTotals totals)
    {
        Transmissions += totals.Transmissions;
        Covered += totals.Covered;
        RateBpsHz += totals.RateBpsHz;
        PowerMw += totals.PowerMw;
        SinrDb += totals.SinrDb;
    }
}
