using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Radio;
using static D2DEmu.Emulation.Sixteen;

namespace D2DEmu.Emulation;

/// <summary>
/// Decides which receivers report in a TTI, sixteen at a time. One reports as soon as it has had a Sync, and then at its
/// own phase of the period. An SDDPC receiver skips an SINR inside its band, unless it has been quiet for a sync period.
/// </summary>
internal sealed class Reporting(RadioChannel channel, ReportMail mail)
{
    private const double FractionUnits = 1L << 32;
    private const int Lookahead = 8;

    private readonly List<Block> blocks = [];
    private DeviceRules rules = null!;
    private double periodTtis, errorDb;
    private int wholeTtis;
    private uint fraction;

    /// <summary>Called for each link whose report is due, sent or skipped.</summary>
    public Action<Link, int>? OnDue { get; set; }

    public void Configure(DeviceRules next, double ttis, int now)
    {
        var rephase = ttis != periodTtis;
        (rules, periodTtis, errorDb) = (next, ttis, next.Scenario.Get(SignalingKeys.ReportErrorDb));
        (wholeTtis, fraction) = ((int)Math.Min(ttis, Timing.Never), (uint)((ttis - Math.Floor(ttis)) * FractionUnits));
        foreach (var block in blocks)
        {
            for (var lane = 0; lane < Lanes.Count; lane++)
            {
                block.BandFromM[lane] = float.NaN;
                if (rephase && block.Links[lane] is not null)
                {
                    Phase(block, lane, now);
                }
            }
        }
    }

    public void Add(Link link, int now)
    {
        while (blocks.Count * Lanes.Count <= link.Slot)
        {
            blocks.Add(new Block());
        }

        var (block, lane) = Find(link);
        block.Recipients = new Recipients(block.Recipients, lane, link.Tx);
        (block.Links[lane], block.ReportedAt[lane], block.BandFromM[lane]) = (link, now, float.NaN);
        Phase(block, lane, now);
        Recount(link);
        link.Rx.Estimated = () =>
        {
            block.OwesFirst |= link.Rx.EstimateM is null ? 0 : (1u << lane) & ~block.Synchronised;
            block.Synchronised |= block.OwesFirst;
            block.EstimatesM[lane] = link.Rx.EstimateM ?? 0;
        };
        link.Rx.Retargeted = () => block.BandFromM[lane] = float.NaN;
    }

    public void Remove(Link link)
    {
        var (block, lane) = Find(link);
        block.Links[lane] = null;
        block.Synchronised &= ~(1u << lane);
        block.OwesFirst &= ~(1u << lane);
    }

    public void Recount(Link link)
    {
        var (block, lane) = Find(link);
        block.Counted = link.Tx.Counted ? block.Counted | (1u << lane) : block.Counted & ~(1u << lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send(int now)
    {
        var (pairs, oneByOne) = (channel.Pairs, errorDb > 0 || channel.HasEstimationError || OnDue is not null);
        for (var first = 0; first < blocks.Count * Lanes.Count; first += Lanes.Count)
        {
            var block = blocks[first / Lanes.Count];
            if ((first / Lanes.Count) + Lookahead < blocks.Count)
            {
                Prefetch.Fields(blocks[(first / Lanes.Count) + Lookahead], 7);
            }

            var due = (Tick(block, Vector512.Create(now), wholeTtis, fraction) & block.Synchronised) | block.OwesFirst;
            block.OwesFirst = 0;
            if (due == 0)
            {
                continue;
            }

            // The sheaf is filled where it will travel, since copying it would cost as much as all the rest.
            ref var sheaf = ref mail.Blank(now);
            (sheaf.Recipients, sheaf.Tti, sheaf.Counted) = (block.Recipients!, now, block.Counted);
            var distancesM = rules.KnowsDistance ? pairs.LengthM.From(first) : Vector(ref block.EstimatesM);
            Vector(ref sheaf.DistancesM) = distancesM;
            Vector(ref sheaf.Gains) = pairs.Gain.From(first);
            Vector(ref sheaf.Sinrs) = Vector512.ConditionalSelect(
                Vector512.GreaterThan(pairs.PowerMw.From(first), Floats.Zero), pairs.Sinr.From(first), Lanes.All(float.NaN));
            if (oneByOne)
            {
                MeasureOneByOne(block, due, ref sheaf);
            }

            sheaf.Sent = rules.SkipsReports ? due & ~Skipped(block, due, ref sheaf) : due;
            Put(Mask(sheaf.Sent), Vector512.Create(now), ref block.ReportedAt);
            mail.Send(sheaf);
        }
    }

    /// <summary>Which lanes' turn it is. Those move on by one period, in whole TTIs and 2³²nds of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Tick(Block block, Vector512<int> now, int wholeTtis, uint fraction)
    {
        var due = Vector512.LessThanOrEqual(Vector(ref block.Next), now);
        var fractions = Vector(ref block.Fractions) + (Vector512.Create(fraction) & due.AsUInt32());
        var carry = Vector512.LessThan(fractions, Vector(ref block.Fractions)).AsInt32();
        Vector(ref block.Next) += (Vector512.Create(wholeTtis) & due) - carry;
        Vector(ref block.Fractions) = fractions;
        return Bits(due);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Skipped(Block block, uint due, ref ReportSheaf sheaf)
    {
        if ((due & ~Bits(Vector512.Equals(Vector(ref sheaf.DistancesM), Vector(ref block.BandFromM)))) is var moved and not 0)
        {
            RenewBands(block, moved, sheaf);
        }

        var sinrs = Vector(ref sheaf.Sinrs);
        return Bits(Vector512.GreaterThanOrEqual(sinrs, Vector(ref block.Low)))
            & Bits(Vector512.LessThanOrEqual(sinrs, Vector(ref block.High)))
            & Bits(Vector512.GreaterThan(Vector(ref block.ReportedAt), Vector512.Create(sheaf.Tti - rules.QuietTtis)));
    }

    private (Block Block, int Lane) Find(Link link) => (blocks[link.Slot / Lanes.Count], Dials.LaneOf(link.Slot));

    private void Phase(Block block, int lane, int now)
    {
        var next = Link.Schedule(block.Links[lane]!.Rx.Draws, MessageKind.Report).FirstFrom(now, periodTtis);
        (block.Next[lane], block.Fractions[lane]) = ((int)next, (uint)((next - Math.Floor(next)) * FractionUnits));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RenewBands(Block block, uint moved, in ReportSheaf sheaf)
    {
        for (; moved != 0; moved &= moved - 1)
        {
            var lane = BitOperations.TrailingZeroCount(moved);
            block.BandFromM[lane] = sheaf.DistancesM[lane];
            (_, block.Low[lane], block.High[lane]) = block.Links[lane]!.Rx.QuietBand(sheaf.DistancesM[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MeasureOneByOne(Block block, uint due, ref ReportSheaf sheaf)
    {
        for (; due != 0; due &= due - 1)
        {
            var lane = BitOperations.TrailingZeroCount(due);
            var link = block.Links[lane]!;
            sheaf.Gains[lane] = channel.KnownGain(link.Slot);
            if (errorDb > 0)
            {
                var errorsDb = link.Rx.Draws.For(Purpose.ReportError).For(sheaf.Tti).Gaussians() * errorDb;
                sheaf.Gains[lane] *= (float)Decibels.ToRatio(errorsDb.X);
                sheaf.Sinrs[lane] *= (float)Decibels.ToRatio(errorsDb.Y);
            }

            OnDue?.Invoke(link, sheaf.Tti);
        }
    }

    /// <summary>The receivers of sixteen neighbouring slots. Each mask has a bit per lane.</summary>
    private sealed class Block
    {
        public Sixteen<Link?> Links;
        public Sixteen<int> Next, ReportedAt;
        public Sixteen<uint> Fractions;
        public Sixteen<float> EstimatesM, BandFromM, Low, High;
        public Recipients? Recipients;
        public uint Synchronised, OwesFirst, Counted;
    }
}
