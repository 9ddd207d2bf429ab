namespace D2DEmu.Emulation;

/// <summary>The devices' side of centralized control: a receiver measures every established transmitter of its cell and resource.</summary>
internal sealed class Sounding(Replication run)
{
    private readonly Dictionary<(int Site, int Resource), Group> groups = [];
    private int groupedAt = -1;

    public GainReport Measure(Link link, int now)
    {
        if (groupedAt != now)
        {
            Regroup();
            groupedAt = now;
        }

        var group = groups[(link.Tx.Site, link.Tx.Resource)];
        var (channel, gains) = (run.World.Channel, new float[group.Slots.Length]);
        Span<float> atEnb = stackalloc float[2];
        channel.GainsInto(link.Slot, group.Slots, gains);
        channel.GainsInto(group.Cue.Slot, [link.Slot, group.Cue.Slot], atEnb);
        if (!group.Cue.Present)
        {
            gains[0] = atEnb[1] = 0;
        }

        return new GainReport(now, link.Tx.Site, link.Tx.Resource, group.Sources, gains, atEnb[0], atEnb[1]);
    }

    private void Regroup()
    {
        groups.Clear();
        foreach (var links in run.Links.ToArray().Where(link => link.Tx.IsEstablished).GroupBy(link => (link.Tx.Site, link.Tx.Resource)))
        {
            var cue = run.World.CuesOf(links.Key.Site)[links.Key.Resource];
            groups[links.Key] = new Group(cue, [cue.Slot, .. links.Select(link => link.Slot)], [.. links.Select(link => link.Tx)]);
        }
    }

    private sealed record Group(Cue Cue, int[] Slots, Device[] Sources);
}
