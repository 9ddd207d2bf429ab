using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>The gain of each pair's own path, which is there whether or not the pair has a resource.</summary>
internal sealed class OwnPaths(RadioPairs pairs, Propagation propagation, Propagation? enb, Fading fading, WorkerThreads workers)
{
    private const int SlotsPerStretch = 2048;
    private const int SyncBlocks = 6;

    private readonly VectorBuffer knots = new(lasting: true);
    private float[] meanGains = [];
    private Action<int, int>? move, fade;

    // Per block of sixteen slots, so that one new link does not make all start over.
    private long?[] heldKnots = [];

    /// <summary>Notes that a slot has changed hands, or its receiver's key.</summary>
    public void Renew(int slot)
    {
        if (slot / Lanes.Count < heldKnots.Length)
        {
            heldKnots[slot / Lanes.Count] = null;
        }
    }

    public void Move()
    {
        if (meanGains.Length != pairs.Gain.Length)
        {
            meanGains = new float[pairs.Gain.Length];
            heldKnots = new long?[Lanes.Blocks(meanGains.Length)];
            if (fading.OnKnots || fading.InBlocks)
            {
                knots.Resize(heldKnots.Length * (fading.OnKnots ? Knots.Vectors : TtiBlock.Vectors));
            }
        }

        workers.InStretches(pairs.Count, SlotsPerStretch, move ??= Move);
    }

    /// <summary>Writes <see cref="RadioPairs.Gain"/> for this TTI.</summary>
    public void Fade() => workers.InStretches(pairs.Count, SlotsPerStretch, fade ??= Fade);

    /// <summary>False until <see cref="Move()"/> has made room for the slot.</summary>
    public bool HasMeanGain(int slot) => slot < meanGains.Length;

    public float MeanGain(int slot) => meanGains[slot];

    /// <summary>What <see cref="Fade()"/> would give a slot under each of sixteen keys of its receiver.</summary>
    public Floats Gains(int slot, Words rxKeys)
    {
        var power = fading.KernelPower(pairs.Transmitter(slot), pairs.Receiver(slot) with { Key = rxKeys }, ClarkeWaves.Fine);
        return (fading.OnKnots ? Vector512.MaxNative(power, Lanes.All(1e-8f)) : power) * meanGains[slot];
    }

    /// <summary>The mean gain over six resource blocks that fade independently of each other and of the data.</summary>
    public float SyncGain(int slot)
    {
        var tx = fading.PerDevice ? pairs.Transmitter(slot) : new Ends(Lanes.All(pairs.TxKey[slot]), default);
        var rx = (fading.PerDevice ? pairs.Receiver(slot) : default) with { Key = Lanes.All(pairs.RxDeviceKey[slot]) };
        var blocks = tx with { Key = Lanes.Mix(tx.Key + ((Words.Indices + Words.One) * 0x9E3779B9u)) };
        var powers = fading.Power(blocks, rx, ClarkeWaves.Coarse);
        var sum = 0f;
        for (var block = 0; block < SyncBlocks; block++)
        {
            sum += powers[block];
        }

        return meanGains[slot] * sum / SyncBlocks;
    }

    /// <summary>
    /// |ĥ|² times the mean gain, where h = ĥ + n with variances 1 − e and e. Given h, ĥ is Gaussian around (1 − e)·h with variance e·(1 − e),
    /// so the true fading is the same at any e.
    /// </summary>
    public float EstimatedGain(int slot, float gain, double error, Draws draws)
    {
        var noise = draws.Gaussians() * Math.Sqrt(error * (1 - error) / 2 * meanGains[slot]);
        return (float)(noise + new Point((1 - error) * Math.Sqrt(gain), 0)).LengthSquared;
    }

    private void Move(int first, int end)
    {
        for (var i = first; i < end; i += Lanes.Count)
        {
            var areCues = pairs.IsCue.AsSpan(i, Math.Min(Lanes.Count, end - i));
            if (enb is null || areCues.Contains(false))
            {
                MeanGains(propagation, i).CopyTo(meanGains, i);
            }

            if (enb is not null && areCues.Contains(true))
            {
                var toEnb = MeanGains(enb, i);
                for (var lane = 0; lane < Lanes.Count; lane++)
                {
                    meanGains[i + lane] = pairs.IsCue[i + lane] ? toEnb[lane] : meanGains[i + lane];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fade(int first, int end)
    {
        for (var i = first; i < end; i += Lanes.Count)
        {
            var power = fading.Kind == FadingKind.Iid
                ? Rayleigh.Power(fading.TxFactor(pairs.TxKey.From(i)) * fading.RxFactor(pairs.RxKey.From(i)))
                : fading.OnKnots ? BetweenKnots(i)
                : fading.InBlocks ? FromBlock(i)
                : Summed(i);
            (meanGains.From(i) * power).CopyTo(pairs.Gain, i);
        }
    }

    private Floats MeanGains(Propagation paths, int i) => paths.Gain(
        pairs.LengthM.From(i) * pairs.LengthM.From(i), pairs.TxX.From(i), pairs.TxY.From(i), pairs.RxX.From(i), pairs.RxY.From(i));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Floats Summed(int i) => fading.Power(pairs.TransmittersFrom(i), pairs.ReceiversFrom(i), ClarkeWaves.Fine);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Floats FromBlock(int i)
    {
        var held = knots.Vectors.Slice(i / Lanes.Count * TtiBlock.Vectors, TtiBlock.Vectors);
        if (heldKnots[i / Lanes.Count] != fading.Block.First)
        {
            fading.FillBlock(held, ClarkeWaves.Fine, pairs.TransmittersFrom(i), pairs.ReceiversFrom(i));
            heldKnots[i / Lanes.Count] = fading.Block.First;
        }

        return fading.Block.Power(ref held[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Floats BetweenKnots(int i)
    {
        var block = i / Lanes.Count;
        var held = knots.Vectors.Slice(block * Knots.Vectors, Knots.Vectors);
        var now = fading.Knots;
        if (heldKnots[block] != now.First)
        {
            now.Fill(held, heldKnots[block], ClarkeWaves.Fine, fading.PathKey(pairs.TxKey.From(i), pairs.RxKey.From(i)));
            heldKnots[block] = now.First;
        }

        return Vector512.MaxNative(now.Power(ref held[0]), Lanes.All(1e-8f));
    }
}
