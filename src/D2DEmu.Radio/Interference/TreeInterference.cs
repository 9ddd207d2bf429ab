using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// The interference of one tree of transmitters at one tree of receivers, in three tiers. A transmitter within reach has
/// its own gain and fading. Beyond, a patch of transmitters counts at its mean gain: to each receiver of a block, or,
/// further still, once for a whole patch of receivers. Each patch meets a bounded number of others, so the cost is linear.
/// </summary>
internal sealed class TreeInterference(
    SpatialTree sources, SpatialTree targets, float reachM, NearPaths near, RadioPairs pairs, Propagation propagation)
{
    /// <summary>Patches count as points only where their radii add up to less than this share of their distance.</summary>
    public const float Opening = 0.5f;

    // Spread around a point raises the mean of d^−α as much as taking α/2 times the spread off d² does.
    private readonly float spreadWeight = (float)(propagation.PathLoss.Exponent / 2);
    private readonly float meanShadowing = (float)propagation.MeanShadowing;
    private readonly List<(int Target, int Source, float Gain)> farPatches = [];
    private readonly List<int> rowSources = [];
    private readonly List<Floats> rowGains = [];
    private readonly List<(int Target, int EndRow, int EndNearRow)> blocks = [];
    private float[] sentMw = [], heardMw = [], reachesM = [];

    public long Paths => farPatches.Count + ((long)(rowSources.Count + near.Rows) * Lanes.Count);

    /// <summary>Works out who hears whom, from the trees as they are now.</summary>
    public void Plan()
    {
        farPatches.Clear();
        rowSources.Clear();
        rowGains.Clear();
        blocks.Clear();
        near.Clear();
        if (!sources.Patches.IsEmpty && !targets.Patches.IsEmpty)
        {
            Array.Resize(ref sentMw, Math.Max(sentMw.Length, sources.Patches.Length));
            Array.Resize(ref heardMw, Math.Max(heardMw.Length, targets.Patches.Length));
            FindReaches();
            Descend(0, [0], 0);
        }
    }

    /// <summary>Adds to the receivers' <see cref="RadioPairs.InterferenceMw"/>.</summary>
    public void Add()
    {
        if (blocks.Count == 0)
        {
            return;
        }

        GatherPowers();
        SpreadFarPatches();
        var (row, nearRow) = (0, 0);
        var gains = CollectionsMarshal.AsSpan(rowGains);
        foreach (var (target, endRow, endNearRow) in blocks)
        {
            var receivers = targets.SlotsOf(targets.Patches[target]);
            var sum = Lanes.All(heardMw[target]);
            for (; row < endRow; row++)
            {
                sum = Lanes.MultiplyAdd(gains[row], Lanes.All(sentMw[rowSources[row]]), sum);
            }

            sum = Lanes.MultiplyAdd(sum, Lanes.All(meanShadowing), near.Sum(nearRow, endNearRow, receivers));
            nearRow = endNearRow;
            for (var lane = 0; lane < receivers.Length; lane++)
            {
                pairs.InterferenceMw[receivers[lane]] += sum[lane];
            }
        }
    }

    // A receiver reaches past its own transmitter however far that is, which keeps the wanted signal out of every patch.
    private float ReachOf(int receiver) =>
        pairs.IsCue[receiver] == pairs.IsCue[sources.SlotsOf(sources.Patches[0])[0]] ? Math.Max(reachM, 2 * pairs.LengthM[receiver]) : reachM;

    private void FindReaches()
    {
        var patches = targets.Patches;
        Array.Resize(ref reachesM, heardMw.Length);
        for (var i = patches.Length - 1; i >= 0; i--)
        {
            reachesM[i] = patches[i].IsLeaf ? 0 : Math.Max(reachesM[i + 1], reachesM[patches[i].SecondChild]);
            foreach (var receiver in patches[i].IsLeaf ? targets.SlotsOf(patches[i]) : [])
            {
                reachesM[i] = Math.Max(reachesM[i], ReachOf(receiver));
            }
        }
    }

    private void GatherPowers()
    {
        var patches = sources.Patches;
        for (var i = patches.Length - 1; i >= 0; i--)
        {
            sentMw[i] = patches[i].IsLeaf ? pairs.PowerMw[sources.SlotsOf(patches[i])[0]] : sentMw[i + 1] + sentMw[patches[i].SecondChild];
        }
    }

    private void SpreadFarPatches()
    {
        Array.Clear(heardMw);
        foreach (var (target, source, gain) in CollectionsMarshal.AsSpan(farPatches))
        {
            heardMw[target] += gain * sentMw[source];
        }

        var patches = targets.Patches;
        for (var i = 0; i < patches.Length; i++)
        {
            if (!patches[i].IsLeaf)
            {
                heardMw[i + 1] += heardMw[i];
                heardMw[patches[i].SecondChild] += heardMw[i];
            }
        }
    }

    /// <summary>Settles the sources from <paramref name="from"/> on for one patch of receivers, and hands the rest to its children.</summary>
    private void Descend(int target, List<int> open, int from)
    {
        ref readonly var patch = ref targets.Patches[target];
        var end = open.Count;
        for (var i = from; i < end; i++)
        {
            Meet(target, open[i], open);
        }

        if (patch.IsLeaf)
        {
            PlanBlock(target, CollectionsMarshal.AsSpan(open)[end..]);
        }
        else
        {
            Descend(target + 1, open, end);
            Descend(patch.SecondChild, open, end);
        }

        CollectionsMarshal.SetCount(open, end);
    }

    private void Meet(int target, int source, List<int> open)
    {
        ref readonly var to = ref targets.Patches[target];
        ref readonly var from = ref sources.Patches[source];
        var distanceM = propagation.Surface.Distance(new Point(to.X, to.Y), new Point(from.X, from.Y));
        var radiiM = to.RadiusM + from.RadiusM;
        if (radiiM < Opening * distanceM && distanceM - radiiM > reachesM[target])
        {
            var effectiveM = Math.Sqrt((distanceM * distanceM) - (spreadWeight * (to.SpreadM2 + from.SpreadM2)));
            farPatches.Add((target, source, (float)propagation.PathLoss.GainAt(effectiveM)));
        }
        else if (!from.IsLeaf && from.RadiusM > to.RadiusM)
        {
            Meet(target, source + 1, open);
            Meet(target, from.SecondChild, open);
        }
        else
        {
            open.Add(source);
        }
    }

    private void PlanBlock(int target, ReadOnlySpan<int> open)
    {
        var receivers = targets.SlotsOf(targets.Patches[target]);
        var block = new Block(pairs.RxX.At(receivers), pairs.RxY.At(receivers), reachesM[target], receivers);
        foreach (var source in open)
        {
            PlanRows(block, source);
        }

        near.Close(block.X, block.Y);
        blocks.Add((target, rowSources.Count, near.Rows));
    }

    private void PlanRows(in Block block, int source)
    {
        ref readonly var from = ref sources.Patches[source];
        var squared = propagation.Surface.DistanceSquared(block.X - Lanes.All(from.X), block.Y - Lanes.All(from.Y));
        var clearM = Math.Max(from.RadiusM / Opening, from.RadiusM + block.ReachM);
        var tooNear = Vector512.LessThanOrEqual(squared, Lanes.All(clearM * clearM));
        var lanes = tooNear.ExtractMostSignificantBits() & ((1UL << block.Receivers.Length) - 1);
        if (lanes != 0 && !from.IsLeaf)
        {
            PlanRows(block, source + 1);
            PlanRows(block, from.SecondChild);
            return;
        }

        rowSources.Add(source);
        rowGains.Add(Vector512.AndNot(propagation.UnshadowedGain(squared - Lanes.All(spreadWeight * from.SpreadM2)), tooNear));
        for (; lanes != 0; lanes &= lanes - 1)
        {
            var (lane, transmitter) = (BitOperations.TrailingZeroCount(lanes), sources.SlotsOf(from)[0]);
            if (transmitter != block.Receivers[lane])
            {
                near.Add(lane, transmitter);
            }
        }
    }

    private readonly ref struct Block(Floats x, Floats y, float reachM, ReadOnlySpan<int> receivers)
    {
        public float ReachM { get; } = reachM;

        public Floats X { get; } = x;

        public Floats Y { get; } = y;

        public ReadOnlySpan<int> Receivers { get; } = receivers;
    }
}
