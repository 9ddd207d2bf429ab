using D2DEmu.Emulation.Messages;

namespace D2DEmu.Emulation.Media;

/// <summary>A message in a <see cref="ControlQueue"/>. A broadcast is one message, whatever its listeners.</summary>
/// <param name="device">The end that is not the eNB; null for a broadcast.</param>
internal abstract class WaitingMessage(MessageKind kind, Address? device, int bits)
{
    public MessageKind Kind => kind;

    public Address? Device => device;

    public int Bits => bits;

    /// <summary>Hands the message to its medium.</summary>
    public abstract void Leave(int now);

    public abstract void Lose(int now, LossCause cause);

    public abstract void ShowInFlight();
}

/// <summary>
/// One cell's uplink or downlink: it sends rate·T bits in each TTI, first come first served. <see cref="MessageStream{T}"/> offers it
/// messages during a TTI, and <see cref="EndTti"/> sends what the rest of the TTI has room for.
/// </summary>
internal sealed class ControlQueue
{
    // Room is counted in bit/s times ms, so that a whole rate leaves no rounding error.
    private const double UnitsPerBit = 1000;

    private readonly Queue<Place> places = new();

    // The places whose message has not begun, and so can be replaced.
    private readonly Dictionary<(Address? Device, MessageKind Kind), Place> replaceable = [];
    private readonly double[] sentUnits = new double[MessageKinds.Count];
    private double capacity = double.PositiveInfinity, used;

    /// <summary>Since the start, like the other sums: the messages whose last bit is sent.</summary>
    public long Departures { get; private set; }

    /// <summary>The total wait of the messages that have left, each from when its place in the queue was taken.</summary>
    public long WaitTtis { get; private set; }

    /// <summary>The sum of the share of each TTI that was in use.</summary>
    public double BusyTtis { get; private set; }

    public int Count => places.Count;

    public double SentBits(MessageKind kind) => sentUnits[(int)kind] / UnitsPerBit;

    public void SetRate(double rateBps, double ttiMs) => capacity = rateBps * ttiMs;

    /// <summary>Sends a message's bits at once, if nothing waits and this TTI still has room for all of them.</summary>
    public bool TrySend(MessageKind kind, int bits)
    {
        if (places.Count > 0 || used + (bits * UnitsPerBit) > capacity)
        {
            return false;
        }

        Use(kind, bits * UnitsPerBit);
        Departures++;
        return true;
    }

    /// <summary>Puts a message at the end, or in the place of an older one of its kind and device that has not begun.</summary>
    public void Add(WaitingMessage message, int now)
    {
        if (replaceable.TryGetValue((message.Device, message.Kind), out var place))
        {
            place.Message.Lose(now, LossCause.Replaced);
            place.Message = message;
        }
        else
        {
            places.Enqueue(replaceable[(message.Device, message.Kind)] = new Place(message, now));
        }
    }

    /// <summary>Drops the unbegun messages of devices that have gone, which would let the queue grow without bound.</summary>
    public void DropGone(int now)
    {
        for (var left = places.Count; left > 0; left--)
        {
            var place = places.Dequeue();
            if (place is { SentUnits: 0, Message: { Device.Gone: true } message })
            {
                replaceable.Remove((message.Device, message.Kind));
                message.Lose(now, LossCause.Gone);
            }
            else
            {
                places.Enqueue(place);
            }
        }
    }

    public void EndTti(int now)
    {
        while (used < capacity && places.TryPeek(out var place))
        {
            var (message, room) = (place.Message, capacity - used);
            if (place.SentUnits == 0)
            {
                replaceable.Remove((message.Device, message.Kind));
            }

            var left = (message.Bits * UnitsPerBit) - place.SentUnits;
            Use(message.Kind, Math.Min(left, room));
            if (left > room)
            {
                place.SentUnits += room;
                break;
            }

            places.Dequeue();
            Departures++;
            WaitTtis += now - place.TakenTti;
            message.Leave(now);
        }

        BusyTtis += used / capacity;
        used = 0;
    }

    /// <summary>Forgets the bits of the TTIs without a limit, for which nobody calls <see cref="EndTti"/>.</summary>
    public void BeginLimit() => used = 0;

    public void ShowInFlight()
    {
        foreach (var place in places)
        {
            place.Message.ShowInFlight();
        }
    }

    private void Use(MessageKind kind, double units)
    {
        used += units;
        sentUnits[(int)kind] += units;
    }

    private sealed class Place(WaitingMessage message, int takenTti)
    {
        public WaitingMessage Message { get; set; } = message;

        public int TakenTti => takenTti;

        public double SentUnits { get; set; }
    }
}
