using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Running;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Counts switches of mode, and the time from each until its pair can send again.</summary>
internal sealed class SwitchLedger(IRunView run)
{
    // The pairs that have left one mode and cannot yet send in the other, with the TTI in which they left.
    private readonly Dictionary<Link, int> underWay = [];

    /// <summary>A link has changed its state, and not for the first time: the mode in which a pair begins is no switch.</summary>
    public void OnState(Link link, LinkState before, Tally tally)
    {
        if ((before == LinkState.Cellular) != (link.State == LinkState.Cellular) && link.Pair.Where.InCell)
        {
            tally[Counter.ModeSwitches]++;
            underWay[link] = run.Now;
        }

        // A pair that is not relayed never sends in the cellular mode.
        if (link is { State: LinkState.Cellular, Switch: null })
        {
            underWay.Remove(link);
        }
    }

    public void OnTti(Tally tally)
    {
        if (underWay.Count == 0)
        {
            return;
        }

        foreach (var (link, sinceTti) in underWay)
        {
            var counts = link.Pair is { Released: false, Where.InCell: true };
            if ((!counts || link.IsRelayed || link.State.IsEstablished()) && underWay.Remove(link) && counts)
            {
                tally[Counter.SwitchesDone]++;
                tally[Counter.SwitchMs] += run.Timing.MsAt(run.Now - sinceTti);
            }
        }
    }
}
