using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Statistics;

/// <summary>What one transmitter did over some TTIs.</summary>
/// <param name="Transmissions">TTIs in which the transmitter sent.</param>
/// <param name="Covered">Transmissions with an SINR of at least β.</param>
/// <param name="TargetsMet">Transmissions that reached the link's own SDDPC target, less the tolerance.</param>
/// <param name="Outages">Spells without coverage that began.</param>
/// <param name="RateBpsHz">Σ log2(1 + SINR).</param>
/// <param name="PowerMw">Σ power.</param>
/// <param name="SinrDb">Σ SINR in dB, over its transmissions.</param>
internal readonly record struct SlotTotals(
    int Transmissions, int Covered, int TargetsMet, int Outages, double RateBpsHz, double PowerMw, double SinrDb)
{
    public void AddAsCue(Tally tally)
    {
        tally[Counter.CueTtis] += Transmissions;
        tally[Counter.CuesCovered] += Covered;
        tally[Counter.CueRateBpsHz] += RateBpsHz;
    }

    public void AddAsLink(Tally tally, int ttis, bool hasOwnTarget)
    {
        tally[Counter.LinkTtis] += ttis;
        tally[Counter.Transmissions] += Transmissions;
        tally[Counter.Covered] += Covered;
        tally[Counter.RateBpsHz] += RateBpsHz;
        tally[Counter.PowerMw] += PowerMw;
        tally[Counter.SddpcTtis] += hasOwnTarget ? ttis : 0;
        tally[Counter.TargetsMet] += hasOwnTarget ? TargetsMet : 0;
    }
}

/// <summary>Sums every slot's powers and SINRs, sixteen at a time.</summary>
internal sealed class SlotSums
{
    private const float DbPerOctave = 3.0103f;

    private int[] transmissions = [], covered = [], targetsMet = [], outages = [], inOutage = [], bins = [];
    private double[] rates = [], powersMw = [], sinrsDb = [];
    private float[] lowestSinrs = [];

    /// <summary>Starts a slot afresh for a new owner.</summary>
    public void Open(int slot)
    {
        if (slot >= bins.Length)
        {
            Grow(Lanes.Blocks(2 * (slot + 1)) * Lanes.Count);
        }

        Take(slot);
        inOutage[slot] = 0;
    }

    /// <summary>The least SINR at which a slot meets its SDDPC target.</summary>
    public void SetTarget(int slot, float lowestSinr) => lowestSinrs[slot] = lowestSinr;

    /// <summary>Counts the last recorded TTI into a histogram, for each of the given slots that sent in that TTI.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountInto(long[] histogram, params ReadOnlySpan<int> slots)
    {
        var binOf = bins;
        foreach (var slot in slots)
        {
            var bin = binOf[slot];
            histogram[bin & 127] += (bin >> 7) ^ 1;
        }
    }

    /// <summary>How many of the slots are in an outage.</summary>
    public int CountInOutage(ReadOnlySpan<int> slots)
    {
        var count = 0;
        foreach (var slot in slots)
        {
            count -= inOutage[slot];
        }

        return count;
    }

    /// <summary>Takes one TTI. No outage begins or ends in one of the pool's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(RadioPairs pairs, Coverage coverage, bool isPoolTti = false)
    {
        if (pairs.Count > bins.Length)
        {
            // The path of a relayed pair has a slot that nobody opens.
            Open(pairs.Count - 1);
        }

        for (var i = 0; i < pairs.Count; i += Lanes.Count)
        {
            var (power, sinr) = (pairs.PowerMw.From(i), pairs.Sinr.From(i));

            // A comparison gives −1 where it holds.
            var sent = Vector512.GreaterThan(power, Floats.Zero).AsInt32();
            var good = coverage.Holds(sinr).AsInt32();
            (transmissions.From(i) - sent).CopyTo(transmissions, i);
            (covered.From(i) - good).CopyTo(covered, i);
            (targetsMet.From(i) - Vector512.GreaterThanOrEqual(sinr, lowestSinrs.From(i)).AsInt32()).CopyTo(targetsMet, i);
            if (!isPoolTti)
            {
                (outages.From(i) - ~(good | inOutage.From(i))).CopyTo(outages, i);
                (~good).CopyTo(inOutage, i);
            }

            Add(rates, i, Lanes.Log2(sinr + Lanes.All(1f)));
            Add(powersMw, i, power);

            // A silent slot's SINR is zero, which falls in bin 0; bit 7 marks it as not to be counted.
            var db = Lanes.Log2(Vector512.MaxNative(sinr, Lanes.All(1e-30f))) * DbPerOctave;
            Add(sinrsDb, i, db & sent.AsSingle());
            var bin = Vector512.ConvertToInt32Native(Vector512.Floor(db)) + Vector512.Create(1 - SinrHistogram.LowestDb);
            (Vector512.Clamp(bin, Vector512<int>.Zero, Vector512.Create(SinrHistogram.Bins - 1)) | (~sent & Vector512.Create(128)))
                .CopyTo(bins, i);
        }

        if (coverage.CueTarget != coverage.Target)
        {
            RecountCues(pairs, coverage);
        }
    }

    /// <summary>A slot's sums since they were last taken.</summary>
    public SlotTotals Take(int slot)
    {
        var totals = new SlotTotals(
            transmissions[slot], covered[slot], targetsMet[slot], outages[slot], rates[slot], powersMw[slot], sinrsDb[slot]);
        sinrsDb[slot] = 0;
        (transmissions[slot], covered[slot], targetsMet[slot], outages[slot], rates[slot], powersMw[slot]) = (0, 0, 0, 0, 0, 0);
        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(double[] sums, int i, Floats values)
    {
        (sums.From(i) + Vector512.WidenLower(values)).CopyTo(sums, i);
        (sums.From(i + 8) + Vector512.WidenUpper(values)).CopyTo(sums, i + 8);
    }

    private void RecountCues(RadioPairs pairs, Coverage coverage)
    {
        for (var slot = 0; slot < pairs.Count; slot++)
        {
            if (pairs.IsCue[slot])
            {
                covered[slot] += (coverage.HoldsForCue(pairs.Sinr[slot]) ? 1 : 0) - (coverage.Holds(pairs.Sinr[slot]) ? 1 : 0);
            }
        }
    }

    private void Grow(int size)
    {
        Array.Resize(ref transmissions, size);
        Array.Resize(ref covered, size);
        Array.Resize(ref targetsMet, size);
        Array.Resize(ref outages, size);
        Array.Resize(ref inOutage, size);
        Array.Resize(ref bins, size);
        Array.Resize(ref rates, size);
        Array.Resize(ref powersMw, size);
        Array.Resize(ref sinrsDb, size);
        Array.Resize(ref lowestSinrs, size);
    }
}
