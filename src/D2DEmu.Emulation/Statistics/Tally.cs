using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;

namespace D2DEmu.Emulation.Statistics;

/// <summary>The sums from which every metric is a ratio. A drop counts as one TTI.</summary>
/// <remarks>After the last named one come three for each kind of message.</remarks>
internal enum Counter
{
    /// <summary>Replications that the tally covers; a share of one for a part of a run.</summary>
    Runs,
    Ttis,
    TimeMs,
    CellTtis,
    ResourceTtis,
    CueTtis,
    CuesCovered,
    LinkTtis,
    Transmissions,
    Covered,
    RateBpsHz,
    PowerMw,
    SddpcTtis,
    TargetsMet,
    Updates,

    /// <summary>Drops whose loop still changed a power in its last round.</summary>
    CutOffDrops,
    LinksFormed,
    LinksReleased,
    Handovers,
    ResourceChanges,
    ReportAgeMs,
    ReportTtis,

    /// <summary>Over every entry into an established state, returns included.</summary>
    EstablishmentMs,
    Establishments,

    /// <summary>Over links that were established straight after they formed.</summary>
    SetupMs,
    Setups,
    OutageMs,
    Outages,

    /// <summary>Of every message, once for each recipient.</summary>
    ControlBits,

    // Not sums over time: these counters are booked once a replication or drop has ended.
    JainIndices,
    JainCells,

    /// <summary>The bits that the air did not carry again: a broadcast's bits, for all its listeners but one.</summary>
    CopiedBits,

    /// <summary>Not a sum over time: the count at the end of the span.</summary>
    MessagesInFlight,

    // TTIs per link state, in the order of LinkState.
    EstablishingTtis,
    ActiveTtis,
    GatedTtis,
    MaintainingTtis,
    CellularTtis,

    /// <summary>TTIs of the PSCCH pool, the reports sent in the pool, and the reports that shared their resource.</summary>
    PoolTtis,
    PoolReports,
    SharedReports,

    /// <summary>The cells' time, which leaves these sums undefined in results of earlier releases, and the bits on the air.</summary>
    ChannelCellMs,
    SidelinkBits,
    UplinkBits,
    DownlinkBits,

    /// <summary>Messages that left a cell's queue, and their waits.</summary>
    UplinkDepartures,
    UplinkWaitMs,
    DownlinkDepartures,
    DownlinkWaitMs,

    /// <summary>TTIs in which a link followed a command, and the age of its gains behind that command.</summary>
    CommandedTtis,
    GainsAgeMs,

    /// <summary>Σ log2(1 + SINR) over the CUEs' turns on the uplink; the same over the relayed pairs' turns; and those turns.</summary>
    CueRateBpsHz,
    RelayedRateBpsHz,
    RelayedTtis,

    /// <summary>Switches of mode; those after which the pair could send again; and the time that these took.</summary>
    ModeSwitches,
    SwitchesDone,
    SwitchMs,

    /// <summary>The time that cells ran with traffic. This counter and all that follow are zero without traffic.</summary>
    BlockCellMs,

    /// <summary>The time that cells ran with traffic that comes in packets, which <c>full-buffer</c> does not.</summary>
    QueueCellMs,
    GoodputBits,
    RelayedBits,
    CueGoodputBits,
    OfferedBits,
    FirstTransmissions,
    FirstFailures,
    DataEnergyNj,
    LatencySumMs,
    BlockTransmissions,

    /// <summary>TTIs in which a link had a power and bits, but no free HARQ process.</summary>
    StalledTtis,

    /// <summary>Bits that were sent of packets whose deadline came before their last bit had left.</summary>
    ExpiredBits,

    // Counts at the end of the span: the links whose queues keep growing, and the packets that wait in those queues.
    GrowingQueues,
    GrowingQueuePackets,

    // Booked once a replication has ended.
    GoodputJainIndices,
    GoodputJainCells,
    PacketsOffered,

    /// <summary>The count at the end of the span. This counter and the next ones are in the order of <see cref="PacketFate"/>.</summary>
    PacketsPending,
    PacketsDelivered,
    PacketsLostRadio,
    PacketsLostDeadline,
    PacketsLostQueue,
    PacketsLostRelease,
}

/// <summary>A value for every <see cref="Counter"/>.</summary>
internal sealed class Tally
{
    private static readonly int Named = Enum.GetValues<Counter>().Length;

    public static readonly int Size = Named + (3 * MessageKinds.Count);

    private readonly double[] sums = new double[Size];

    /// <summary>Each counter's name in stored sweeps and traces, in the order of <see cref="Sums"/>.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [.. Enum.GetNames<Counter>(), .. MessageKinds.All.SelectMany(kind => (string[])[$"{kind}Sent", $"{kind}Delivered", $"{kind}Lost"])];

    public Span<double> Sums => sums;

    /// <summary>Of the delivered packets.</summary>
    public LatencyHistogram Latencies { get; set; } = LatencyHistogram.Empty;

    public double TtiMs => this[Counter.TimeMs] / this[Counter.Ttis];

    /// <summary>The counters that are not sums over time, but counts at the end of the span.</summary>
    public static ReadOnlySpan<Counter> Backlogs =>
        [Counter.MessagesInFlight, Counter.PacketsPending, Counter.GrowingQueues, Counter.GrowingQueuePackets];

    public ref double this[Counter counter] => ref sums[(int)counter];

    public static Counter TtisIn(LinkState state) => Counter.EstablishingTtis + (int)state;

    /// <summary>Whether a counter stays zero in a run without packets.</summary>
    public static bool IsOfPackets(Counter counter) => counter is >= Counter.BlockCellMs and <= Counter.PacketsLostRelease
        || (counter >= Sent(MessageKind.Harq) && counter <= Lost(MessageKind.Harq));

    public static Counter Sent(MessageKind kind) => (Counter)(Named + (3 * (int)kind));

    public static Counter Delivered(MessageKind kind) => Sent(kind) + 1;

    public static Counter Lost(MessageKind kind) => Sent(kind) + 2;

    public static Tally Pool(IEnumerable<Tally> tallies)
    {
        var pooled = new Tally();
        foreach (var tally in tallies)
        {
            pooled.Add(tally);
        }

        return pooled;
    }

    /// <summary>Pools another replication, or other drops.</summary>
    public void Add(Tally other)
    {
        for (var i = 0; i < Size; i++)
        {
            sums[i] += other.sums[i];
        }

        Latencies = Latencies.Plus(other.Latencies);
    }

    /// <summary>Extends the span by a later one of the same replication.</summary>
    public void Append(Tally later)
    {
        Add(later);
        foreach (var backlog in Backlogs)
        {
            this[backlog] = later[backlog];
        }

        this[Counter.Runs] = 1;
    }

    /// <summary>Of the sums only. Percentiles have <see cref="PercentileSample"/>.</summary>
    public void SetToDifference(Tally whole, Tally part)
    {
        for (var i = 0; i < Size; i++)
        {
            sums[i] = whole.sums[i] - part.sums[i];
        }
    }
}
