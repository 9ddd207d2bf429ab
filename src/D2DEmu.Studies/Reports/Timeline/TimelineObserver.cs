using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace D2DEmu.Studies;

/// <summary>
/// Fills <see cref="Timeline"/> from a running replication. It watches messages only during close-ups, since that is slow.
/// </summary>
internal sealed class TimelineObserver(Timeline timeline) : ResultObserver
{
    private readonly List<Link> formed = [];
    private readonly List<Followed> followed = [];
    private readonly Dictionary<Address, LinkHistory> historyOf = [];

    // A link's first messages can be lost before its first TTI has been measured.
    private readonly List<MessageRecord> early = [];
    private IRunView run = null!;
    private Coverage coverage;
    private int targetsRevision = -1;
    private bool watchesMessages = true;

    public override MessageInterest Interest => watchesMessages ? MessageInterest.Fates : MessageInterest.None;

    public override void Started(IRunView run)
    {
        this.run = run;
        TakeSettings();
    }

    public override void EventFired(ScriptedEvent change) => TakeSettings();

    public override void LinkFormed(Link link) => formed.Add(link);

    public override void LinkReleased(Link link)
    {
        formed.Remove(link);
        if (historyOf.Remove(link.TxAddress) && historyOf.Remove(link.RxAddress))
        {
            followed.RemoveAll(entry => entry.Link == link);
        }
    }

    public override void MessageEnded(in MessageRecord message)
    {
        if (!watchesMessages || message.EndTti is not { } end)
        {
            return;
        }

        if (historyOf.TryGetValue(message.Address, out var history) && timeline.CloseUpAt(end) is { } closeUp)
        {
            var (from, to) = message.Ends;
            history.Add(new LinkMessage(message.Kind, from, to, message.SentTti, end, message.Fate == MessageFate.Lost), closeUp);
        }
        else if (history is null && formed.Count > 0)
        {
            early.Add(message);
        }
    }

    public override void TtiMeasured()
    {
        var now = run.Now;
        if (formed.Count > 0)
        {
            FollowFormed();
        }

        if (targetsRevision != run.World.Revision)
        {
            Retarget();
        }

        var closeUp = timeline.CloseUpAt(now);
        Record(run.World.Channel.Pairs, closeUp);
        if (timeline.Map.Wants(now, run.IsPoolTti))
        {
            timeline.Map.Add(now, Links(), Timeline.CuesOf(run.World));
        }

        if (run.Pool is { Reports.IsEmpty: false } pool && pool.StartTti == now)
        {
            timeline.Pool = PoolPeriod.Of(pool);
        }

        if (watchesMessages != ((closeUp ?? timeline.CloseUpAt(now + 1)) is not null))
        {
            watchesMessages = !watchesMessages;
            InterestChanged?.Invoke();
        }
    }

    public override void Ended(ReplicationResult result)
    {
        // A failure can strike within a TTI, and leave the positions of one with the SINRs of another.
        if (result.Failure is null && run.Now > 0 && (!run.IsPoolTti || timeline.Map.Frames.Count == 0))
        {
            timeline.Map.AddLast(run.Now - 1, Links(), Timeline.CuesOf(run.World));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(RadioPairs pairs, CloseUp? closeUp)
    {
        foreach (var (link, history) in CollectionsMarshal.AsSpan(followed))
        {
            history.Add(pairs.PowerMw[link.Slot], pairs.Sinr[link.Slot], closeUp);
        }
    }

    private void FollowFormed()
    {
        var histories = timeline.Follow(run.Now, formed.ConvertAll(Snapshot));
        for (var i = 0; i < formed.Count; i++)
        {
            if (histories[i] is { } history)
            {
                followed.Add(new Followed(formed[i], historyOf[formed[i].TxAddress] = historyOf[formed[i].RxAddress] = history));
                targetsRevision = -1;
            }
        }

        formed.Clear();
        early.ForEach(message => MessageEnded(message));
        early.Clear();
    }

    private void TakeSettings()
    {
        coverage = new Coverage(run.Scenario);
        targetsRevision = -1;
    }

    private void Retarget()
    {
        targetsRevision = run.World.Revision;
        foreach (var (link, history) in CollectionsMarshal.AsSpan(followed))
        {
            history.Target = run.Rules.Scheme.TargetAt(coverage.Target, link.Pair.LengthM).Value;
        }
    }

    private MapLink[] Links() => Array.ConvertAll(run.Links.ToArray(), Snapshot);

    private MapLink Snapshot(Link link)
    {
        var (pair, pairs) = (link.Pair, run.World.Channel.Pairs);
        var outcome = pairs.PowerMw[link.Slot] == 0 ? DataOutcome.Silent
            : coverage.Holds(pairs.Sinr[link.Slot]) ? DataOutcome.Covered
            : DataOutcome.BelowTarget;
        return new MapLink(link.Name, pair.TxAt, pair.RxAt, link.Resource, link.State, pair.Where.InCell, outcome) { Site = link.Site };
    }

    private readonly record struct Followed(Link Link, LinkHistory History);
}
