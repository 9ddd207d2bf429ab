using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>The formats that a link may pick from, by rising efficiency.</summary>
internal sealed class BlockFormats
{
    private readonly BlockFormat[] formats;

    // From the second format on, the least SINR at which that format or a higher one will do. The steps rise, so a count finds the format.
    private readonly double[] steps;

    public BlockFormats(IEnumerable<BlockFormat> byEfficiency)
    {
        formats = [.. byEfficiency];
        steps = [.. Enumerable.Range(1, (formats.Length + 7) / 8 * 8)
            .Select(place => formats.Skip(place).Select(format => format.LeastSinr).DefaultIfEmpty(double.NaN).Min())];
    }

    /// <summary>Null if there is no format.</summary>
    public BlockFormat? Lowest => formats.FirstOrDefault();

    /// <summary>The highest whose BLER at this SINR is at most the target; the lowest if none is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public BlockFormat At(double sinr)
    {
        var place = 0;
        for (var first = 0; first < steps.Length; first += 8)
        {
            var reached = Vector512.LessThanOrEqual(Vector512.Create(steps, first), Vector512.Create(sinr));
            place += BitOperations.PopCount(reached.ExtractMostSignificantBits());
        }

        return formats[place];
    }
}
