using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>The devices' side of a central scheme: a receiver measures every established transmitter of its cell and resource.</summary>
internal sealed class Sounding(Replication run, MessageStream<GainReport> uplink)
{
    // By slot, each established link's group. The groups stand until a link changes its state or resource.
    private readonly Dictionary<int, Group> groups = [];
    private Link[] grouped = [];
    private int checkedAt = -1;

    /// <summary><c>signaling.report_error_db</c>.</summary>
    public double ErrorDb { get; set; }

    public void SendGains(Link link, int now)
    {
        if (checkedAt != now && !AreGroupsCurrent())
        {
            Regroup();
        }

        checkedAt = now;
        var group = groups[link.Slot];
        var (channel, gains) = (run.World.Channel, new float[group.Slots.Length]);
        Span<float> atEnb = stackalloc float[2];
        channel.GainsInto(link.Slot, group.Slots, gains);
        channel.GainsInto(group.Cue.Slot, [link.Slot, group.Cue.Slot], atEnb);
        var cueShare = run.World.PowerShareOf(group.Cue);
        gains[0] *= cueShare;
        atEnb[1] *= cueShare;
        AddErrors(gains, link, 0, now);
        AddErrors(atEnb, link, gains.Length, now);
        var report = new GainReport(now, link.Site, link.Resource, group.Sources, gains, atEnb[0], atEnb[1]);
        if (link.HasAgent)
        {
            uplink.SendUncounted(link.RxAddress, report, now);
            return;
        }

        uplink.Send(link.RxAddress, report, now, extraBits: GainReport.BitsPerGain * gains.Length);
    }

    // Each gain is measured with an error of its own.
    private void AddErrors(Span<float> gains, Link link, int firstDraw, int now)
    {
        for (var i = 0; ErrorDb > 0 && i < gains.Length; i++)
        {
            var draws = link.RxAddress.Draws.For(Purpose.ReportError).For(~now).For(firstDraw + i);
            gains[i] *= (float)Decibels.ToRatio(draws.Gaussians().X * ErrorDb);
        }
    }

    private bool AreGroupsCurrent()
    {
        var count = 0;
        foreach (var link in run.Links)
        {
            if (link.State.IsEstablished() && !IsGroupedAt(count++, link))
            {
                return false;
            }
        }

        return count == grouped.Length;
    }

    private bool IsGroupedAt(int place, Link link) => place < grouped.Length && grouped[place] == link
        && groups[link.Slot].Cue is var cue && cue.Site == link.Site && cue.Resource == link.Resource;

    private void Regroup()
    {
        groups.Clear();
        grouped = Array.FindAll(run.Links.ToArray(), link => link.State.IsEstablished());
        foreach (var links in grouped.GroupBy(link => (link.Site, link.Resource)))
        {
            var cue = run.World.CuesOf(links.Key.Site)[links.Key.Resource];
            var group = new Group(cue, [cue.Slot, .. links.Select(link => link.Slot)], [.. links.Select(link => link.TxAddress)]);
            foreach (var link in links)
            {
                groups[link.Slot] = group;
            }
        }
    }

    private sealed record Group(Cue Cue, int[] Slots, Address[] Sources);
}
