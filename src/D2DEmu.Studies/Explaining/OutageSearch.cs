namespace D2DEmu.Studies;

/// <summary>
/// A stretch in which a link or a CUE failed in every TTI that it had use for: it missed its target, or was kept from sending.
/// </summary>
/// <param name="FirstTti">The first failed TTI.</param>
/// <param name="EndTti">The TTI after the last.</param>
/// <param name="Ttis">How many failed. TTIs without a packet or a turn, and the pool's, neither count nor end an outage.</param>
internal readonly record struct Outage(int FirstTti, int EndTti, int Ttis);

/// <summary>Follows the link or CUE of one name through a run, also where a link of that name forms more than once.</summary>
internal abstract class SenderObserver(string name) : RunObserver
{
    protected IRunView Run { get; private set; } = null!;

    /// <summary>Null while there is none of the name.</summary>
    protected Sender? Subject { get; private set; }

    /// <summary>Whether it sent under its target or was kept from sending; null if it was not meant to send.</summary>
    protected bool? HasFailed => Subject is not { } sender ? null
        : sender.PowerMw > 0 ? !sender.IsCovered
        : Silence.VerdictOf(sender, Run.Now).Cause is Cause.Idle or Cause.NoTurn or Cause.Pool or Cause.Absent ? null
        : true;

    public override void Started(IRunView run)
    {
        Run = run;
        Subject = run.World.Cues.FirstOrDefault(cue => cue.Name == name) is { } found ? new Sender(run, null, found) : null;
    }

    public override void LinkFormed(Link link) => Subject = link.Name == name ? new Sender(Run, link, null) : Subject;

    public override void LinkReleased(Link link) => Subject = link == Subject?.Link ? null : Subject;
}

/// <summary>Finds the longest outage of a link or a CUE, and the TTI of its lowest SINR.</summary>
internal sealed class OutageSearch(string name) : SenderObserver(name)
{
    private Outage present;
    private bool hasBegun;
    private double lowestSinr = double.PositiveInfinity;

    /// <summary>The first of the longest, after the warm-up and after the link's first establishment.</summary>
    public Outage? Longest { get; private set; }

    /// <summary>The TTI after the warm-up in which it sent with its lowest SINR.</summary>
    public int? WorstTti { get; private set; }

    /// <summary>The first and the last TTI in which it existed.</summary>
    public (int First, int Last)? Life { get; private set; }

    /// <summary>Every link and CUE that the run had, for a hint.</summary>
    public HashSet<string> Names { get; } = [];

    public override void Started(IRunView run)
    {
        base.Started(run);
        Names.UnionWith(run.World.Cues.Select(cue => cue.Name));
    }

    public override void LinkFormed(Link link)
    {
        base.LinkFormed(link);
        Names.Add(link.Name);
        if (link == Subject?.Link)
        {
            (present, hasBegun) = (default, false);
        }
    }

    public override void TtiMeasured()
    {
        if (Subject is not { } sender)
        {
            return;
        }

        var now = Run.Now;
        Life = (Life?.First ?? now, now);
        hasBegun |= sender.Link?.State != LinkState.Establishing;
        if (!hasBegun || now < Run.Timing.WarmupTtis || HasFailed is not { } hasFailed)
        {
            return;
        }

        present = !hasFailed ? default : new Outage(present.Ttis > 0 ? present.FirstTti : now, now + 1, present.Ttis + 1);
        Longest = present.Ttis > (Longest?.Ttis ?? 0) ? present : Longest;
        if (sender.PowerMw > 0 && sender.Sinr < lowestSinr)
        {
            (lowestSinr, WorstTti) = (sender.Sinr, now);
        }
    }
}
