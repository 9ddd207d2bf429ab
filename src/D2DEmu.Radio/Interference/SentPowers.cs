using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace D2DEmu.Radio;

/// <summary>The power of each transmitter of a <see cref="SpatialTree"/> with one to a leaf, and of each of its patches.</summary>
internal sealed class SentPowers
{
    private const int PieceTransmitters = 4096, Silent = -1;

    // By leaf, its slot and its patch. The patches with children are listed apart, which leaves the loops nothing to guess.
    private readonly (int Slot, int Patch)[] leaves;
    private readonly (int Patch, int SecondChild)[] forks;

    // The patches that are each one thread's work, and the forks above them.
    private readonly List<(int FirstLeaf, int Leaves, int FirstFork)> pieces = [];
    private readonly List<(int Patch, int SecondChild)> topForks = [];

    public SentPowers(SpatialTree tree)
    {
        var patches = tree.Patches;
        ByTransmitterMw = new float[tree.Slots.Length];
        ByPatchMw = new float[patches.Length];
        leaves = new (int, int)[ByTransmitterMw.Length];
        forks = new (int, int)[patches.Length / 2];
        for (var i = 0; i < patches.Length; i++)
        {
            // As many leaves come before a patch as its first transmitter's place says, and the rest are forks.
            if (patches[i].IsLeaf)
            {
                leaves[patches[i].First] = (tree.Slots[patches[i].First], i);
            }
            else
            {
                forks[i - patches[i].First] = (i, patches[i].SecondChild);
            }

            if (patches[i].Count > PieceTransmitters)
            {
                topForks.Add((i, patches[i].SecondChild));
            }
        }

        foreach (var i in tree.LargestOf(PieceTransmitters))
        {
            pieces.Add((patches[i].First, patches[i].Count, i - patches[i].First));
        }
    }

    /// <summary>In the order of the tree.</summary>
    public float[] ByTransmitterMw { get; }

    public float[] ByPatchMw { get; }

    /// <summary>Whether the last <see cref="Take"/> found any power changed.</summary>
    public bool AreNew { get; private set; }

    /// <summary>The transmitter in this place of the tree sends no more.</summary>
    public void Silence(int place) => leaves[place].Slot = Silent;

    public void Take(float[] bySlotMw, WorkerThreads workers)
    {
        AreNew = false;
        workers.Each(pieces.Count, piece => TakePiece(pieces[piece], bySlotMw));
        Add(CollectionsMarshal.AsSpan(topForks));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakePiece((int FirstLeaf, int Leaves, int FirstFork) piece, float[] bySlotMw)
    {
        var mine = leaves.AsSpan(piece.FirstLeaf, piece.Leaves);
        var powers = ByTransmitterMw.AsSpan(piece.FirstLeaf, mine.Length);
        var sums = ByPatchMw;
        var changedBits = 0;
        for (var i = 0; i < mine.Length; i++)
        {
            var powerMw = mine[i].Slot == Silent ? 0 : bySlotMw[mine[i].Slot];
            changedBits |= BitConverter.SingleToInt32Bits(powerMw) ^ BitConverter.SingleToInt32Bits(powers[i]);
            powers[i] = sums[mine[i].Patch] = powerMw;
        }

        if (changedBits != 0)
        {
            AreNew = true;
            Add(forks.AsSpan(piece.FirstFork, piece.Leaves - 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<(int Patch, int SecondChild)> parents)
    {
        var sums = ByPatchMw;
        for (var i = parents.Length - 1; i >= 0; i--)
        {
            sums[parents[i].Patch] = sums[parents[i].Patch + 1] + sums[parents[i].SecondChild];
        }
    }
}
