using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// Measures on the true channel, in one TTI, what an algorithm at the eNB needs of a group of links: those of a cell, or those of one of
/// its resources if the links keep their grants.
/// </summary>
internal sealed class GainMeter
{
    private readonly RadioChannel channel;
    private readonly EnbNeeds needs;
    private readonly int site, grantedResource, cues, bands;
    private readonly int[] ids;

    // The CUEs, then the links.
    private readonly int[] slots;

    // What each CUE's gains are multiplied by.
    private readonly float[] cueFactors;

    // By band, from each link.
    private readonly float[][] intoEnb;

    // By link, from each CUE; null if each link measures for itself.
    private float[]? intoLinks;

    /// <param name="world">The truth.</param>
    /// <param name="needs">Which gains.</param>
    /// <param name="group">The site, and the resource if the links keep their grants.</param>
    /// <param name="linkSlots">The links.</param>
    /// <param name="ids">Their ids.</param>
    /// <param name="tti">The TTI that the channel is in.</param>
    public GainMeter(Network world, EnbNeeds needs, (int Site, int Resource) group, int[] linkSlots, int[] ids, int tti)
    {
        var heard = needs.KeepsGrants ? [world.CuesOf(group.Site)[group.Resource]] : world.CuesOf(group.Site);
        (channel, this.needs, (site, grantedResource), this.ids, Tti) = (world.Channel, needs, group, ids, tti);
        (cues, bands) = (heard.Count, needs.Bands(channel.FadesPerResource, heard.Count));
        (slots, cueFactors, intoEnb) = (new int[cues + linkSlots.Length], new float[cues], new float[bands][]);
        for (var i = 0; i < cues; i++)
        {
            (slots[i], cueFactors[i]) = (heard[i].Slot, needs.KeepsGrants ? world.PowerShareOf(heard[i]) : heard[i].Present ? 1 : 0);
        }

        linkSlots.CopyTo(slots, cues);
        for (var band = 0; band < bands; band++)
        {
            Measure(slots[band], band, linkSlots, intoEnb[band] = new float[linkSlots.Length]);
        }

        CuesToEnb = new float[cues];
        for (var i = 0; i < cues; i++)
        {
            CuesToEnb[i] = cueFactors[i] * (needs.Fading ? channel.KnownGain(slots[i]) : channel.MeanGain(slots[i]));
        }
    }

    public int Tti { get; }

    /// <summary>Each CUE's own gain.</summary>
    public float[] CuesToEnb { get; }

    /// <summary>Says that every link will report, which makes it cheaper to measure the CUEs at all receivers at once.</summary>
    public void ExpectAll() => intoLinks = needs is { Gains: EnbGains.Cues, KeepsGrants: false }
        ? channel.GainsBetween(slots.AsSpan(0, cues), slots.AsSpan(cues), needs.Fading)
        : null;

    /// <param name="place">The link's place in the group.</param>
    /// <param name="resource">The resource that it is on.</param>
    public GainReport ReportOf(int place, int resource)
    {
        var hearsAll = needs.Gains == EnbGains.All;
        var report = new GainReport(Tti, site, resource, needs, cues, bands, hearsAll ? ids : [ids[place]], hearsAll ? place : 0);
        var slot = slots[cues + place];
        if (hearsAll && bands == 1)
        {
            Measure(slot, 0, slots, report.Gains.AsSpan(0, slots.Length));
        }
        else if (bands == 1)
        {
            MeasureCues(place, report.FromCues);
            report.Own[0] = needs.Fading ? channel.KnownGain(slot) : channel.ImposedGain(slot) ?? channel.MeanGain(slot);
        }
        else
        {
            MeasureCues(place, report.FromCues);
            for (var source = 0; source < report.Sources.Length; source++)
            {
                channel.GainsByResource(hearsAll ? slots[cues + source] : slot, slot, report.FromLinks.Slice(source * bands, bands));
            }
        }

        var fromCues = report.FromCues;
        for (var i = 0; i < cues; i++)
        {
            fromCues[i] *= cueFactors[i];
        }

        for (var band = 0; band < bands; band++)
        {
            report.ToEnb[band] = intoEnb[band][place];
        }

        CuesToEnb.CopyTo(report.CuesToEnb);
        return report;
    }

    private void MeasureCues(int place, Span<float> gains)
    {
        if (intoLinks is not null)
        {
            intoLinks.AsSpan(place * cues, cues).CopyTo(gains);
        }
        else if (bands == 1)
        {
            Measure(slots[cues + place], 0, slots.AsSpan(0, cues), gains);
        }
        else
        {
            channel.GainsOnTheirResources(slots[cues + place], slots.AsSpan(0, cues), gains);
        }
    }

    private void Measure(int receiver, int band, ReadOnlySpan<int> transmitters, Span<float> gains)
    {
        if (!needs.Fading)
        {
            channel.MeanGainsInto(receiver, transmitters, gains);
        }
        else if (needs.KeepsGrants || bands > 1)
        {
            channel.GainsInto(receiver, needs.KeepsGrants ? grantedResource : band, transmitters, gains);
        }
        else
        {
            channel.GainsOnTheirResources(receiver, transmitters, gains);
        }
    }
}
