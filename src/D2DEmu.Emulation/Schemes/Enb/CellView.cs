using D2DEmu.Emulation.Schemes;

namespace D2DEmu;

/// <summary>
/// What one eNB knows of its cell: the truth in a drop and under ideal signaling, and otherwise what the uplink brought. Gains are plain
/// ratios, with no power folded in.
/// </summary>
public sealed class CellView
{
    private readonly EnbConstants constants;
    private readonly CueView[] cues;
    private readonly LinkView[] links;
    private Dictionary<int, int>? placeOfId;

    internal CellView(EnbConstants constants, int replication, int site, int tti, CueView[] cues, LinkView[] links)
    {
        (this.constants, Replication, Site, Tti, this.cues, this.links) = (constants, replication, site, tti, cues, links);
        foreach (var link in links)
        {
            link.Cell = this;
        }
    }

    /// <summary>The number of the replication or the drop, from 0.</summary>
    public int Replication { get; }

    /// <summary>The eNB, from 0.</summary>
    public int Site { get; }

    /// <summary>The TTI in which the eNB decides; 0 in a drop.</summary>
    public int Tti { get; }

    /// <summary>The start of that TTI.</summary>
    public double TimeMs => Tti * constants.Device.TtiMs;

    /// <summary>Where the eNB stands, in metres.</summary>
    public (double X, double Y) At => (constants.Sites[Site].X, constants.Sites[Site].Y);

    /// <summary>What every device is configured with, such as P_max and its noise.</summary>
    public DeviceConstants Device => field ??= constants.Device with { Replication = Replication };

    /// <summary>The noise at the eNB.</summary>
    public double EnbNoiseMw => constants.EnbNoiseMw;

    /// <summary>β: the SINR at which a link is covered.</summary>
    public double TargetSinr => constants.Target;

    /// <summary>The SINR at which a CUE is covered.</summary>
    public double CueTargetSinr => constants.CueTarget;

    /// <summary><c>power.tolerance_db</c> as a ratio, and at least 0.002 dB: how far above a target the built-in schemes aim.</summary>
    public double Headroom => constants.Headroom;

    /// <summary>By resource.</summary>
    public IReadOnlyList<CueView> Cues => cues;

    /// <summary>The links that the eNB serves, those of the guard ring too.</summary>
    public IReadOnlyList<LinkView> Links => links;

    /// <summary>A link's place in <see cref="Links"/>; −1 if it is not there.</summary>
    internal int PlaceOf(int id) =>
        (placeOfId ??= links.Index().ToDictionary(link => link.Item.Id, link => link.Index)).GetValueOrDefault(id, -1);
}

/// <summary>What the eNB knows of the cellular user that owns a resource.</summary>
public readonly record struct CueView
{
    /// <summary>Its reported position in metres; null before the first.</summary>
    public (double X, double Y)? At { get; internal init; }

    /// <summary>P_c: its usual power, which is also its most. Zero while it is absent.</summary>
    public double MaxPowerMw { get; internal init; }

    /// <summary>Its gain to the eNB on its resource; null if that is not asked for, or not yet known.</summary>
    public double? Gain { get; internal init; }
}
