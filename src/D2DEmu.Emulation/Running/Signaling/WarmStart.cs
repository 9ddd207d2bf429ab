using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;

namespace D2DEmu.Emulation.Running;

/// <summary><c>start = "warm"</c>: every node is told the truth of TTI 0, but no SINR. Nothing is in flight.</summary>
internal static class WarmStart
{
    public static void Apply(Replication run, Backhaul backhaul, PoolGrants poolGrants)
    {
        var world = run.World;
        foreach (var cue in world.Cues.Where(cue => cue.Present))
        {
            backhaul.Enbs[cue.Site].OnCueLocation(cue.Resource, new PositionFix(cue.At, 0, 0));
        }

        foreach (var link in run.Links)
        {
            var context = backhaul.ContextOf(link.TxAddress, link.Pair.ResourceDraw, link.Site);
            (context.Tx, context.Rx, context.InCell) =
                (new PositionFix(link.Pair.TxAt, 0, 0), new PositionFix(link.Pair.RxAt, 0, 0), link.Pair.Where.InCell);
            link.Rx.OnGrant(default(Grant) with { PoolResource = poolGrants.ResourceOf(context, 0) });
        }

        var broadcasts = backhaul.Enbs.Select(enb => enb.Broadcast(0)).ToList();
        IdealSignaling.Grant(run, site => broadcasts[site], 0);
        foreach (var link in run.Links)
        {
            link.Rx.OnSync(new Sync((float)run.Rules.Power.PathLoss.GainAt(link.Pair.LengthM)));
            link.Tx.Begin((float)link.Pair.LengthM, 0);
            link.Tx.OnReport(new Report(0, world.Channel.KnownGain(link.Slot, link.Tx.Resource), (float)link.Pair.LengthM, float.NaN), 0);
        }

        IdealSignaling.Relay(run, 0);
        foreach (var link in run.Links)
        {
            if (link.Switch?.RelayResource is { } resource)
            {
                var context = backhaul.ContextOf(link.TxAddress, link.Pair.ResourceDraw, link.Site);
                (context.ModeRequest, context.RelayResource) = (new ModeRequest(0, link.Site, IsCellular: true), resource);
            }
        }

        IdealSignaling.Command(run, 0);
    }
}
