using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// The SINR kernel: every transmitter at every other receiver of a resource. Each lane is one receiver, and adds the
/// transmitters in slot order, so that no sum depends on the hardware's vector width.
/// </summary>
internal sealed class ExactInterference(RadioPairs pairs, Propagation propagation, Propagation? enb, Fading fading, WorkerThreads workers)
    : IInterference
{
    // Less than this is done before another thread has woken.
    private const int PathsPerStretch = 1 << 15;

    private readonly GainTable table = new(propagation);

    // One vector per block of sixteen receivers and transmitter. A pair's own path is zero.
    private readonly VectorBuffer gains = new(fading.ChangesWithTime);
    private readonly VectorBuffer knots = new(lasting: true);

    // The gains with their fading, for the blocks of receivers that have been asked about, and the TTI that each block is of.
    private readonly VectorBuffer faded = new(lasting: false);
    private int?[] fadedAt = [];
    private int[] slots = [];
    private float[] powers = [], sums = [], txX = [], txY = [], rxX = [], rxY = [];
    private uint[] txKeys = [], rxKeys = [], txFactors = [];
    private long? heldKnot;
    private bool isPlaced;
    private Action<int, int>? sumBlocks, fillKnots, fillBlock;

    public long Paths => (long)slots.Length * slots.Length;

    public void Regroup(int[] members)
    {
        slots = members;
        var size = Lanes.Blocks(slots.Length) * Lanes.Count;
        if (size != powers.Length)
        {
            (powers, sums, rxX, rxY) = (new float[size], new float[size], new float[size], new float[size]);
            (txX, txY) = (new float[size], new float[size]);
            (txKeys, rxKeys, txFactors) = (new uint[size], new uint[size], new uint[size]);
        }

        for (var i = 0; i < slots.Length; i++)
        {
            (txKeys[i], rxKeys[i]) = (pairs.TxKey[slots[i]], pairs.RxKey[slots[i]]);
            pairs.Member[slots[i]] = i;
        }

        gains.Resize(Lanes.Blocks(slots.Length) * slots.Length);
        (heldKnot, isPlaced) = (null, false);
    }

    public void Move() => isPlaced = false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum()
    {
        if (!isPlaced)
        {
            Place();
        }

        var members = slots.AsSpan();
        var all = pairs.PowerMw;
        var sent = powers.AsSpan(0, members.Length);
        for (var j = 0; j < members.Length; j++)
        {
            sent[j] = all[members[j]];
        }

        Prepare();
        ForReceivers(sumBlocks ??= SumBlocks);
        var interference = pairs.InterferenceMw;
        var summed = sums.AsSpan(0, members.Length);
        for (var i = 0; i < members.Length; i++)
        {
            interference[members[i]] = summed[i];
        }
    }

    /// <summary>
    /// The present gains into a member's receiver. The gain from the member in place j is at 16·j; the own gain is zero.
    /// </summary>
    public ReadOnlySpan<float> GainsInto(int receiver)
    {
        if (!isPlaced)
        {
            Place();
        }

        var (block, lane) = Math.DivRem(pairs.Member[receiver], Lanes.Count);
        var row = fading.ChangesWithTime ? FadedRow(block) : Row(block * Lanes.Count);
        return MemoryMarshal.Cast<Floats, float>(row)[lane..];
    }

    public List<Heard> TermsOf(int receiver)
    {
        var (block, lane) = Math.DivRem(pairs.Member[receiver], Lanes.Count);
        var means = Row(block * Lanes.Count);
        var rxFactor = fading.RxFactor(rxKeys.From(block * Lanes.Count));
        var terms = new List<Heard>(slots.Length);
        for (int j = 0, path = block * slots.Length; j < slots.Length; j++, path++)
        {
            var fade = fading.Kind == FadingKind.Iid ? Rayleigh.QuickPower(rxFactor * txFactors[j])
                : fading.OnKnots ? fading.Knots.Power(ref knots.Vectors[path * Knots.Vectors])
                : fading.InBlocks ? fading.Block.Power(ref knots.Vectors[path * TtiBlock.Vectors])
                : Lanes.All(1f);
            terms.Add(new Heard(slots[j], (double)means[j][lane] * powers[j] * fade[lane]));
        }

        return terms;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Floats> FadedRow(int block)
    {
        var row = faded.Resize(gains.Vectors.Length).Slice(block * slots.Length, slots.Length);
        Array.Resize(ref fadedAt, Lanes.Blocks(slots.Length));
        if (fadedAt[block] == fading.Tti)
        {
            return row;
        }

        fadedAt[block] = fading.Tti;
        Prepare();
        var means = Row(block * Lanes.Count);
        var held = knots.Vectors;
        var now = fading.Knots;
        var rxFactor = fading.RxFactor(rxKeys.From(block * Lanes.Count));
        for (int j = 0, path = block * row.Length; j < row.Length; j++, path++)
        {
            row[j] = means[j] * (fading.OnKnots ? now.Power(ref held[path * Knots.Vectors])
                : fading.InBlocks ? fading.Block.Power(ref held[path * TtiBlock.Vectors])
                : Rayleigh.Power(rxFactor * txFactors[j]));
        }

        return row;
    }

    private void ForReceivers(Action<int, int> stretch) =>
        workers.InStretches(slots.Length, Lanes.Count * Lanes.Blocks(1 + (PathsPerStretch / (slots.Length + 1))), stretch);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumBlocks(int from, int end)
    {
        for (var first = from; first < end; first += Lanes.Count)
        {
            var sum = fading.Kind == FadingKind.Iid ? SumFresh(first)
                : fading.OnKnots ? SumBetweenKnots(first)
                : fading.InBlocks ? SumFromBlock(first)
                : SumFrozen(first);
            sum.CopyTo(sums, first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Floats> Row(int first) => gains.Vectors.Slice(first / Lanes.Count * slots.Length, slots.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place()
    {
        isPlaced = true;
        Array.Clear(fadedAt);
        for (var i = 0; i < slots.Length; i++)
        {
            (rxX[i], rxY[i]) = (pairs.RxX[slots[i]], pairs.RxY[slots[i]]);
            (txX[i], txY[i]) = (pairs.TxX[slots[i]], pairs.TxY[slots[i]]);
        }

        table.SetTransmitters(txX, txY);
        for (var first = 0; first < slots.Length; first += Lanes.Count)
        {
            var row = Row(first);
            table.Fill(rxX.From(first), rxY.From(first), row);
            var lanes = MemoryMarshal.Cast<Floats, float>(row);
            for (var own = first; own < Math.Min(first + Lanes.Count, slots.Length); own++)
            {
                if (enb is not null && pairs.IsCue[slots[own]])
                {
                    PlaceEnb(own, lanes[(own - first)..]);
                }

                lanes[(own * Lanes.Count) + own - first] = 0;
            }
        }

        if (fading.Kind == FadingKind.Static)
        {
            FoldInFading();
        }
    }

    /// <summary>Gives the lane of an eNB the gains of its own kind of path.</summary>
    private void PlaceEnb(int receiver, Span<float> lane)
    {
        for (var first = 0; first < slots.Length; first += Lanes.Count)
        {
            var gain = enb!.Gain(txX.From(first), txY.From(first), Lanes.All(rxX[receiver]), Lanes.All(rxY[receiver]));
            for (var j = first; j < Math.Min(first + Lanes.Count, slots.Length); j++)
            {
                lane[j * Lanes.Count] = gain[j - first];
            }
        }
    }

    private void FoldInFading()
    {
        DrawTxFactors();
        for (var first = 0; first < slots.Length; first += Lanes.Count)
        {
            var row = Row(first);
            var rxFactor = fading.RxFactor(rxKeys.From(first));
            for (var j = 0; j < row.Length; j++)
            {
                row[j] *= Rayleigh.Power(rxFactor * txFactors[j]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prepare()
    {
        if (fading.Kind == FadingKind.Iid)
        {
            DrawTxFactors();
        }
        else if (fading.OnKnots && heldKnot != fading.Knots.First)
        {
            knots.Resize(gains.Vectors.Length * Knots.Vectors);
            ForReceivers(fillKnots ??= FillKnots);
            heldKnot = fading.Knots.First;
        }
        else if (fading.InBlocks && heldKnot != fading.Block.First)
        {
            knots.Resize(gains.Vectors.Length * TtiBlock.Vectors);
            ForReceivers(fillBlock ??= FillBlock);
            heldKnot = fading.Block.First;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawTxFactors()
    {
        for (var first = 0; first < slots.Length; first += Lanes.Count)
        {
            fading.TxFactor(txKeys.From(first)).CopyTo(txFactors, first);
        }
    }

    private void FillKnots(int from, int end)
    {
        var held = knots.Vectors[(from / Lanes.Count * slots.Length * Knots.Vectors)..];
        var now = fading.Knots;
        for (var first = from; first < end; first += Lanes.Count)
        {
            for (var j = 0; j < slots.Length; j++, held = held[Knots.Vectors..])
            {
                now.Fill(held, heldKnot, ClarkeWaves.Coarse, fading.PathKey(Lanes.All(txKeys[j]), rxKeys.From(first)));
            }
        }
    }

    private void FillBlock(int from, int end)
    {
        var held = knots.Vectors[(from / Lanes.Count * slots.Length * TtiBlock.Vectors)..];
        for (var first = from; first < end; first += Lanes.Count)
        {
            var receivers = pairs.Receivers(slots.AsSpan(first));
            for (var j = 0; j < slots.Length; j++, held = held[TtiBlock.Vectors..])
            {
                fading.FillBlock(held, ClarkeWaves.Coarse, pairs.Transmitter(slots[j]), receivers);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats SumFrozen(int first)
    {
        var row = Row(first);
        var sent = powers.AsSpan(0, row.Length);
        var sum = Floats.Zero;
        for (var j = 0; j < row.Length; j++)
        {
            sum = Lanes.MultiplyAdd(row[j], Lanes.All(sent[j]), sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats SumFresh(int first)
    {
        var row = Row(first);
        var sent = powers.AsSpan(0, row.Length);
        var factors = txFactors.AsSpan(0, row.Length);
        var rxFactor = fading.RxFactor(rxKeys.From(first));
        var sum = Floats.Zero;
        for (var j = 0; j < row.Length; j++)
        {
            sum = Lanes.MultiplyAdd(row[j] * sent[j], Rayleigh.QuickPower(rxFactor * factors[j]), sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats SumBetweenKnots(int first)
    {
        var row = Row(first);
        var sent = powers.AsSpan(0, row.Length);
        var held = knots.Vectors.Slice(first / Lanes.Count * row.Length * Knots.Vectors, row.Length * Knots.Vectors);
        var now = fading.Knots;
        var sum = Floats.Zero;
        for (var j = 0; j < row.Length; j++)
        {
            sum = Lanes.MultiplyAdd(row[j] * sent[j], now.Power(ref held[j * Knots.Vectors]), sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats SumFromBlock(int first)
    {
        var row = Row(first);
        var sent = powers.AsSpan(0, row.Length);
        var held = knots.Vectors.Slice(first / Lanes.Count * row.Length * TtiBlock.Vectors, row.Length * TtiBlock.Vectors);
        var now = fading.Block;
        var sum = Floats.Zero;
        for (var j = 0; j < row.Length; j++)
        {
            sum = Lanes.MultiplyAdd(row[j] * sent[j], now.Power(ref held[j * TtiBlock.Vectors]), sum);
        }

        return sum;
    }
}
