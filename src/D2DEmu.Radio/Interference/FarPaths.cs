using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// Mean gains from patches of transmitters: to whole patches of receivers, and in rows to each receiver of a block. Reading the
/// rows is the largest cost of a large network, so two share a vector, at sixteen bits a gain: within 0.4%, and without bias.
/// </summary>
internal sealed class FarPaths
{
    private const uint UpperHalf = 0xFFFF0000, HalfStep = 0x8000;

    private readonly List<(int Source, float Gain)> toPatches = [];
    private readonly List<(int First, int Second)> rowSources = [];
    private readonly List<Words> rowGains = [];

    // By patch of receivers, in the order of their tree: where its entries end.
    private readonly List<(int Patches, int Rows)> ends = [];
    private bool isHalfFull;

    public long Count => toPatches.Count + (2L * rowSources.Count * Lanes.Count);

    public void Clear()
    {
        toPatches.Clear();
        rowSources.Clear();
        rowGains.Clear();
        ends.Clear();
    }

    /// <summary>A source that all of the present patch of receivers hear alike.</summary>
    public void Add(int source, float gain) => toPatches.Add((source, gain));

    /// <summary>A source that each receiver of the present block hears at its own gain.</summary>
    public void AddRow(int source, Floats gains)
    {
        var rounded = (gains.AsUInt32() + Lanes.All(HalfStep)) & Lanes.All(UpperHalf);
        if (isHalfFull)
        {
            (rowSources[^1], rowGains[^1]) = ((rowSources[^1].First, source), rowGains[^1] | (rounded >>> 16));
        }
        else
        {
            rowSources.Add((source, source));
            rowGains.Add(rounded);
        }

        isHalfFull = !isHalfFull;
    }

    /// <summary>Ends the present patch of receivers.</summary>
    public void Close()
    {
        ends.Add((toPatches.Count, rowSources.Count));
        isHalfFull = false;
    }

    /// <param name="sentMw">By patch of transmitters.</param>
    /// <param name="targets">A patch of receivers, and all patches within that patch.</param>
    /// <param name="heardMw">Gets the sum for each block of the receivers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(float[] sentMw, ReadOnlySpan<Patch> targets, Span<Floats> heardMw)
    {
        // What the second children on the way down will inherit. A tree of sixteen million receivers is twenty deep.
        Span<float> inherited = stackalloc float[32];
        var patches = CollectionsMarshal.AsSpan(toPatches);
        var sources = CollectionsMarshal.AsSpan(rowSources);
        var gains = CollectionsMarshal.AsSpan(rowGains);
        var (entry, row, depth, commonMw) = (0, 0, 0, 0f);
        for (var target = 0; target < targets.Length; target++)
        {
            var end = ends[target];
            for (; entry < end.Patches; entry++)
            {
                Prefetch.Beyond(patches[entry]);
                commonMw += patches[entry].Gain * sentMw[patches[entry].Source];
            }

            if (!targets[target].IsLeaf)
            {
                inherited[++depth] = commonMw;
                continue;
            }

            var (upper, lower) = (Lanes.All(commonMw), Floats.Zero);
            for (; row < end.Rows; row++)
            {
                Prefetch.Beyond(gains[row]);
                Prefetch.Beyond(sources[row]);
                upper = Lanes.MultiplyAdd((gains[row] & Lanes.All(UpperHalf)).AsSingle(), Lanes.All(sentMw[sources[row].First]), upper);
                lower = Lanes.MultiplyAdd((gains[row] << 16).AsSingle(), Lanes.All(sentMw[sources[row].Second]), lower);
            }

            heardMw[(targets[target].First - targets[0].First) / Lanes.Count] = upper + lower;
            commonMw = inherited[depth--];
        }
    }
}
