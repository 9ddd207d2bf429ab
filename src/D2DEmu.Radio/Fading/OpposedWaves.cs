using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// <see cref="ClarkeWaves"/> for a <see cref="TtiBlock"/>. The N waves come in twos from opposite directions, which leaves the
/// distribution and the autocorrelation as they are. Two such waves add up to 2·e^jα·cos(β + ωt), and that cosine goes from one TTI
/// to the next by a single multiplication: x(t + 1) = 2·cos ω·x(t) − x(t − 1).
/// </summary>
internal static class OpposedWaves
{
    // So many twos at a time stay in the processor's nearest cache.
    private const int Batch = 16;

    /// <summary>Writes |h|² for each TTI of a block.</summary>
    /// <param name="held">The <see cref="TtiBlock.Vectors"/> of these paths.</param>
    /// <param name="waves">Gives N and the angles.</param>
    /// <param name="tx">The ends whose waves are evenly spaced, at the block's start.</param>
    /// <param name="rx">The other ends.</param>
    /// <param name="bothMove">Whether the other ends' travel counts too.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(Span<Floats> held, ClarkeWaves waves, Words path, in Ends tx, in Ends rx, bool bothMove)
    {
        var room = VectorBuffer.Aligned(stackalloc Floats[(Batch * Oscillator.Vectors) + (2 * TtiBlock.Ttis) + 1]);
        var sums = room[..(2 * TtiBlock.Ttis)];
        var oscillators = MemoryMarshal.Cast<Floats, Oscillator>(room[sums.Length..])[..Batch];
        sums.Clear();
        for (var first = 0; first < waves.Count / 2; first += Batch)
        {
            Aim(oscillators, waves, first, path, tx);
            if (bothMove)
            {
                AddOtherEnd(oscillators, waves, first, path, rx);
            }

            Start(oscillators, waves, first, path);
            for (var tti = 0; tti < TtiBlock.Ttis; tti += 2)
            {
                AddTwoTtis(oscillators, sums.Slice(2 * tti, 4));
            }
        }

        var scale = 4f / waves.Count;
        for (var i = 0; i < TtiBlock.Vectors; i++)
        {
            var two = sums.Slice(4 * i, 4);
            held[i] = TtiBlock.Pack(Squared(two[0], two[1]) * scale, Squared(two[2], two[3]) * scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Squared(Floats real, Floats imaginary) => Lanes.MultiplyAdd(real, real, imaginary * imaginary);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Aim(Span<Oscillator> oscillators, ClarkeWaves waves, int first, Words path, in Ends tx)
    {
        waves.Rotation(path, out var cos, out var sin);
        for (var n = 0; n < oscillators.Length; n++)
        {
            ref readonly var wave = ref waves[first + n];
            var frequency = Lanes.MultiplyAdd(cos, Lanes.All(wave.Cos), sin * wave.MinusSin);
            oscillators[n].Phase = (path * wave.Phase) + (Vector512.ConvertToInt32Native(frequency).AsUInt32() * tx.Travel);
            oscillators[n].PhasePerTti = frequency * tx.TravelPerTti;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddOtherEnd(Span<Oscillator> oscillators, ClarkeWaves waves, int first, Words path, in Ends rx)
    {
        ClarkeWaves.OtherRotation(path, out var cos, out var sin);
        for (var n = 0; n < oscillators.Length; n++)
        {
            ref readonly var wave = ref waves[first + n];
            var frequency = Lanes.MultiplyAdd(cos, Lanes.All(wave.OtherCos), sin * wave.OtherMinusSin);
            oscillators[n].Phase += Vector512.ConvertToInt32Native(frequency).AsUInt32() * rx.Travel;
            oscillators[n].PhasePerTti = Lanes.MultiplyAdd(frequency, rx.TravelPerTti, oscillators[n].PhasePerTti);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Start(Span<Oscillator> oscillators, ClarkeWaves waves, int first, Words path)
    {
        for (var n = 0; n < oscillators.Length; n++)
        {
            var alpha = Lanes.HalfTurns(path * waves[(waves.Count / 2) + first + n].Phase);
            oscillators[n].CosAlpha = Lanes.CosPi(alpha * alpha);
            oscillators[n].SinAlpha = Lanes.SinPiOverX(alpha * alpha) * alpha;
        }

        foreach (ref var oscillator in oscillators)
        {
            // An error in cos ω grows with the square of the TTIs, so ω/2 gets closer fits than the phases do: within 10⁻⁶ and 10⁻⁵.
            var turns = oscillator.PhasePerTti * (1f / (1L << 32));
            turns -= Vector512.Round(turns);
            var z = turns * turns;
            var sinHalf = Lanes.MultiplyAdd(Lanes.MultiplyAdd(Lanes.All(0.0776559123f), z, -0.598290411f), z, 2.55007739f);
            sinHalf = Lanes.MultiplyAdd(Lanes.MultiplyAdd(sinHalf, z, -5.16771008f), z, 3.14159264f) * turns;
            var cosHalf = Lanes.MultiplyAdd(Lanes.MultiplyAdd(Lanes.All(-1.22193646f), z, 4.04121234f), z, -4.93393131f);
            cosHalf = Lanes.MultiplyAdd(cosHalf, z, 0.999993202f);

            var beta = Lanes.HalfTurns(oscillator.Phase);
            var cosBeta = Lanes.CosPi(beta * beta);
            var sinBeta = Lanes.SinPiOverX(beta * beta) * beta;
            var minusTwoSinHalf = sinHalf * -2f;
            oscillator.TwoCos = Lanes.MultiplyAdd(minusTwoSinHalf, sinHalf + sinHalf, 2f);
            oscillator.Even = cosBeta;
            oscillator.Odd = Lanes.MultiplyAdd(minusTwoSinHalf, Lanes.MultiplyAdd(sinBeta, cosHalf, cosBeta * sinHalf), cosBeta);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTwoTtis(Span<Oscillator> oscillators, Span<Floats> sums)
    {
        Floats evenReal = sums[0], evenImaginary = sums[1], oddReal = sums[2], oddImaginary = sums[3];
        foreach (ref var oscillator in oscillators)
        {
            var even = oscillator.Even;
            evenReal = Lanes.MultiplyAdd(even, oscillator.CosAlpha, evenReal);
            evenImaginary = Lanes.MultiplyAdd(even, oscillator.SinAlpha, evenImaginary);
            var odd = oscillator.Odd;
            oddReal = Lanes.MultiplyAdd(odd, oscillator.CosAlpha, oddReal);
            oddImaginary = Lanes.MultiplyAdd(odd, oscillator.SinAlpha, oddImaginary);
            oscillator.Even = even = Lanes.MultiplyAdd(oscillator.TwoCos, odd, -even);
            oscillator.Odd = Lanes.MultiplyAdd(oscillator.TwoCos, even, -odd);
        }

        sums[0] = evenReal;
        sums[1] = evenImaginary;
        sums[2] = oddReal;
        sums[3] = oddImaginary;
    }

    /// <summary>Two opposed waves of each of sixteen paths.</summary>
    private struct Oscillator
    {
        public const int Vectors = 7;

        /// <summary>β, and ω in the same unit: 2⁻³² of a turn.</summary>
        public Words Phase;
        public Floats PhasePerTti;

        public Floats CosAlpha, SinAlpha, TwoCos;

        /// <summary>cos(β + ωt) in the next two TTIs.</summary>
        public Floats Even, Odd;
    }
}
