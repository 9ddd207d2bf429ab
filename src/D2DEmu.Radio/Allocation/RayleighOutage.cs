using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static D2DEmu.Radio.FourDoubles;

namespace D2DEmu.Radio;

/// <summary>
/// Under Rayleigh fading, a link with a mean signal S, noise N and one interferer of mean power I misses a target β with the chance ε
/// where u = β/S has N·u + ln(1 + I·u) = −ln(1 − ε).
/// </summary>
internal static class RayleighOutage
{
    /// <summary>For a few I at once. The left side is concave, so Newton's steps rise to the root, and each squares the error.</summary>
    /// <param name="logOfSuccess">−ln(1 − ε).</param>
    /// <param name="noiseMw">N.</param>
    /// <param name="interferenceMw">I.</param>
    /// <param name="roots">u.</param>
    public static void Solve(double logOfSuccess, double noiseMw, ReadOnlySpan<double> interferenceMw, Span<double> roots)
    {
        var (goal, noise, blocks) = (All(logOfSuccess), All(noiseMw), Blocks(interferenceMw.Length));
        Span<Four> heard = stackalloc Four[blocks], u = stackalloc Four[blocks], goesOn = stackalloc Four[blocks];
        heard[^1] = All(interferenceMw[^1]);
        interferenceMw.CopyTo(MemoryMarshal.Cast<Four, double>(heard));
        for (var i = 0; i < blocks; i++)
        {
            u[i] = goal / (noise + heard[i]);
            goesOn[i] = Vector256.GreaterThan(u[i], 5e-4 * u[i]);
        }

        for (var any = Four.AllBitsSet; Vector256.AnyWhereAllBitsSet(any);)
        {
            any = Four.Zero;
            for (var i = 0; i < blocks; i++)
            {
                var ratio = Four.One + (heard[i] * u[i]);
                var step = (goal - (noise * u[i]) - Log(ratio)) * ratio / ((noise * ratio) + heard[i]);
                u[i] += step & goesOn[i];
                goesOn[i] &= Vector256.GreaterThan(step, 5e-4 * u[i]);
                any |= goesOn[i];
            }
        }

        MemoryMarshal.Cast<Four, double>(u)[..interferenceMw.Length].CopyTo(roots);
    }
}
