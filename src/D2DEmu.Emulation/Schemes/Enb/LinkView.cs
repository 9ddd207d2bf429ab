using D2DEmu.Emulation.Messages;

namespace D2DEmu;

/// <summary>
/// What the eNB knows of one link. A path has a gain for each band: for each resource if fading differs between them and is asked for,
/// and otherwise one. Gains that were not asked for are empty.
/// </summary>
public sealed class LinkView
{
    internal LinkView(int id, string name, int resource, GainReport? measured) =>
        (Id, Name, Resource, Measured) = (id, name, resource, measured);

    /// <summary>Counts the links of a replication or a drop from 0, in the order in which they form.</summary>
    public int Id { get; }

    /// <summary>The link's name, as in links.csv.</summary>
    public string Name { get; }

    /// <summary>Whether its transmitter is in the cell, and not in the guard ring; null without its position.</summary>
    public bool? InCell { get; internal init; }

    /// <summary>Whether the eNB knows it to be in the cellular mode.</summary>
    public bool IsCellular { get; internal init; }

    /// <summary>Its transmitter's reported position in metres; null before the first.</summary>
    public (double X, double Y)? Tx { get; internal init; }

    /// <summary>The same for its receiver.</summary>
    public (double X, double Y)? Rx { get; internal init; }

    /// <summary>The resource that it was on when it measured; without gains, that of its newest command or grant.</summary>
    public int Resource { get; }

    /// <summary>The time since its gains were measured; without gains, since its transmitter sent its position.</summary>
    public double AgeMs => AgeTtis * Cell.Device.TtiMs;

    /// <summary>Its own gain, by band.</summary>
    public ReadOnlySpan<float> Gain => Measured is null ? [] : Measured.Own;

    /// <summary>From its transmitter to the eNB, by band.</summary>
    public ReadOnlySpan<float> ToEnb => Measured is null ? [] : Measured.ToEnb;

    /// <summary>From each CUE, on that CUE's resource, to its receiver.</summary>
    public ReadOnlySpan<float> FromCues => Measured is null ? [] : Measured.FromCues;

    internal int AgeTtis { get; init; }

    internal GainReport? Measured { get; }

    internal CellView Cell { get; set; } = null!;

    /// <summary>
    /// From each link's transmitter to its receiver, in the order of <see cref="CellView.Links"/>: 0 for itself, and for one that it has
    /// not yet measured. Empty without <see cref="EnbGains.All"/>.
    /// </summary>
    /// <param name="band">Below the length of <see cref="Gain"/>.</param>
    public float[] FromLinks(int band = 0)
    {
        if (Measured is not { Needs.Gains: EnbGains.All } report)
        {
            return [];
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)band, (uint)report.Bands, nameof(band));
        var gains = new float[Cell.Links.Count];
        for (var source = 0; source < report.Sources.Length; source++)
        {
            if (source != report.OwnPlace && Cell.PlaceOf(report.Sources[source]) is >= 0 and var place)
            {
                gains[place] = report.FromLinks[(source * report.Bands) + band];
            }
        }

        return gains;
    }
}
