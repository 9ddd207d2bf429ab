using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace D2DEmu.Radio;

/// <summary>Turns positions, resources and powers into SINRs, for drops and timed runs alike.</summary>
internal sealed class RadioChannel
{
    /// <summary>150 dB: where there is neither noise nor interference, an SINR is this rather than infinite.</summary>
    public const float HighestSinr = 1e15f;

    // In cycles per TTI. Knots and blocks give different draws, so a change of the Doppler frequency keeps the method in use.
    private const double FastestOnKnots = 0.05;

    private readonly Draws draws;
    private readonly List<Resource> resources = [];
    private readonly Dictionary<int, float> measuredGains = [];
    private readonly List<int> cueSlots = [];
    private ChannelModel model;
    private Fading fading;
    private OwnPaths own;
    private bool ownMoved, regrouped, isSummarised;

    // Null where fading changes or interference is summarised. Each Measure after a new assignment asks again if it can serve.
    private SingleInterferers? singles;
    private bool usesSingles, reassigned;
    private int tti;
    private (int Tti, double Cycles) dopplerSince;

    public RadioChannel(ChannelModel model, Draws draws)
    {
        (this.model, this.draws) = (model, draws);
        Configure(model);
    }

    public RadioPairs Pairs { get; } = new();

    /// <summary>The threads that a large network is shared among.</summary>
    public WorkerThreads Workers { get; } = new();

    /// <summary>Paths that the last <see cref="Measure"/> went over.</summary>
    public long Paths { get; private set; }

    /// <summary>The paths between devices.</summary>
    public Propagation D2D => model.Propagation;

    /// <summary>The paths to eNBs.</summary>
    public Propagation Enb => model.EnbPropagation ?? model.Propagation;

    public bool HasEstimationError => model.EstimationError > 0;

    public bool UsesTravel => fading.PerDevice;

    public bool FadesPerResource => model.FadingPerResource;

    private bool WantsSummary => model.Reach is not null && Pairs.Count - cueSlots.Count > model.ExactUpToLinks;

    /// <summary>Changes the physics. Clarke fading goes on from where it is.</summary>
    [MemberNotNull(nameof(fading), nameof(own))]
    public void Configure(ChannelModel next)
    {
        dopplerSince = next.DopplerCyclesPerTti == model.DopplerCyclesPerTti ? dopplerSince : (tti, Cycles());
        model = next;
        var goesOn = fading is { Kind: FadingKind.Clarke, PerDevice: false } && model.DopplerCyclesPerTti is not null;
        var inBlocks = goesOn ? fading!.InBlocks : model.DopplerCyclesPerTti is null or > FastestOnKnots;
        fading = new Fading(model.Fading, model.DopplerCyclesPerTti is null, inBlocks, draws.For(0));
        for (var slot = 0; slot < Pairs.Count; slot++)
        {
            Pairs.RxKey[slot] = RxKeyOn(slot, Pairs.Resource[slot]);
        }

        (own, ownMoved) = (new OwnPaths(Pairs, model.Propagation, model.EnbPropagation, fading, Workers), true);
        RenewResources();
    }

    public int Add(uint txKey, uint rxKey, bool isCue)
    {
        var slot = Pairs.Add(txKey, rxKey, isCue);
        own.Renew(slot);
        ownMoved = true;
        if (isCue)
        {
            cueSlots.Add(slot);
        }

        if (!isSummarised && WantsSummary)
        {
            RenewResources();
        }

        return slot;
    }

    public void Remove(int slot)
    {
        Assign(slot, RadioPairs.NoResource);
        measuredGains.Remove(slot);
        if (Pairs.IsCue[slot])
        {
            cueSlots.Remove(slot);
        }

        Pairs.Remove(slot);
    }

    public void Assign(int slot, int resource)
    {
        var before = Pairs.Resource[slot];
        if (before == resource)
        {
            return;
        }

        while (resources.Count <= resource)
        {
            resources.Add(new Resource());
        }

        Pairs.Assign(slot, resource);
        regrouped = reassigned = true;
        if (model.FadingPerResource)
        {
            Retune(slot);
        }

        foreach (var changed in (ReadOnlySpan<int>)[before, resource])
        {
            if (changed != RadioPairs.NoResource)
            {
                resources[changed].Regrouped = true;
            }
        }
    }

    /// <summary>Notes that positions in <see cref="Pairs"/> have changed.</summary>
    public void Moved()
    {
        ownMoved = true;
        singles?.Move();
        foreach (var resource in resources)
        {
            resource.Moved = true;
        }
    }

    /// <summary>Puts a measured gain in the place of a pair's own path loss and fading.</summary>
    public void ImposeGain(int slot, double gain) => measuredGains[slot] = (float)gain;

    /// <summary>Null for a pair that has no measured gain.</summary>
    public float? ImposedGain(int slot) => measuredGains.Count > 0 && measuredGains.TryGetValue(slot, out var gain) ? gain : null;

    /// <summary>Lets the fading go on, and gives every own path its gain.</summary>
    public void BeginTti(int now)
    {
        tti = now;
        fading.Advance(tti, Cycles(), model.DopplerCyclesPerTti ?? 0);
        if (ownMoved)
        {
            own.Move();
        }

        if (ownMoved || fading.ChangesWithTime)
        {
            own.Fade();
        }

        ownMoved = false;
        if (measuredGains.Count > 0)
        {
            foreach (var (slot, gain) in measuredGains)
            {
                Pairs.Gain[slot] = gain;
            }
        }
    }

    /// <summary>Gives every pair its SINR under the present powers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure()
    {
        if (reassigned)
        {
            (usesSingles, reassigned) = (singles?.TryRegroup(resources.Count) ?? false, false);
        }

        if (usesSingles)
        {
            singles!.Sum();
            Paths = singles.Paths;
        }
        else
        {
            SumEachResource();
        }

        var noise = Lanes.All((float)Math.Max(model.NoiseMw, 1e-37));
        for (var i = 0; i < Pairs.Count; i += Lanes.Count)
        {
            var sinr = Pairs.PowerMw.From(i) * Pairs.Gain.From(i) / (Pairs.InterferenceMw.From(i) + noise);
            Vector512.MinNative(sinr, Lanes.All(HighestSinr)).CopyTo(Pairs.Sinr, i);
        }

        if (model.EnbNoiseMw is { } enbNoiseMw)
        {
            foreach (var slot in cueSlots)
            {
                var sinr = Pairs.PowerMw[slot] * Pairs.Gain[slot] / (Pairs.InterferenceMw[slot] + (float)enbNoiseMw);
                Pairs.Sinr[slot] = Math.Min(sinr, HighestSinr);
            }
        }
    }

    /// <summary>The terms of a pair's interference in the last <see cref="Measure"/>. The pairs must be as they were then.</summary>
    public List<Heard> InterferenceTerms(int slot) => Pairs.Resource[slot] == RadioPairs.NoResource ? []
        : usesSingles ? singles!.TermsOf(slot)
        : resources[Pairs.Resource[slot]].Interference?.TermsOf(slot) ?? [];

    /// <summary>The noise at a pair's receiver.</summary>
    public double NoiseMw(int slot) => (Pairs.IsCue[slot] ? model.EnbNoiseMw : null) ?? model.NoiseMw;

    /// <summary>The own path's gain without fading and without shadowing.</summary>
    public double UnshadowedGain(int slot) => (Pairs.IsCue[slot] ? Enb : D2D).UnshadowedGain(
        Pairs.LengthM[slot], new Point(Pairs.TxX[slot], Pairs.TxY[slot]), new Point(Pairs.RxX[slot], Pairs.RxY[slot]));

    /// <summary>The own gain as the pair can know it, under the estimation error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float KnownGain(int slot) =>
        model.EstimationError == 0 ? Pairs.Gain[slot] : EstimatedGain(slot, Pairs.Gain[slot], Pairs.RxKey[slot]);

    /// <summary>The own gain that the pair would know on any resource.</summary>
    public float KnownGain(int slot, int resource) => RxKeyOn(slot, resource) is var key && key != Pairs.RxKey[slot]
        ? EstimatedGain(slot, own.Gains(slot, Lanes.All(key))[0], key)
        : KnownGain(slot);

    /// <summary>The own path's gain without fading.</summary>
    public float MeanGain(int slot) => own.MeanGain(slot);

    /// <summary>The gain without fading between devices at any two places.</summary>
    public double MeanGainBetween(Point from, Point to) => D2D.GainAt(from, to);

    /// <summary>The gain at which a Sync sent now is received.</summary>
    public float SyncGain(int slot) => measuredGains.TryGetValue(slot, out var gain) ? gain : own.SyncGain(slot);

    /// <summary>
    /// The present gains from some pairs' transmitters to one pair's receiver, which for a CUE's pair is its eNB. The gains are on
    /// the receiver's resource. Here and below, a pair's own path has its <see cref="KnownGain(int)"/>.
    /// </summary>
    public void GainsInto(int receiver, ReadOnlySpan<int> transmitters, Span<float> gains) =>
        GainsInto(receiver, Pairs.Resource[receiver], transmitters, gains);

    /// <summary>The gains on any resource, whoever uses it.</summary>
    public void GainsInto(int receiver, int resource, ReadOnlySpan<int> transmitters, Span<float> gains)
    {
        var key = RxKeyOn(receiver, resource);
        if (key == Pairs.RxKey[receiver] && TryKernelGains(receiver, transmitters, gains))
        {
            return;
        }

        for (var first = 0; first < transmitters.Length; first += Lanes.Count)
        {
            var block = transmitters[first..Math.Min(first + Lanes.Count, transmitters.Length)];
            var gain = CrossGains(receiver, Lanes.All(key), block);
            for (var lane = 0; lane < block.Length; lane++)
            {
                gains[first + lane] = block[lane] == receiver ? KnownGain(receiver, resource) : gain[lane];
            }
        }
    }

    /// <summary>The gains with each transmitter on the resource that it has, as a receiver hears all the CUEs.</summary>
    public void GainsOnTheirResources(int receiver, ReadOnlySpan<int> transmitters, Span<float> gains)
    {
        for (var first = 0; first < transmitters.Length; first += Lanes.Count)
        {
            var block = transmitters[first..Math.Min(first + Lanes.Count, transmitters.Length)];
            var gain = CrossGains(receiver, RxKeysOn(receiver, block, Pairs.Resource), block);
            for (var lane = 0; lane < block.Length; lane++)
            {
                gains[first + lane] = block[lane] == receiver ? KnownGain(receiver) : gain[lane];
            }
        }
    }

    /// <summary>The gains of one path on the resources 0, 1, … for which there is room.</summary>
    public void GainsByResource(int transmitter, int receiver, Span<float> gains)
    {
        Span<uint> keys = stackalloc uint[Lanes.Count];
        for (var first = 0; first < gains.Length; first += Lanes.Count)
        {
            var count = Math.Min(Lanes.Count, gains.Length - first);
            for (var lane = 0; lane < count; lane++)
            {
                keys[lane] = RxKeyOn(receiver, first + lane);
            }

            var gain = transmitter == receiver ? own.Gains(receiver, Vector512.Create<uint>(keys))
                : CrossGains(receiver, Vector512.Create<uint>(keys), [.. Enumerable.Repeat(transmitter, Lanes.Count)]);
            for (var lane = 0; lane < count; lane++)
            {
                gains[first + lane] = transmitter == receiver ? EstimatedGain(receiver, gain[lane], keys[lane]) : gain[lane];
            }
        }
    }

    /// <summary>The gains without fading, which are the same on all resources. A measured own gain stands for its mean.</summary>
    public void MeanGainsInto(int receiver, ReadOnlySpan<int> transmitters, Span<float> gains)
    {
        for (var first = 0; first < transmitters.Length; first += Lanes.Count)
        {
            var block = transmitters[first..Math.Min(first + Lanes.Count, transmitters.Length)];
            var gain = MeanCrossGains(receiver, block);
            for (var lane = 0; lane < block.Length; lane++)
            {
                gains[first + lane] = block[lane] == receiver ? ImposedGain(receiver) ?? MeanGain(receiver) : gain[lane];
            }
        }
    }

    /// <summary>
    /// From each of some transmitters to each of some other links' receivers, by [receiver * transmitters + transmitter]. They are the
    /// gains of <see cref="GainsOnTheirResources"/> or <see cref="MeanGainsInto"/>, at a fraction of the cost.
    /// </summary>
    public float[] GainsBetween(ReadOnlySpan<int> transmitters, ReadOnlySpan<int> receivers, bool withFading)
    {
        var width = Lanes.Blocks(transmitters.Length) * Lanes.Count;
        var (x, y, table) = (new float[width], new float[width], new GainTable(D2D));
        for (var i = 0; i < transmitters.Length; i++)
        {
            (x[i], y[i]) = (Pairs.TxX[transmitters[i]], Pairs.TxY[transmitters[i]]);
        }

        table.SetTransmitters(x, y);
        var (means, gains) = (new Floats[transmitters.Length], new float[receivers.Length * transmitters.Length]);
        for (var first = 0; first < receivers.Length; first += Lanes.Count)
        {
            var block = receivers[first..Math.Min(first + Lanes.Count, receivers.Length)];
            table.Fill(Pairs.RxX.At(block), Pairs.RxY.At(block), means);
            var ends = Pairs.Receivers(block);
            for (var i = 0; i < transmitters.Length; i++)
            {
                var heard = FadesPerResource ? ends with { Key = RxKeysOn(block, Pairs.Resource[transmitters[i]]) } : ends;
                var gain = !withFading ? means[i]
                    : means[i] * fading.KernelPower(Pairs.Transmitter(transmitters[i]), heard, ClarkeWaves.Coarse);
                for (var lane = 0; lane < block.Length; lane++)
                {
                    gains[((first + lane) * transmitters.Length) + i] = gain.Lane(lane);
                }
            }
        }

        return gains;
    }

    /// <summary>The own gain on any resource, without the estimation error.</summary>
    public float TrueGain(int slot, int resource) => RxKeyOn(slot, resource) is var key && key != Pairs.RxKey[slot]
        ? ImposedGain(slot) ?? own.Gains(slot, Lanes.All(key))[0]
        : Pairs.Gain[slot];

    /// <summary>
    /// The gains from the transmitters of all these pairs to the receivers of the first few. A row is a whole number of vectors long.
    /// What it has for a pair's own path means nothing.
    /// </summary>
    /// <param name="slots">The pairs.</param>
    /// <param name="receivers">How many of them listen.</param>
    /// <param name="bands">On the resources from 0 to below this.</param>
    /// <param name="means">A row for each receiver, without fading.</param>
    /// <param name="gains">A row for each receiver and band.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CrossGainsAmong(ReadOnlySpan<int> slots, int receivers, int bands, Span<float> means, Span<float> gains)
    {
        var width = Lanes.Blocks(slots.Length) * Lanes.Count;
        for (var first = 0; first < slots.Length; first += Lanes.Count)
        {
            var block = slots[first..Math.Min(first + Lanes.Count, slots.Length)];
            var (x, y, transmitters) = (Pairs.TxX.At(block), Pairs.TxY.At(block), Pairs.Transmitters(block));
            for (var row = 0; row < receivers; row++)
            {
                var slot = slots[row];
                var mean = (Pairs.IsCue[slot] ? Enb : D2D).Gain(x, y, Lanes.All(Pairs.RxX[slot]), Lanes.All(Pairs.RxY[slot]));
                mean.CopyTo(means[((row * width) + first)..]);
                for (var band = 0; band < bands; band++)
                {
                    var receiver = Pairs.Receiver(slot) with { Key = Lanes.All(RxKeyOn(slot, band)) };
                    var gain = mean * fading.KernelPower(transmitters, receiver, ClarkeWaves.Coarse);
                    gain.CopyTo(gains[((((row * bands) + band) * width) + first)..]);
                }
            }
        }
    }

    /// <summary>What a link's receiver hears now on each of the resources 0, 1, …, from every transmitter but its own.</summary>
    public void InterferenceByResource(int receiver, Span<double> heardMw)
    {
        heardMw.Clear();
        Span<int> senders = stackalloc int[Lanes.Count];
        Span<float> gains = stackalloc float[Lanes.Count];
        for (int slot = 0, count = 0; slot < Pairs.Count; slot++)
        {
            if (slot != receiver && Pairs.PowerMw[slot] > 0 && Pairs.Resource[slot] is var resource and >= 0 && resource < heardMw.Length)
            {
                senders[count++] = slot;
            }

            if (count == Lanes.Count || slot == Pairs.Count - 1)
            {
                GainsOnTheirResources(receiver, senders[..count], gains);
                for (var i = 0; i < count; i++)
                {
                    heardMw[Pairs.Resource[senders[i]]] += (double)Pairs.PowerMw[senders[i]] * gains[i];
                }

                count = 0;
            }
        }
    }

    private Floats MeanCrossGains(int receiver, ReadOnlySpan<int> block) => (Pairs.IsCue[receiver] ? Enb : D2D).Gain(
        Pairs.TxX.At(block), Pairs.TxY.At(block), Lanes.All(Pairs.RxX[receiver]), Lanes.All(Pairs.RxY[receiver]));

    private Floats CrossGains(int receiver, Words rxKeys, ReadOnlySpan<int> block) => MeanCrossGains(receiver, block)
        * fading.KernelPower(Pairs.Transmitters(block), Pairs.Receiver(receiver) with { Key = rxKeys }, ClarkeWaves.Coarse);

    /// <summary>Resource 0 has the device's own key, and so has a receiver without a resource.</summary>
    private uint RxKeyOn(int slot, int resource) => model.FadingPerResource && resource > 0
        ? new Draws(Pairs.RxDeviceKey[slot]).For(resource).Bits
        : Pairs.RxDeviceKey[slot];

    private Words RxKeysOn(int receiver, ReadOnlySpan<int> block, int[] resourceOf)
    {
        Span<uint> keys = stackalloc uint[Lanes.Count];
        for (var lane = 0; lane < block.Length; lane++)
        {
            keys[lane] = RxKeyOn(receiver, resourceOf[block[lane]]);
        }

        return Vector512.Create<uint>(keys);
    }

    private Words RxKeysOn(ReadOnlySpan<int> receivers, int resource)
    {
        Span<uint> keys = stackalloc uint[Lanes.Count];
        for (var lane = 0; lane < receivers.Length; lane++)
        {
            keys[lane] = RxKeyOn(receivers[lane], resource);
        }

        return Vector512.Create<uint>(keys);
    }

    /// <summary>Gives a pair the fading of its new resource at once, since resources change in the middle of a TTI.</summary>
    private void Retune(int slot)
    {
        Pairs.RxKey[slot] = RxKeyOn(slot, Pairs.Resource[slot]);
        own.Renew(slot);
        if (own.HasMeanGain(slot))
        {
            Pairs.Gain[slot] = ImposedGain(slot) ?? own.Gains(slot, Lanes.All(Pairs.RxKey[slot]))[0];
        }
    }

    /// <summary>Among pairs that share a resource, the SINR kernel has the gains already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryKernelGains(int receiver, ReadOnlySpan<int> transmitters, Span<float> gains)
    {
        var index = Pairs.Resource[receiver];
        if (index == RadioPairs.NoResource || fading.Tti is null || isSummarised)
        {
            return false;
        }

        if (regrouped)
        {
            Regroup();
        }

        resources[index].TakeMoves();
        var known = ((ExactInterference)resources[index].Interference!).GainsInto(receiver);
        var ownGain = transmitters.Contains(receiver) ? KnownGain(receiver) : 0;
        var (resourceOf, members) = (Pairs.Resource, Pairs.Member);
        for (var i = 0; i < transmitters.Length; i++)
        {
            var slot = transmitters[i];
            if (resourceOf[slot] != index)
            {
                return false;
            }

            gains[i] = slot == receiver ? ownGain : known[members[slot] * Lanes.Count];
        }

        return true;
    }

    private double Cycles() => dopplerSince.Cycles + ((tti - dopplerSince.Tti) * (model.DopplerCyclesPerTti ?? 0));

    private float EstimatedGain(int slot, float gain, uint rxKey) => ImposedGain(slot) ?? (model.EstimationError == 0 ? gain
        : own.EstimatedGain(slot, gain, model.EstimationError,
            draws.For(1).For(Pairs.TxKey[slot]).For(rxKey).For(fading.ChangesWithTime ? tti : 0)));

    private void RenewResources()
    {
        (isSummarised, regrouped, reassigned, usesSingles) = (WantsSummary, true, true, false);
        singles = isSummarised || fading.ChangesWithTime ? null : new SingleInterferers(Pairs, D2D, Enb, fading);
        for (var i = 0; i < resources.Count; i++)
        {
            resources[i] = new Resource();
        }
    }

    private IInterference NewInterference() => isSummarised
        ? new SummarisedInterference(Pairs, D2D, Enb, fading, model.Reach!, Workers)
        : new ExactInterference(Pairs, model.Propagation, model.EnbPropagation, fading, Workers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumEachResource()
    {
        if (regrouped)
        {
            Regroup();
        }

        Paths = 0;
        foreach (var resource in CollectionsMarshal.AsSpan(resources))
        {
            resource.TakeMoves();
            resource.Interference!.Sum();
            Paths += resource.Interference.Paths;
        }
    }

    private void Regroup()
    {
        for (var slot = 0; slot < Pairs.Count; slot++)
        {
            if (Pairs.Resource[slot] is var index and not RadioPairs.NoResource && resources[index].Regrouped)
            {
                resources[index].Joining.Add(slot);
            }
        }

        foreach (var resource in resources.Where(resource => resource.Regrouped))
        {
            (resource.Interference ??= NewInterference()).Regroup([.. resource.Joining]);
            resource.Joining.Clear();
            resource.Regrouped = false;
        }

        regrouped = false;
    }

    private sealed class Resource
    {
        /// <summary>Null until the first <see cref="Regroup"/>.</summary>
        public IInterference? Interference { get; set; }

        public List<int> Joining => field ??= [];

        public bool Regrouped { get; set; } = true;

        public bool Moved { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void TakeMoves()
        {
            if (Moved)
            {
                Moved = false;
                Interference!.Move();
            }
        }
    }
}
