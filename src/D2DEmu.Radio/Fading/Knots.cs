using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// Clarke fading is band-limited, so h is summed only at knots 11/64 of a Doppler cycle apart. In between it is the best
/// linear estimate from the four nearest, whose error is more than 50 dB below the signal. Knot k is kept in place k mod 4.
/// </summary>
internal readonly struct Knots
{
    /// <summary>Vectors kept for sixteen paths, one per knot.</summary>
    public const int Vectors = 4;

    // Reading knots is what a TTI mostly costs, so the two parts of h share a lane: sixteen bits each, from −8 to 8.
    private const float Steps = 1 << 12;
    private const float Largest = short.MaxValue;
    private const double LaneUnit = 1.0 / (1 << 28);

    private const int SpacingTravel = 704;
    private const double SpacingCycles = (double)SpacingTravel / ClarkeWaves.TravelPerCycle;

    private static readonly double R1 = Correlation(1), R2 = Correlation(2), R3 = Correlation(3);

    private readonly float w0, w1, w2, w3;

    public Knots(double cycles)
    {
        var position = cycles / SpacingCycles;
        var whole = Math.Floor(position);
        First = (long)whole - 1;

        // The four normal equations split into an even and an odd pair.
        var t = position - whole;
        var (c0, c1, c2, c3) = (Correlation(1 + t), Correlation(t), Correlation(1 - t), Correlation(2 - t));
        var (outerEven, innerEven) = Solve(1 + R3, R1 + R2, 1 + R1, c0 + c3, c1 + c2);
        var (outerOdd, innerOdd) = Solve(1 - R3, R1 - R2, 1 - R1, c0 - c3, c1 - c2);
        ReadOnlySpan<double> twice = [outerEven + outerOdd, innerEven + innerOdd, innerEven - innerOdd, outerEven - outerOdd];
        var place = (int)(-First & 3);
        (w0, w1) = ((float)(twice[place] * (LaneUnit / 2)), (float)(twice[(place + 1) & 3] * (LaneUnit / 2)));
        (w2, w3) = ((float)(twice[(place + 2) & 3] * (LaneUnit / 2)), (float)(twice[(place + 3) & 3] * (LaneUnit / 2)));
    }

    /// <summary>The earliest of the four knots in use.</summary>
    public long First { get; }

    /// <summary>Sums the waves at each of the four knots that is not yet held.</summary>
    /// <param name="held">The <see cref="Vectors"/> of these paths.</param>
    /// <param name="heldFirst">The earliest knot in the held vectors; null if they hold none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<Floats> held, long? heldFirst, ClarkeWaves waves, Words path)
    {
        for (var knot = Math.Max(First, heldFirst + 4 ?? First); knot < First + 4; knot++)
        {
            waves.Sum(path, Lanes.All((uint)(knot * SpacingTravel)), out var real, out var imaginary);
            held[(int)(knot & 3)] = ((Rounded(real) << 16) + Rounded(imaginary)).AsSingle();
        }
    }

    /// <summary>|h|² from the first of the vectors held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Power(ref Floats held)
    {
        var (h0, h1) = (held.AsInt32(), Unsafe.Add(ref held, 1).AsInt32());
        var (h2, h3) = (Unsafe.Add(ref held, 2).AsInt32(), Unsafe.Add(ref held, 3).AsInt32());

        // Left in place, the imaginary part adds less than half a step to the real one.
        var real = Between(h0, h1, h2, h3);
        var imaginary = Between(h0 << 16, h1 << 16, h2 << 16, h3 << 16);
        return Lanes.MultiplyAdd(real, real, imaginary * imaginary);
    }

    private static (double, double) Solve(double a, double b, double d, double first, double second)
    {
        var inverse = 1 / ((a * d) - (b * b));
        return (((d * first) - (b * second)) * inverse, ((a * second) - (b * first)) * inverse);
    }

    /// <summary>J0 at a lag of up to three knots, by its power series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Correlation(double knots)
    {
        var half = Math.PI * SpacingCycles * knots;
        var z = -half * half;
        var tail = (1 / 25401600.0) + (z * ((1 / 1625702400.0) + (z * ((1 / 131681894400.0) + (z * (1 / 13168189440000.0))))));
        tail = (1 / 576.0) + (z * ((1 / 14400.0) + (z * ((1 / 518400.0) + (z * tail)))));
        return 1 + (z * (1 + (z * (0.25 + (z * ((1 / 36.0) + (z * tail)))))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Rounded(Floats part) =>
        Vector512.ConvertToInt32Native(
            Lanes.Round(Vector512.MinNative(Vector512.MaxNative(part * Steps, Lanes.All(-Largest)), Lanes.All(Largest))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats Between(Vector512<int> h0, Vector512<int> h1, Vector512<int> h2, Vector512<int> h3)
    {
        var sum = Lanes.MultiplyAdd(Vector512.ConvertToSingle(h1), Lanes.All(w1), Vector512.ConvertToSingle(h0) * w0);
        sum = Lanes.MultiplyAdd(Vector512.ConvertToSingle(h2), Lanes.All(w2), sum);
        return Lanes.MultiplyAdd(Vector512.ConvertToSingle(h3), Lanes.All(w3), sum);
    }
}
