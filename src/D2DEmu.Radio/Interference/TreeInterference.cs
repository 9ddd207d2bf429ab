using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// The interference of one population's transmitters at one district of receivers, in three tiers. A transmitter within reach
/// has its own gain and fading. Beyond, a patch of transmitters counts at its mean gain: to each receiver of a block, or,
/// further still, once for a whole patch of receivers. Each patch meets a bounded number of others, so the cost is linear.
/// </summary>
internal sealed class TreeInterference(
    Population from, Population to, float reachM, NearPaths near, RadioPairs pairs, Propagation propagation)
{
    /// <summary>Patches count as points only where their radii add up to less than this share of their distance.</summary>
    public const float Opening = 0.5f;

    // Spread around a point raises the mean of d^−α as much as taking α/2 times the spread off d² does.
    private readonly float spreadWeight = (float)(propagation.Model.ExponentAround(reachM) / 2);
    private readonly FarPaths far = new();
    private readonly SpatialTree sources = from.Transmitters, targets = to.Receivers;
    private float[] reachesM = [];
    private int district;

    // Far paths to a patch that spans several districts. Only the first of the districts counts these paths as its own.
    private long borrowed;
    private Floats[] farMw = [];
    private bool isFarSummed;

    public long Paths => far.Count - borrowed + ((long)near.Rows * Lanes.Count);

    /// <summary>For each patch of receivers, the longest reach of any receiver in it.</summary>
    public static float[] FindReaches(Population from, Population to, float reachM, RadioPairs pairs)
    {
        var patches = to.Receivers.Patches;
        var reachesM = new float[patches.Length];
        for (var i = patches.Length - 1; i >= 0; i--)
        {
            reachesM[i] = patches[i].IsLeaf ? reachM : Math.Max(reachesM[i + 1], reachesM[patches[i].SecondChild]);

            // A receiver reaches past its own transmitter however far that is, which keeps the wanted signal out of every patch.
            foreach (var receiver in patches[i].IsLeaf && from == to ? to.Receivers.SlotsOf(patches[i]) : [])
            {
                reachesM[i] = Math.Max(reachesM[i], 2 * pairs.LengthM[receiver]);
            }
        }

        return reachesM;
    }

    /// <summary>Works out who hears whom, from the trees as they are now.</summary>
    /// <param name="patchReachesM">From <see cref="FindReaches"/>.</param>
    public void Plan(int patch, float[] patchReachesM)
    {
        district = patch;
        reachesM = patchReachesM;
        borrowed = 0;
        far.Clear();
        near.Clear();
        isFarSummed = false;
        if (from.Count > 0)
        {
            Array.Resize(ref farMw, Lanes.Blocks(targets.Patches[district].Count));
            Descend(0, [0], 0);
        }
    }

    /// <summary>Takes new positions for the paths within reach.</summary>
    public void Move() => near.Move(to);

    /// <summary>Adds to what the receivers have heard.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add()
    {
        if (from.Count == 0)
        {
            return;
        }

        if (from.Sent.AreNew || !isFarSummed)
        {
            far.Sum(from.Sent.ByPatchMw, targets.Within(district), farMw);
            isFarSummed = true;
        }

        var heardMw = to.HeardMw.AsSpan(targets.Patches[district].First / Lanes.Count, farMw.Length);
        for (var block = 0; block < heardMw.Length; block++)
        {
            heardMw[block] += farMw[block];
        }

        near.AddTo(to);
    }

    /// <summary>What the last <see cref="Add"/> gave the receiver in this place of its tree; nothing for another district's.</summary>
    public List<Heard> TermsAt(int place)
    {
        var offset = place - targets.Patches[district].First;
        return from.Count == 0 || offset < 0 || offset >= targets.Patches[district].Count
            ? []
            : [new Heard(null, farMw[offset / Lanes.Count][offset % Lanes.Count]), .. near.TermsAt(place)];
    }

    /// <summary>
    /// Settles the sources from <paramref name="first"/> on for one patch of receivers, and hands the rest to its children.
    /// </summary>
    private void Descend(int target, List<int> open, int first)
    {
        ref readonly var patch = ref targets.Patches[target];
        var end = open.Count;
        var before = far.Count;
        for (var i = first; i < end; i++)
        {
            Meet(target, open[i], open);
        }

        // What is settled on the way down to the district counts for the whole district.
        if (target < district)
        {
            borrowed += patch.First == targets.Patches[district].First ? 0 : far.Count - before;
            Descend(district < patch.SecondChild ? target + 1 : patch.SecondChild, open, end);
            return;
        }

        if (patch.IsLeaf)
        {
            PlanBlock(target, CollectionsMarshal.AsSpan(open)[end..]);
        }

        far.Close();
        if (!patch.IsLeaf)
        {
            Descend(target + 1, open, end);
            Descend(patch.SecondChild, open, end);
        }

        CollectionsMarshal.SetCount(open, end);
    }

    private void Meet(int target, int source, List<int> open)
    {
        ref readonly var hearing = ref targets.Patches[target];
        ref readonly var sending = ref sources.Patches[source];
        var distanceM = propagation.Surface.Distance(new Point(hearing.X, hearing.Y), new Point(sending.X, sending.Y));
        var radiiM = hearing.RadiusM + sending.RadiusM;
        if (radiiM < Opening * distanceM && distanceM - radiiM > reachesM[target])
        {
            var effectiveM = Math.Sqrt((distanceM * distanceM) - (spreadWeight * (hearing.SpreadM2 + sending.SpreadM2)));
            far.Add(source, (float)propagation.Model.MeanGainAt(effectiveM));
        }
        else if (!sending.IsLeaf && sending.RadiusM > hearing.RadiusM)
        {
            Meet(target, source + 1, open);
            Meet(target, sending.SecondChild, open);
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

        near.Close(targets.Patches[target].First, receivers);
    }

    private void PlanRows(in Block block, int source)
    {
        ref readonly var sending = ref sources.Patches[source];
        var squared = propagation.Surface.DistanceSquared(block.X - Lanes.All(sending.X), block.Y - Lanes.All(sending.Y));
        var clearM = Math.Max(sending.RadiusM / Opening, sending.RadiusM + block.ReachM);
        var tooNear = Vector512.LessThanOrEqual(squared, Lanes.All(clearM * clearM));
        var lanes = tooNear.ExtractMostSignificantBits() & ((1UL << block.Receivers.Length) - 1);
        if (lanes != 0 && !sending.IsLeaf)
        {
            PlanRows(block, source + 1);
            PlanRows(block, sending.SecondChild);
            return;
        }

        far.AddRow(source, Vector512.AndNot(propagation.Model.MeanGain(squared - Lanes.All(spreadWeight * sending.SpreadM2)), tooNear));
        for (; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            if (sources.Slots[sending.First] != block.Receivers[lane])
            {
                near.Add(lane, sending.First);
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
