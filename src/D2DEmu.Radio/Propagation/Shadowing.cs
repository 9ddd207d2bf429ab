namespace D2DEmu.Radio;

/// <summary>
/// Log-normal shadowing as a fixed landscape over the positions of both ends of a path: a sum of random plane waves.
/// Moving one end by Δ leaves a correlation of exp(−Δ/distance) in dB.
/// </summary>
internal sealed class Shadowing
{
    private const int Count = 48;

    private readonly (float TxX, float TxY, float RxX, float RxY, float Phase)[] waves;
    private readonly float amplitudeLog2;

    public Shadowing(double deviationDb, double distanceM, Surface surface, Draws draws)
    {
        var deviation = deviationDb * PortableMath.Ln10 / 10;
        MeanGain = PortableMath.Exp(deviation * deviation / 2);
        amplitudeLog2 = (float)(deviation / PortableMath.Ln2 * Math.Sqrt(2.0 / Count));
        waves = new (float, float, float, float, float)[Count];
        for (var n = 0; n < Count; n++)
        {
            // One wave from each 48th of the spectrum; 17 is prime to 48, and pairs the two ends' slices differently.
            var tx = surface.Periodic(WaveVector(draws.For(n).For(0), n, distanceM));
            var rx = surface.Periodic(WaveVector(draws.For(n).For(1), draws.For(Count).Below(Count) + (17 * n), distanceM));
            waves[n] = ((float)tx.X, (float)tx.Y, (float)rx.X, (float)rx.Y, (float)draws.For(n).Uniform(2));
        }
    }

    /// <summary>The mean of the gain, whose median is 1.</summary>
    public double MeanGain { get; }

    public Floats Gain(Floats txX, Floats txY, Floats rxX, Floats rxY)
    {
        var sum = Floats.Zero;
        foreach (ref readonly var wave in waves.AsSpan())
        {
            var turns = Lanes.MultiplyAdd(txX, Lanes.All(wave.TxX), Lanes.MultiplyAdd(txY, Lanes.All(wave.TxY), wave.Phase));
            turns = Lanes.MultiplyAdd(rxX, Lanes.All(wave.RxX), Lanes.MultiplyAdd(rxY, Lanes.All(wave.RxY), turns));
            var halfTurns = (turns - Lanes.Round(turns)) * 2;
            sum += Lanes.CosPi(halfTurns * halfTurns);
        }

        return Lanes.Exp2(sum * amplitudeLog2);
    }

    // In the plane, exp(−r/d) has the radial spectrum whose distribution function is 1 − 1/√(1 + (kd)²).
    private static Point WaveVector(Draws draws, int slice, double distanceM)
    {
        var above = Math.Max(1e-3, ((slice % Count) + draws.Uniform(0)) / Count);
        return Point.Heading(draws.Uniform(1)) * (Math.Sqrt((1 / (above * above)) - 1) / (2 * Math.PI * distanceM));
    }
}
