using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Media;

/// <summary>The three control channels of a replication, and the messages under way on them.</summary>
internal sealed class ControlPlane(Timing timing, int sites, Action<MessageRecord> show)
{
    private readonly int warmupTtis = timing.WarmupTtis;
    private readonly IMedium?[] media = new IMedium?[MessageKinds.Count];
    private readonly ControlChannel sidelink = new(Direction.Sidelink, ControlChannelKeys.Sidelink, timing);
    private readonly ControlChannel downlink = new(Direction.Downlink, ControlChannelKeys.Downlink, timing);
    private readonly ControlChannel uplink = new(Direction.Uplink, ControlChannelKeys.Uplink, timing);
    private readonly ControlQueue[] uplinkQueues = NewQueues(sites), downlinkQueues = NewQueues(sites);
    private Action<int>[]? deliveries;

    public List<MessageStream> Streams { get; } = [];

    /// <summary>Null unless reports go through a PSCCH pool.</summary>
    public PscchPool? Pool { get; private set; }

    /// <summary>How much the observers want to see.</summary>
    public MessageInterest Interest { get; set; }

    /// <summary>Whether a queue may hold a message of a device that has gone.</summary>
    public bool MayHoldGone { get; set; }

    /// <summary>By site; null for the sidelink.</summary>
    public ControlQueue[]? QueuesOf(Direction direction) =>
        direction == Direction.Uplink ? uplinkQueues : direction == Direction.Downlink ? downlinkQueues : null;

    public ControlChannel ChannelOf(MessageKind kind) => kind.Row().Direction switch
    {
        Direction.Sidelink => sidelink,
        Direction.Downlink => downlink,
        _ => uplink,
    };

    /// <summary>Begins the kind of message that has this body.</summary>
    /// <param name="handle">Gets each message that arrives.</param>
    /// <param name="medium">Makes the medium that carries the messages; by default a <see cref="DelayMedium{T}"/>.</param>
    public MessageStream<T> Open<T>(Handler<T> handle, Func<MessageStream<T>, IMedium<T>>? medium = null)
    {
        var stream = new MessageStream<T>(this, handle);
        media[(int)stream.Kind] = stream.Medium = medium?.Invoke(stream) ?? new DelayMedium<T>(stream, ChannelOf(stream.Kind));
        Pool ??= stream.Medium as PscchPool;
        Streams.Add(stream);
        return stream;
    }

    /// <summary>Replaces a kind's medium with one that senders fill directly, as the fast path does.</summary>
    public void Replace(MessageKind kind, IMedium medium) => media[(int)kind] = medium;

    public void Configure(Scenario scenario)
    {
        sidelink.Configure(scenario);
        downlink.Configure(scenario);
        uplink.Configure(scenario);
        Pool?.Configure(scenario);
    }

    /// <summary>Hands over a TTI's messages, kind by kind in the order of their table.</summary>
    public void Deliver(int now)
    {
        // Delegates, since one interface call on so many classes is slow.
        foreach (var deliver in deliveries ??= [.. media.OfType<IMedium>().Select(medium => (Action<int>)medium.Deliver)])
        {
            deliver(now);
        }
    }

    public void ShowInFlight()
    {
        if (Interest != MessageInterest.None)
        {
            Array.ForEach(media, medium => medium?.ShowInFlight());
            Array.ForEach([.. uplinkQueues, .. downlinkQueues], queue => queue.ShowInFlight());
        }
    }

    /// <summary>The fate of a message that outlasts the warm-up does not count, so that the summary's counts add up.</summary>
    public bool CountsFate(int sentTti, int now) => sentTti >= warmupTtis || now < warmupTtis;

    public void Show(in MessageRecord message) => show(message);

    private static ControlQueue[] NewQueues(int sites) => [.. Enumerable.Range(0, sites).Select(_ => new ControlQueue())];
}
