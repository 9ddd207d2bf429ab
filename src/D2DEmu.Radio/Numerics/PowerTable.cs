using System.Runtime.CompilerServices;

namespace D2DEmu.Radio;

/// <summary>
/// x^y for one y between −1 and 1, to a relative error of 4·10⁻⁶: a float's exponent picks one factor, and its mantissa a
/// short straight line. A loop with a report in every TTI would otherwise spend most of its time on this.
/// </summary>
internal sealed class PowerTable
{
    private const int Size = 256;
    private const int RestBits = 15;

    private Entries ofExponent, starts, slopes;

    public PowerTable(double y)
    {
        var start = 1.0;
        for (var i = 0; i < Size; i++)
        {
            var end = PortableMath.Pow(1 + ((i + 1.0) / Size), y);
            ofExponent[i] = (float)PortableMath.Exp(y * (i - 127) * PortableMath.Ln2);
            (starts[i], slopes[i], start) = ((float)start, (float)((end - start) / (1 << RestBits)), end);
        }
    }

    /// <summary>Zero counts as 2⁻¹²⁷, and infinity as 2¹²⁸.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Of(float x)
    {
        var bits = BitConverter.SingleToInt32Bits(x);
        var line = (bits >> RestBits) & (Size - 1);
        return ofExponent[(bits >> 23) & (Size - 1)] * MathF.FusedMultiplyAdd(slopes[line], bits & ((1 << RestBits) - 1), starts[line]);
    }

    [InlineArray(Size)]
    private struct Entries
    {
        private float first;
    }
}
