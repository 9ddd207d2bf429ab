using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>|h|² of any path in the present TTI, from the keys of its two ends alone.</summary>
/// <param name="perDevice">Whether each end's own travel drives Clarke fading, rather than one Doppler frequency.</param>
/// <param name="inBlocks">Whether Clarke fading is worked out by the <see cref="TtiBlock"/>, rather than at knots.</param>
internal sealed class Fading(FadingKind kind, bool perDevice, bool inBlocks, Draws draws)
{
    private readonly Draws fixedSalts = draws.For(-1);
    private Draws salts = draws.For(-1);
    private uint travel;
    private Ends shared;

    public FadingKind Kind => kind;

    /// <summary>Whether h is worth keeping at <see cref="Knots"/>.</summary>
    public bool OnKnots { get; } = kind == FadingKind.Clarke && !perDevice && !inBlocks;

    public bool InBlocks { get; } = kind == FadingKind.Clarke && inBlocks;

    public bool ChangesWithTime { get; } = kind is FadingKind.Clarke or FadingKind.Iid;

    public bool PerDevice => perDevice;

    /// <summary>The present TTI; null before the first.</summary>
    public int? Tti { get; private set; }

    public Knots Knots { get; private set; }

    public TtiBlock Block { get; private set; }

    /// <param name="cycles">The Doppler frequency, integrated up to this TTI.</param>
    public void Advance(int tti, double cycles, double cyclesPerTti)
    {
        Tti = tti;
        if (kind == FadingKind.Iid)
        {
            salts = draws.For(tti);
        }
        else if (OnKnots)
        {
            Knots = new Knots(cycles);
            travel = TravelOf(cycles);
        }
        else if (InBlocks)
        {
            Block = new TtiBlock(tti);
            travel = TravelOf(cycles);
            shared = new Ends(default, Lanes.All(TravelOf(cycles - (Block.Offset * cyclesPerTti))),
                Lanes.All((float)(cyclesPerTti * ClarkeWaves.TravelPerCycle)));
        }
    }

    /// <summary>Works out the present <see cref="Block"/> of sixteen paths.</summary>
    public void FillBlock(Span<Floats> held, ClarkeWaves waves, in Ends tx, in Ends rx) =>
        OpposedWaves.Fill(held, waves, PathKey(tx.Key, rx.Key), in perDevice ? ref tx : ref shared, rx, bothMove: perDevice);

    /// <summary>|h|² as the SINR kernel has it, but for a caller that holds no knots and no block.</summary>
    public Floats KernelPower(in Ends tx, in Ends rx, ClarkeWaves waves)
    {
        if (!OnKnots && !InBlocks)
        {
            return Power(tx, rx, waves);
        }

        Span<Floats> held = stackalloc Floats[TtiBlock.Vectors];
        if (InBlocks)
        {
            FillBlock(held, waves, tx, rx);
            return Block.Power(ref held[0]);
        }

        Knots.Fill(held, null, waves, PathKey(tx.Key, rx.Key));
        return Knots.Power(ref held[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words TxFactor(Words key) => Rayleigh.Factor(key, salts.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words RxFactor(Words key) => Rayleigh.Factor(key, (uint)salts.Key);

    /// <summary>What tells one Clarke path from another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Words PathKey(Words txKey, Words rxKey) =>
        Lanes.Mix(Rayleigh.Factor(txKey, fixedSalts.Bits) * Rayleigh.Factor(rxKey, (uint)fixedSalts.Key));

    /// <summary>|h|², with Clarke's waves summed for this very TTI.</summary>
    public Floats Power(in Ends tx, in Ends rx, ClarkeWaves waves)
    {
        if (kind != FadingKind.Clarke)
        {
            return kind == FadingKind.None ? Lanes.All(1f) : Rayleigh.Power(TxFactor(tx.Key) * RxFactor(rx.Key));
        }

        Floats real, imaginary;
        if (perDevice)
        {
            waves.Sum(PathKey(tx.Key, rx.Key), TravelNow(tx), TravelNow(rx), out real, out imaginary);
        }
        else
        {
            waves.Sum(PathKey(tx.Key, rx.Key), Lanes.All(travel), out real, out imaginary);
        }

        return Vector512.MaxNative(Lanes.MultiplyAdd(real, real, imaginary * imaginary), Lanes.All(1e-8f));
    }

    private static uint TravelOf(double cycles) => (uint)(long)Math.Round(cycles * ClarkeWaves.TravelPerCycle);

    private Words TravelNow(in Ends ends) => ends.Travel + Vector512.ConvertToUInt32(ends.TravelPerTti * Block.Offset);
}
