using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>Paths that keep their own gain and fading. In a row, each lane is one receiver's path from a neighbour of its own.</summary>
internal sealed class NearPaths(Population sources, RadioPairs pairs, Propagation propagation, Fading fading)
{
    // Sixteen to a row: each neighbour's place in the sources' tree, and its slot.
    private readonly List<int> places = [], slots = [];
    private readonly List<Floats> gains = [];
    private readonly List<Words> txKeys = [];
    private readonly List<Block> blocks = [];
    private readonly VectorBuffer knots = new(lasting: false);
    private readonly int[] found = new int[Lanes.Count];
    private long? heldKnot;

    public int Rows => gains.Count;

    public void Clear()
    {
        places.Clear();
        slots.Clear();
        gains.Clear();
        txKeys.Clear();
        blocks.Clear();
        heldKnot = null;
    }

    /// <summary>Gives the receiver in a lane of the present block one more neighbour, by its place in the sources' tree.</summary>
    public void Add(int lane, int place)
    {
        var index = ((Rows + found[lane]++) * Lanes.Count) + lane;
        if (index >= places.Count)
        {
            // A lane with fewer neighbours repeats this one, at no gain.
            CollectionsMarshal.SetCount(places, places.Count + Lanes.Count);
            CollectionsMarshal.AsSpan(places)[^Lanes.Count..].Fill(place);
        }

        places[index] = place;
    }

    /// <summary>Ends a block of receivers, which begins at this place in their tree.</summary>
    public void Close(int first, ReadOnlySpan<int> receivers)
    {
        var block = new Block(first, receivers.Length, Rows, places.Count / Lanes.Count, Vector512.Create(found),
            pairs.RxKey.At(receivers));
        if (block.EndRow == block.FirstRow)
        {
            return;
        }

        while (slots.Count < places.Count)
        {
            slots.Add(sources.Transmitters.Slots[places[slots.Count]]);
        }

        while (Rows < block.EndRow)
        {
            txKeys.Add(pairs.TxKey.At(Row(slots, Rows)));
            gains.Add(default);
        }

        blocks.Add(block);
        Array.Clear(found);
        Move(block, receivers);
    }

    /// <summary>Takes new positions.</summary>
    public void Move(Population targets)
    {
        foreach (ref readonly var block in CollectionsMarshal.AsSpan(blocks))
        {
            Move(block, targets.Receivers.Slots.Slice(block.First, block.Count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Population targets)
    {
        if (fading.OnKnots && heldKnot != fading.Knots.First)
        {
            FillKnots();
        }
        else if (fading.InBlocks && heldKnot != fading.Block.First)
        {
            FillBlock(targets);
        }

        var (now, powers) = (fading.Knots, sources.Sent.ByTransmitterMw);
        var held = knots.Vectors;
        var rows = CollectionsMarshal.AsSpan(gains);
        foreach (ref readonly var block in CollectionsMarshal.AsSpan(blocks))
        {
            Prefetch.Beyond(block, 3);
            var sum = Floats.Zero;
            for (var row = block.FirstRow; row < block.EndRow; row++)
            {
                Prefetch.Beyond(rows[row]);
                Prefetch.Beyond(Row(places, row)[0]);
                Floats faded;
                if (fading.OnKnots)
                {
                    Prefetch.Beyond(held[row * Knots.Vectors], Knots.Vectors);
                    faded = now.Power(ref held[row * Knots.Vectors]);
                }
                else
                {
                    faded = fading.InBlocks ? fading.Block.Power(ref held[row * TtiBlock.Vectors]) : Faded(row, block.Keys);
                }

                sum = Lanes.MultiplyAdd(rows[row] * powers.At(Row(places, row)), faded, sum);
            }

            targets.HeardMw[block.First / Lanes.Count] += sum;
        }
    }

    /// <summary>The terms that the last <see cref="AddTo"/> gave the receiver in this place of its tree.</summary>
    public List<Heard> TermsAt(int place)
    {
        var (block, lane) = (blocks.Find(block => block.First == place - (place % Lanes.Count)), place % Lanes.Count);
        List<Heard> terms = [];
        for (var row = block.FirstRow; row < block.EndRow; row++)
        {
            var fade = fading.OnKnots ? fading.Knots.Power(ref knots.Vectors[row * Knots.Vectors])
                : fading.InBlocks ? fading.Block.Power(ref knots.Vectors[row * TtiBlock.Vectors])
                : Faded(row, block.Keys);
            var sentMw = sources.Sent.ByTransmitterMw[Row(places, row)[lane]];
            terms.Add(new Heard(Row(slots, row)[lane], (double)gains[row][lane] * sentMw * fade[lane]));
        }

        return terms;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<int> Row(List<int> lanes, int row) =>
        CollectionsMarshal.AsSpan(lanes).Slice(row * Lanes.Count, Lanes.Count);

    private Floats Faded(int row, Words rxKeys) =>
        fading.Power(new Ends(txKeys[row], default), new Ends(rxKeys, default), ClarkeWaves.Coarse);

    private void Move(in Block block, ReadOnlySpan<int> receivers)
    {
        var (x, y) = (pairs.RxX.At(receivers), pairs.RxY.At(receivers));
        for (var row = block.FirstRow; row < block.EndRow; row++)
        {
            var used = Vector512.GreaterThan(block.Neighbours, Vector512.Create(row - block.FirstRow)).AsSingle();
            gains[row] = propagation.RoughGain(pairs.TxX.At(Row(slots, row)), pairs.TxY.At(Row(slots, row)), x, y) & used;
        }
    }

    private void FillKnots()
    {
        var held = heldKnot is null ? knots.Resize(Rows * Knots.Vectors) : knots.Vectors;
        var now = fading.Knots;
        foreach (ref readonly var block in CollectionsMarshal.AsSpan(blocks))
        {
            for (var row = block.FirstRow; row < block.EndRow; row++)
            {
                now.Fill(held[(row * Knots.Vectors)..], heldKnot, ClarkeWaves.Coarse, fading.PathKey(txKeys[row], block.Keys));
            }
        }

        heldKnot = now.First;
    }

    private void FillBlock(Population targets)
    {
        var held = knots.Resize(Rows * TtiBlock.Vectors);
        foreach (ref readonly var block in CollectionsMarshal.AsSpan(blocks))
        {
            var receivers = pairs.Receivers(targets.Receivers.Slots.Slice(block.First, block.Count));
            for (var row = block.FirstRow; row < block.EndRow; row++)
            {
                fading.FillBlock(held[(row * TtiBlock.Vectors)..], ClarkeWaves.Coarse, pairs.Transmitters(Row(slots, row)), receivers);
            }
        }

        heldKnot = fading.Block.First;
    }

    private readonly record struct Block(int First, int Count, int FirstRow, int EndRow, Vector512<int> Neighbours, Words Keys);
}
