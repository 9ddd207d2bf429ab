using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace D2DEmu.Radio;

/// <summary>
/// Some pairs of one resource, sorted into trees. The trees outlast small changes: a pair that has left the resource stays in
/// them, but neither sends nor hears.
/// </summary>
internal sealed class Population(RadioPairs pairs)
{
    private Start[] starts = [];
    private long builtAt = -1;

    public SpatialTree Transmitters { get; } = new(1);

    public SpatialTree Receivers { get; } = new(Lanes.Count);

    public int Count => starts.Length;

    /// <summary>By transmitter, in the order of its tree.</summary>
    public float[] PowerMw { get; private set; } = [];

    /// <summary>By patch of transmitters.</summary>
    public float[] PatchPowerMw { get; private set; } = [];

    /// <summary>Whether the last <see cref="BeginSum"/> found any power changed.</summary>
    public bool HasNewPowers { get; private set; }

    /// <summary>By block of sixteen receivers, what they have heard so far in this sum.</summary>
    public Floats[] HeardMw { get; private set; } = [];

    /// <summary>Whether a slot has kept its resource since the trees were built.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasStayed(int slot) => pairs.AssignedAt[slot] <= builtAt;

    public void Build(int[] slots)
    {
        builtAt = pairs.Assignments;
        starts = Array.ConvertAll(slots, slot => new Start(slot, pairs.TxX[slot], pairs.TxY[slot], pairs.RxX[slot], pairs.RxY[slot]));
        Transmitters.Build(slots, pairs.TxX, pairs.TxY);
        Receivers.Build(slots, pairs.RxX, pairs.RxY);
        (PowerMw, PatchPowerMw, HeardMw) = (new float[Count], new float[Transmitters.Patches.Length], new Floats[Lanes.Blocks(Count)]);
    }

    /// <summary>Whether any device is further than this from where the trees have it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool HasStrayed(double metres, Surface surface)
    {
        foreach (var (slot, txX, txY, rxX, rxY) in starts)
        {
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginSum()
    {
        Array.Clear(HeardMw);
        var slots = Transmitters.Slots;
        var (powers, changed) = (PowerMw, false);
        for (var i = 0; i < slots.Length; i++)
        {
            var powerMw = HasStayed(slots[i]) ? pairs.PowerMw[slots[i]] : 0;
            changed |= powerMw != powers[i];
            powers[i] = powerMw;
        }

        HasNewPowers = changed;
        var patches = Transmitters.Patches;
        var sums = PatchPowerMw;
        for (var i = changed ? patches.Length - 1 : -1; i >= 0; i--)
        {
            sums[i] = patches[i].IsLeaf ? powers[patches[i].First] : sums[i + 1] + sums[patches[i].SecondChild];
        }
    }

    /// <summary>Writes the receivers' <see cref="RadioPairs.InterferenceMw"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndSum()
    {
        var slots = Receivers.Slots;
        var heard = MemoryMarshal.Cast<Floats, float>(HeardMw.AsSpan());
        for (var i = 0; i < slots.Length; i++)
        {
            if (HasStayed(slots[i]))
            {
                pairs.InterferenceMw[slots[i]] = heard[i];
            }
        }
    }

    private readonly record struct Start(int Slot, float TxX, float TxY, float RxX, float RxY);
}
