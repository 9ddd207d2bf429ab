using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace D2DEmu.Radio;

/// <summary>The fast path of <see cref="WmmseRounds"/>: eight links at a time, with each sum's terms in the same order, so bit for bit.</summary>
internal static class WmmseLanes
{
    // The sums of this many vectors stay in registers while a matrix's rows pass.
    private const int Tile = 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Solve(SharedResource resource, double cueWeight)
    {
        var (size, width) = (resource.Size, (resource.Size + (Tile * 8) - 1) / (Tile * 8) * Tile);
        var memory = ArrayPool<double>.Shared.Rent(8 * ((width * ((2 * size) + 9)) + 1));

        // A vector that straddles two cache lines takes twice as long to load.
        var aligned = (int)(-Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref memory[0]) & 63) / sizeof(double);
        Span<Doubles> Part(int first, int rows = 1) =>
            MemoryMarshal.Cast<double, Doubles>(memory.AsSpan(aligned + (8 * first * width), 8 * rows * width));
        Part(0, (2 * size) + 9).Clear();
        static Span<double> Each(Span<Doubles> vectors) => MemoryMarshal.Cast<Doubles, double>(vectors);

        Span<Doubles> own = Part(0), noiseMw = Part(1), priorities = Part(2), powersMw = Part(3), unwantedMw = Part(4), weights = Part(5),
            ySquared = Part(6), prices = Part(7), zeros = Part(8), byTransmitter = Part(9, size), byReceiver = Part(9 + size, size);
        for (var i = 0; i < size; i++)
        {
            var row = resource.Gains.AsSpan(i * size, size);
            row.CopyTo(Each(byReceiver[(i * width)..]));
            for (var j = 0; j < size; j++)
            {
                Each(byTransmitter)[(j * width * 8) + i] = i == j ? 0 : row[j];
            }

            (Each(own)[i], Each(powersMw)[i]) = (row[i], resource.FullPowerMw(i));
            (Each(noiseMw)[i], Each(priorities)[i]) = i == 0 ? (resource.EnbNoiseMw, cueWeight) : (resource.NoiseMw, 1);
        }

        var (mostMw, leastMw) = (Vector512.Create(resource.MaxPowerMw), Vector512.Create(WmmseRounds.VanishingShare * resource.MaxPowerMw));
        for (var round = 0; round < WmmseRounds.Rounds; round++)
        {
            AddRows(noiseMw, byTransmitter, Each(powersMw)[..size], unwantedMw);
            for (var i = 0; i * 8 < size; i++)
            {
                var signalMw = own[i] * powersMw[i];
                var (totalMw, sends) = (signalMw + unwantedMw[i], Vector512.GreaterThan(signalMw, Doubles.Zero));
                var sinr = Vector512.MinNative(signalMw / unwantedMw[i], Vector512.Create(WmmseRounds.HighestSinr));
                weights[i] = priorities[i] * (Doubles.One + (sinr & sends));
                ySquared[i] = (weights[i] * (signalMw / totalMw) / totalMw) & sends;
            }

            AddRows(zeros, byReceiver, Each(ySquared)[..size], prices);
            for (var i = 0; i * 8 < size; i++)
            {
                var powerMw = (ySquared[i] * own[i] / prices[i] * weights[i] / prices[i]) & Vector512.GreaterThan(ySquared[i], Doubles.Zero);
                powersMw[i] = Vector512.AndNot(Vector512.MinNative(mostMw, powerMw), Vector512.LessThan(powerMw, leastMw));
            }

            Each(powersMw)[0] = resource.CuePowerMw;
        }

        var solved = Each(powersMw)[1..size].ToArray();
        ArrayPool<double>.Shared.Return(memory);
        return solved;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRows(Span<Doubles> start, Span<Doubles> rows, Span<double> factors, Span<Doubles> sums)
    {
        for (var i = 0; i < sums.Length; i += Tile)
        {
            Doubles first = start[i], second = start[i + 1], third = start[i + 2];
            for (var j = 0; j < factors.Length; j++)
            {
                if (factors[j] != 0)
                {
                    ref var row = ref Unsafe.Add(ref MemoryMarshal.GetReference(rows), (j * sums.Length) + i);
                    var factor = Vector512.Create(factors[j]);
                    first += row * factor;
                    second += Unsafe.Add(ref row, 1) * factor;
                    third += Unsafe.Add(ref row, 2) * factor;
                }
            }

            sums[i] = first;
            sums[i + 1] = second;
            sums[i + 2] = third;
        }
    }
}
