using SimSharp;

namespace D2DEmu.Emulation;

/// <summary>
/// Holds messages until they are due. One event per arrival TTI carries them all, since an event per message would cost more than the
/// channel.
/// </summary>
internal sealed class PostOffice(Clock clock, int warmupTtis, Action<MessageRecord> show)
{
    private const int RingTtis = 64;

    // A delivery takes its TTI's place in the ring if that is free, which saves most of them a dictionary's time.
    private readonly Delivery?[] ring = new Delivery?[RingTtis];
    private readonly Dictionary<int, Delivery> crowdedOut = [];
    private readonly Stack<Delivery> spare = new();
    private readonly Mail?[] mails = new Mail?[MessageKinds.Count];

    public MessageInterest Interest { get; set; }

    public bool IsWatched => Interest != MessageInterest.None;

    public bool ShowsBodies => Interest == MessageInterest.Bodies;

    public IEnumerable<Mail> Mails => mails.OfType<Mail>();

    public void Register(Mail mail) => mails[(int)mail.Kind] = mail;

    /// <summary>The fate of a message sent before this TTI does not count, so that the summary's counts add up.</summary>
    public int CountedFrom(int now) => now < warmupTtis ? 0 : warmupTtis;

    /// <summary>The place of a kind's batch for a TTI. It is empty until that kind first puts one there.</summary>
    public ref Batch? BatchFor(MessageKind kind, int arrival)
    {
        var delivery = ring[arrival % RingTtis];
        if (delivery?.Tti != arrival && (crowdedOut.Count == 0 || !crowdedOut.TryGetValue(arrival, out delivery)))
        {
            delivery = spare.TryPop(out var used) ? used : new Delivery(clock.Simulation, this);
            delivery.Tti = arrival;
            if ((ring[arrival % RingTtis] ??= delivery) != delivery)
            {
                crowdedOut[arrival] = delivery;
            }

            clock.Schedule(delivery, arrival, Phase.Arrivals);
        }

        delivery.Filled |= 1 << (int)kind;
        return ref delivery.Batches[(int)kind];
    }

    public void Show(MessageRecord message) => show(message);

    /// <summary>Shows the messages that are still on their way.</summary>
    public void ShowInFlight()
    {
        var due = ring.OfType<Delivery>().Concat(crowdedOut.Values);
        foreach (var delivery in IsWatched ? due.OrderBy(delivery => delivery.Tti).ToList() : [])
        {
            foreach (var mail in Mails.Where(mail => delivery.Batches[(int)mail.Kind] is not null))
            {
                mail.ShowInFlight(delivery.Batches[(int)mail.Kind]!);
            }
        }
    }

    private void Deliver(Delivery delivery)
    {
        for (; delivery.Filled != 0; delivery.Filled &= delivery.Filled - 1)
        {
            var kind = int.TrailingZeroCount(delivery.Filled);
            mails[kind]!.Deliver(delivery.Batches[kind]!, delivery.Tti);
        }

        if (ring[delivery.Tti % RingTtis] == delivery)
        {
            ring[delivery.Tti % RingTtis] = null;
        }
        else
        {
            crowdedOut.Remove(delivery.Tti);
        }

        spare.Push(delivery);
    }

    private sealed class Delivery(Simulation simulation, PostOffice office) : Event(simulation)
    {
        public Sixteen<Batch?> Batches;

        public int Tti { get; set; }

        /// <summary>A bit for each kind that has messages here.</summary>
        public int Filled { get; set; }

        public override void Process() => office.Deliver(this);
    }
}
