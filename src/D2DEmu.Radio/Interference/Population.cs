using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace D2DEmu.Radio;

/// <summary>
/// Some pairs of one resource, sorted into trees. The trees outlast small changes: a pair that has left the resource stays in
/// the trees, but neither sends nor hears.
/// </summary>
internal sealed class Population(RadioPairs pairs, WorkerThreads workers)
{
    // Enough receivers to be worth a thread's while, and few enough for a city to have many districts.
    private const int DistrictReceivers = 512;
    private const int SlotsPerStretch = 4096;

    // Going through the pairs by slot reads their arrays in order, which in a city is several times as fast as by tree.
    private int[] slots = [];
    private Start[] starts = [];
    private long builtAt = -1;

    public SpatialTree Transmitters { get; } = new(1);

    public SpatialTree Receivers { get; } = new(Lanes.Count);

    /// <summary>The patches of receivers that are each planned and summed on their own.</summary>
    public List<int> Districts { get; private set; } = [];

    public int Count => slots.Length;

    public SentPowers Sent { get; private set; } = new(new SpatialTree(1));

    /// <summary>By block of sixteen receivers, what they have heard so far in this sum.</summary>
    public Floats[] HeardMw { get; private set; } = [];

    /// <summary>Whether a slot has kept its resource since the trees were built.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasStayed(int slot) => pairs.AssignedAt[slot] <= builtAt;

    /// <summary>A slot's place in the tree of receivers; null if the slot is no member, or has left.</summary>
    public int? PlaceOf(int slot) => Array.BinarySearch(slots, slot) is >= 0 and var i && HasStayed(slot) ? Receivers.Places[i] : null;

    /// <summary>Takes slots in rising order.</summary>
    public void Build(int[] members)
    {
        builtAt = pairs.Assignments;
        slots = members;
        starts = Array.ConvertAll(slots, slot => new Start(pairs.TxX[slot], pairs.TxY[slot], pairs.RxX[slot], pairs.RxY[slot]));
        Action[] builds = [BuildTransmitters, () => Receivers.Build(slots, pairs.RxX, pairs.RxY)];
        workers.Each(builds.Length, i => builds[i]());
        HeardMw = new Floats[Lanes.Blocks(Count)];
        Districts = Receivers.LargestOf(DistrictReceivers);

        void BuildTransmitters()
        {
            Transmitters.Build(slots, pairs.TxX, pairs.TxY);
            Sent = new SentPowers(Transmitters);
        }
    }

    /// <summary>Notes which pairs have left the resource.</summary>
    public void SilenceLeavers()
    {
        for (var i = 0; i < slots.Length; i++)
        {
            if (!HasStayed(slots[i]))
            {
                Sent.Silence(Transmitters.Places[i]);
            }
        }
    }

    /// <summary>Whether any device is further than this from where the trees have it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasStrayed(double metres, Surface surface)
    {
        for (var i = 0; i < slots.Length; i++)
        {
            var slot = slots[i];
            var (txX, txY, rxX, rxY) = starts[i];
            if ((IsLong(pairs.TxX[slot] - txX, pairs.TxY[slot] - txY) || IsLong(pairs.RxX[slot] - rxX, pairs.RxY[slot] - rxY))
                && HasStayed(slot))
            {
                return true;
            }
        }

        return false;

        // A device that wraps around has not gone far.
        bool IsLong(float dx, float dy) => (dx * dx) + (dy * dy) > metres * metres && surface.Shortest(new Point(dx, dy)).Length > metres;
    }

    public void BeginSum()
    {
        Array.Clear(HeardMw);
        Sent.Take(pairs.PowerMw, workers);
    }

    /// <summary>Writes the receivers' <see cref="RadioPairs.InterferenceMw"/>.</summary>
    public void EndSum() => workers.InStretches(Count, SlotsPerStretch, EndSum);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndSum(int first, int end)
    {
        var places = Receivers.Places;
        var heard = MemoryMarshal.Cast<Floats, float>(HeardMw.AsSpan());
        for (var i = first; i < end; i++)
        {
            if (HasStayed(slots[i]))
            {
                pairs.InterferenceMw[slots[i]] = heard[places[i]];
            }
        }
    }

    private readonly record struct Start(float TxX, float TxY, float RxX, float RxY);
}
