using System.Runtime.CompilerServices;

namespace D2DEmu.Radio;

/// <summary>
/// Every transmitter with its own receiver, in flat arrays indexed by slot: a link's two ends, or a CUE and its eNB.
/// The arrays are a whole number of vectors long, and a free slot has no power.
/// </summary>
internal sealed class RadioPairs
{
    public const int NoResource = -1;

    internal float[] TxX = [], TxY = [], RxX = [], RxY = [];
    internal uint[] TxKey = [], RxDeviceKey = [], TxTravel = [], RxTravel = [];

    /// <summary>The receiver's key on its present resource. Fading that differs by resource needs nothing else of the kernels.</summary>
    internal uint[] RxKey = [];

    internal float[] TxTravelPerTti = [], RxTravelPerTti = [];
    internal int[] Resource = [];
    internal bool[] IsCue = [];

    /// <summary>The pair's place among the members of its resource, where interference is summed exactly.</summary>
    internal int[] Member = [];

    /// <summary>The value of <see cref="Assignments"/> just after this slot last changed its resource.</summary>
    internal long[] AssignedAt = [];

    /// <summary>Kept apart from the positions, whose single precision would blur a short link far from the origin.</summary>
    internal float[] LengthM = [];

    internal float[] PowerMw = [];

    /// <summary>The own path's gain in this TTI, fading included.</summary>
    internal float[] Gain = [];

    internal float[] InterferenceMw = [];

    /// <summary>Zero while silent.</summary>
    internal float[] Sinr = [];

    private readonly Stack<int> free = new();

    /// <summary>Slots that are or have been in use.</summary>
    public int Count { get; private set; }

    /// <summary>How often any slot has changed its resource.</summary>
    public long Assignments { get; private set; }

    public void Assign(int slot, int resource) => (Resource[slot], AssignedAt[slot]) = (resource, ++Assignments);

    public int Add(uint txKey, uint rxKey, bool isCue)
    {
        if (!free.TryPop(out var slot))
        {
            slot = Count++;
            if (slot == TxX.Length)
            {
                Reserve(2 * Count);
            }
        }

        (TxKey[slot], RxKey[slot], IsCue[slot], Resource[slot]) = (txKey, rxKey, isCue, NoResource);
        RxDeviceKey[slot] = rxKey;
        return slot;
    }

    public void Remove(int slot)
    {
        (PowerMw[slot], Resource[slot]) = (0, NoResource);
        free.Push(slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int slot, Point tx, Point rx, double lengthM)
    {
        TxX[slot] = (float)tx.X;
        TxY[slot] = (float)tx.Y;
        RxX[slot] = (float)rx.X;
        RxY[slot] = (float)rx.Y;
        LengthM[slot] = (float)lengthM;
    }

    public Ends Transmitter(int slot) => new(Lanes.All(TxKey[slot]), Lanes.All(TxTravel[slot]), Lanes.All(TxTravelPerTti[slot]));

    public Ends Receiver(int slot) => new(Lanes.All(RxKey[slot]), Lanes.All(RxTravel[slot]), Lanes.All(RxTravelPerTti[slot]));

    public Ends Transmitters(ReadOnlySpan<int> slots) => new(TxKey.At(slots), TxTravel.At(slots), TxTravelPerTti.At(slots));

    public Ends Receivers(ReadOnlySpan<int> slots) => new(RxKey.At(slots), RxTravel.At(slots), RxTravelPerTti.At(slots));

    /// <summary>The transmitters of sixteen slots in a row.</summary>
    public Ends TransmittersFrom(int first) => new(TxKey.From(first), TxTravel.From(first), TxTravelPerTti.From(first));

    /// <inheritdoc cref="TransmittersFrom"/>
    public Ends ReceiversFrom(int first) => new(RxKey.From(first), RxTravel.From(first), RxTravelPerTti.From(first));

    public void Reserve(int slots)
    {
        var size = Math.Max(TxX.Length, Lanes.Blocks(slots) * Lanes.Count);
        Grow(ref TxX, ref TxY, size);
        Grow(ref RxX, ref RxY, size);
        Grow(ref TxKey, ref RxKey, size);
        Grow(ref TxTravel, ref RxTravel, size);
        Grow(ref TxTravelPerTti, ref RxTravelPerTti, size);
        Grow(ref Resource, ref IsCue, size);
        Grow(ref LengthM, ref PowerMw, size);
        Grow(ref Gain, ref InterferenceMw, size);
        Grow(ref Sinr, ref AssignedAt, size);
        Grow(ref Member, ref RxDeviceKey, size);
    }

    private static void Grow<T1, T2>(ref T1[] first, ref T2[] second, int size)
    {
        Array.Resize(ref first, size);
        Array.Resize(ref second, size);
    }
}
