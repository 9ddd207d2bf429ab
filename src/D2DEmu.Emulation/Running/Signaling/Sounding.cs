using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>The devices' side of an algorithm at the eNB: a receiver measures the gains that it needs, and sends them up.</summary>
internal sealed class Sounding(Replication run, MessageStream<GainReport> uplink)
{
    // By slot, each sounded link's group and its place in it. They stand until a link changes its state or its group.
    private readonly Dictionary<int, (Group Group, int Place)> groups = [];
    private Link[] grouped = [];
    private int checkedAt = -1;

    /// <summary><c>signaling.report_error_db</c>.</summary>
    public double ErrorDb { get; set; }

    /// <summary>
    /// Whether a link sends gains, and is heard by the others: while it is established, or cellular by the eNB's command.
    /// </summary>
    public bool IsSounded(Link link) => !(link.HasAgent && run.Rules.HasWideCommands)
        && (link.State.IsEstablished() || (link.State == LinkState.Cellular && link.Tx.IsSentToCellular));

    public void SendGains(Link link, int now)
    {
        if (checkedAt != now && !AreGroupsCurrent())
        {
            Regroup();
        }

        checkedAt = now;
        var (group, place) = groups[link.Slot];
        if (group.Meter?.Tti != now)
        {
            group.Meter = new GainMeter(run.World, run.Rules.Needs!, group.Key, group.Slots, group.Ids, now);
        }

        var report = group.Meter.ReportOf(place, run.Rules.HasWideCommands ? link.Tx.Resource : link.Resource);
        AddErrors(report.Gains, link, now);
        if (link.HasAgent)
        {
            uplink.SendUncounted(link.RxAddress, report, now);
            return;
        }

        uplink.Send(link.RxAddress, report, now, extraBits: GainReport.BitsPerGain * report.Sent);
    }

    // Each gain is measured with an error of its own.
    private void AddErrors(Span<float> gains, Link link, int now)
    {
        for (var i = 0; ErrorDb > 0 && i < gains.Length; i++)
        {
            var draws = link.RxAddress.Draws.For(Purpose.ReportError).For(~now).For(i);
            gains[i] *= (float)Decibels.ToRatio(draws.Gaussians().X * ErrorDb);
        }
    }

    private (int Site, int Resource) GroupOf(Link link) => (link.Site, run.Rules.HasWideCommands ? 0 : link.Resource);

    private bool AreGroupsCurrent()
    {
        var count = 0;
        foreach (var link in run.Links)
        {
            if (IsSounded(link) && !IsGroupedAt(count++, link))
            {
                return false;
            }
        }

        return count == grouped.Length;
    }

    private bool IsGroupedAt(int place, Link link) =>
        place < grouped.Length && grouped[place] == link && groups[link.Slot].Group.Key == GroupOf(link);

    private void Regroup()
    {
        groups.Clear();
        grouped = Array.FindAll(run.Links.ToArray(), IsSounded);
        foreach (var links in grouped.GroupBy(GroupOf))
        {
            var group = new Group(links.Key, [.. links.Select(link => link.Slot)], [.. links.Select(link => link.Id)]);
            for (var place = 0; place < group.Slots.Length; place++)
            {
                groups[group.Slots[place]] = (group, place);
            }
        }
    }

    private sealed record Group((int Site, int Resource) Key, int[] Slots, int[] Ids)
    {
        /// <summary>Of the last TTI in which one of its links measured.</summary>
        public GainMeter? Meter { get; set; }
    }
}
