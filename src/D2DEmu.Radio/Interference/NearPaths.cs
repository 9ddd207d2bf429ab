using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>Paths that keep their own gain and fading. In a row, each lane is one receiver's path from a neighbour of its own.</summary>
internal sealed class NearPaths(RadioPairs pairs, Propagation propagation, Fading fading)
{
    private readonly List<int> transmitters = [];
    private readonly List<Floats> gains = [];
    private readonly List<Words> keys = [];
    private readonly int[] found = new int[Lanes.Count];

    public int Rows => gains.Count;

    public void Clear()
    {
        transmitters.Clear();
        gains.Clear();
        keys.Clear();
    }

    /// <summary>Gives the receiver in a lane of the present block one more neighbour.</summary>
    public void Add(int lane, int transmitter)
    {
        var index = ((Rows + found[lane]++) * Lanes.Count) + lane;
        if (index >= transmitters.Count)
        {
            // A lane with fewer neighbours repeats this one, at no gain.
            CollectionsMarshal.SetCount(transmitters, transmitters.Count + Lanes.Count);
            CollectionsMarshal.AsSpan(transmitters)[^Lanes.Count..].Fill(transmitter);
        }

        transmitters[index] = transmitter;
    }

    /// <summary>Ends a block, whose receivers are at these positions.</summary>
    public void Close(Floats x, Floats y)
    {
        for (var depth = 0; Rows * Lanes.Count < transmitters.Count; depth++)
        {
            var row = Row(Rows);
            var used = Vector512.GreaterThan(Vector512.Create(found), Vector512.Create(depth)).AsSingle();
            keys.Add(pairs.TxKey.At(row));
            gains.Add(propagation.Gain(pairs.TxX.At(row), pairs.TxY.At(row), x, y) & used);
        }

        Array.Clear(found);
    }

    public Floats Sum(int firstRow, int endRow, ReadOnlySpan<int> receivers)
    {
        var sum = Floats.Zero;
        var ends = pairs.Receivers(receivers);
        for (var row = firstRow; row < endRow; row++)
        {
            var from = new Ends(keys[row], fading.PerDevice ? pairs.TxTravel.At(Row(row)) : default);
            sum = Lanes.MultiplyAdd(gains[row] * pairs.PowerMw.At(Row(row)), fading.Power(from, ends, ClarkeWaves.Coarse), sum);
        }

        return sum;
    }

    private ReadOnlySpan<int> Row(int row) => CollectionsMarshal.AsSpan(transmitters).Slice(row * Lanes.Count, Lanes.Count);
}
