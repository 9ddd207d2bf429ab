using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>|h|² of any path in the present TTI, from the keys of its two ends alone.</summary>
/// <param name="kind">How it goes on in time.</param>
/// <param name="perDevice">Whether each end's own travel drives Clarke fading, rather than one Doppler frequency.</param>
/// <param name="draws">The replication's draws for fading.</param>
internal sealed class Fading(FadingKind kind, bool perDevice, Draws draws)
{
    private readonly Draws fixedSalts = draws.For(-1);
    private Draws salts = draws.For(-1);
    private uint travel;

    public FadingKind Kind => kind;

    /// <summary>Whether h is worth keeping at <see cref="Knots"/>.</summary>
    public bool OnKnots { get; } = kind == FadingKind.Clarke && !perDevice;

    public bool ChangesWithTime { get; } = kind is FadingKind.Clarke or FadingKind.Iid;

    public bool PerDevice => perDevice;

    public Knots Knots { get; private set; }

    /// <param name="tti">The TTI that begins.</param>
    /// <param name="cycles">The Doppler frequency, integrated up to it.</param>
    public void Advance(int tti, double cycles)
    {
        if (kind == FadingKind.Iid)
        {
            salts = draws.For(tti);
        }
        else if (OnKnots)
        {
            Knots = new Knots(cycles);
            travel = (uint)(long)Math.Round(cycles * ClarkeWaves.TravelPerCycle);
        }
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
            waves.Sum(PathKey(tx.Key, rx.Key), tx.Travel, rx.Travel, out real, out imaginary);
        }
        else
        {
            waves.Sum(PathKey(tx.Key, rx.Key), Lanes.All(travel), out real, out imaginary);
        }

        return Vector512.MaxNative(Lanes.MultiplyAdd(real, real, imaginary * imaginary), Lanes.All(1e-8f));
    }
}
