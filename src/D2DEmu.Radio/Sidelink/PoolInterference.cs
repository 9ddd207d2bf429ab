using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>
/// What links that report on one PSCCH resource hear of each other. Reports run backwards: a pair's receiver sends, and its transmitter
/// listens. Each lane is one listener. In a large network, a far patch of senders counts as one at its mean gain, as for data.
/// </summary>
internal sealed class PoolInterference(RadioChannel channel)
{
    /// <summary>Up to this many senders on a resource, going through all is as quick as sorting them into patches.</summary>
    public const int MostSummedOneByOne = 128;

    private readonly RadioPairs pairs = channel.Pairs;
    private readonly SpatialTree tree = new(1);
    private (float First, float Second)[] gains = [];
    private Salts? salts;
    private float reachM, spreadWeight;

    /// <summary>After <see cref="Sum"/>, the gains from all the other senders to a pair's transmitter, for each of the two copies.</summary>
    public (float First, float Second) this[int slot] => gains[slot];

    /// <summary>Paths that were gone over so far, a patch counting as one.</summary>
    public long Paths { get; private set; }

    /// <param name="fades">The period's own draws; null without fading.</param>
    /// <param name="reach">Null if every sender is to be summed with its own gain and fading.</param>
    public void BeginPeriod(Draws? fades, Reach? reach)
    {
        Array.Resize(ref gains, pairs.Gain.Length);
        salts = fades is { } draws ? new Salts(draws.For(0).Bits, draws.For(1).Bits, draws.For(2).Bits, draws.For(3).Bits) : null;
        reachM = (float)(reach?.LinkM ?? double.PositiveInfinity);
        spreadWeight = reach is null ? 0 : (float)(channel.D2D.Model.ExponentAround(reachM) / 2);
    }

    /// <param name="slots">The pairs that share a resource.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<int> slots)
    {
        if (slots.Length == 1)
        {
            gains[slots[0]] = default;
            return;
        }

        var byPatches = slots.Length > MostSummedOneByOne && float.IsFinite(reachM);
        if (byPatches)
        {
            tree.Build(slots, pairs.RxX, pairs.RxY);
            slots = tree.Slots;
        }

        for (var first = 0; first < slots.Length; first += Lanes.Count)
        {
            var block = slots[first..Math.Min(first + Lanes.Count, slots.Length)];
            var listeners = ListenersOf(block, first);
            if (byPatches)
            {
                // A listener reaches past its own sender however far that is, which keeps the wanted signal out of every patch.
                AddPatch(ref listeners, 0, Vector512.MaxNative(Lanes.All(reachM), pairs.LengthM.At(block) * 2));
            }
            else
            {
                for (var sender = 0; sender < slots.Length; sender++)
                {
                    AddSender(ref listeners, sender, slots[sender]);
                }
            }

            for (var lane = 0; lane < block.Length; lane++)
            {
                gains[block[lane]] = (listeners.FirstSum.Lane(lane), listeners.SecondSum.Lane(lane));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Listeners ListenersOf(ReadOnlySpan<int> block, int first)
    {
        var keys = pairs.TxKey.At(block);
        return new Listeners
        {
            Places = Vector512.CreateSequence(first, 1),
            X = pairs.TxX.At(block),
            Y = pairs.TxY.At(block),
            FirstFactors = Rayleigh.Factor(keys, salts.GetValueOrDefault().FirstListener),
            SecondFactors = Rayleigh.Factor(keys, salts.GetValueOrDefault().SecondListener),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSender(ref Listeners listeners, int place, int slot)
    {
        // The path is the one that data takes the other way, with its shadowing and its line of sight.
        var gain = channel.D2D.Gain(listeners.X, listeners.Y, Lanes.All(pairs.RxX[slot]), Lanes.All(pairs.RxY[slot]));
        gain = Vector512.AndNot(gain, Vector512.Equals(listeners.Places, Vector512.Create(place)).AsSingle());
        var key = Lanes.All(pairs.RxDeviceKey[slot]);
        if (salts is { } salt)
        {
            listeners.FirstSum += gain * Rayleigh.Power(listeners.FirstFactors * Rayleigh.Factor(key, salt.FirstSender));
            listeners.SecondSum += gain * Rayleigh.Power(listeners.SecondFactors * Rayleigh.Factor(key, salt.SecondSender));
        }
        else
        {
            listeners.FirstSum += gain;
            listeners.SecondSum += gain;
        }

        Paths += Lanes.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPatch(ref Listeners listeners, int index, in Floats reachesM)
    {
        ref readonly var patch = ref tree.Patches[index];
        if (patch.IsLeaf)
        {
            AddSender(ref listeners, patch.First, tree.Slots[patch.First]);
            return;
        }

        var squared = channel.D2D.Surface.DistanceSquared(listeners.X - Lanes.All(patch.X), listeners.Y - Lanes.All(patch.Y));
        var clearM = Vector512.MaxNative(Lanes.All(patch.RadiusM / TreeInterference.Opening), Lanes.All(patch.RadiusM) + reachesM);
        if (Vector512.LessThanOrEqualAny(squared, clearM * clearM))
        {
            AddPatch(ref listeners, index + 1, reachesM);
            AddPatch(ref listeners, patch.SecondChild, reachesM);
            return;
        }

        var gain = channel.D2D.Model.MeanGain(squared - Lanes.All(spreadWeight * patch.SpreadM2)) * patch.Count;
        listeners.FirstSum += gain;
        listeners.SecondSum += gain;
        Paths += Lanes.Count;
    }

    /// <summary>The salts give each end of a path a fresh <see cref="Rayleigh.Factor"/> for each copy.</summary>
    private readonly record struct Salts(uint FirstListener, uint FirstSender, uint SecondListener, uint SecondSender);

    private struct Listeners
    {
        /// <summary>Where each stands among the resource's pairs.</summary>
        public Vector512<int> Places;

        public Floats X, Y, FirstSum, SecondSum;
        public Words FirstFactors, SecondFactors;
    }
}
