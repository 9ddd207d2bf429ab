using System.Numerics;
using System.Runtime.CompilerServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>Who held sixteen neighbouring slots at one time. It never changes, since reports under way refer to it.</summary>
internal sealed class Recipients
{
    private readonly Sixteen<Transmitter> holders;

    public Recipients(Recipients? earlier, int lane, Transmitter newcomer)
    {
        (holders, Dials) = (earlier?.holders ?? default, newcomer.Dials);
        holders[lane] = newcomer;
    }

    public Dials Dials { get; }

    public Transmitter this[int lane] => holders[lane];
}

/// <summary>The reports that up to sixteen receivers sent in one TTI.</summary>
internal struct ReportSheaf
{
    public Sixteen<float> Gains, DistancesM, Sinrs;

    public Recipients Recipients;

    public int Tti;

    /// <summary>A bit for each lane that holds a report, and for each whose messages count.</summary>
    public uint Sent, Counted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Report In(int lane) => new(Tti, Gains[lane], DistancesM[lane], Sinrs[lane]);
}

/// <summary>Reports, which outnumber all other messages, travel sixteen to a sheaf. Each still has a fate of its own.</summary>
internal sealed class ReportMail(ControlChannel channel, PostOffice office) : Mail(MessageKind.Report, channel, office)
{
    private const int Lookahead = 4;

    private Batch<ReportSheaf>? open;
    private int openTti = -1;
    private ReportSheaf unsteady;

    /// <summary>A sheaf to fill and then <see cref="Send"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ReportSheaf Blank(int now) => ref Channel.SteadyTtis > 0 ? ref Open(now + Channel.SteadyTtis).Next() : ref unsteady;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Send(in ReportSheaf sheaf)
    {
        Sent += BitOperations.PopCount(sheaf.Sent & sheaf.Counted);
        if (Channel.SteadyTtis == 0)
        {
            Scatter(sheaf, sheaf.Tti);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Deliver(Batch batch, int now)
    {
        var sheaves = ((Batch<ReportSheaf>)batch).Items;
        for (var i = 0; i < sheaves.Length; i++)
        {
            ref var sheaf = ref sheaves[i];
            if (i + (2 * Lookahead) < sheaves.Length)
            {
                Prefetch.Beyond(sheaf, 4);
                Prefetch.Fields(sheaves[i + (2 * Lookahead)].Recipients, 3);
                Prefetch.Fields(sheaves[i + Lookahead].Recipients.Dials, 9);
            }

            if (Office.IsWatched)
            {
                ShowAll(sheaf, now);
            }

            var left = sheaf.Recipients.Dials.OnReports(ref sheaf, now);
            var gone = left == 0 ? 0 : Hand(sheaf, left, now);
            var counted = sheaf.Tti >= Office.CountedFrom(now) ? sheaf.Sent & sheaf.Counted : 0;
            Delivered += BitOperations.PopCount(counted & ~gone);
            Lost += BitOperations.PopCount(counted & gone);
        }

        batch.Clear();
    }

    public override void ShowInFlight(Batch batch)
    {
        foreach (ref readonly var sheaf in ((Batch<ReportSheaf>)batch).Items)
        {
            ShowAll(sheaf, null);
        }
    }

    /// <returns>A bit for each lane whose recipient has gone.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static uint Hand(in ReportSheaf sheaf, uint lanes, int now)
    {
        var gone = 0u;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1);
            var recipient = sheaf.Recipients[lane];
            if (recipient.Gone)
            {
                gone |= 1u << lane;
            }
            else
            {
                recipient.OnReport(sheaf.In(lane), now);
            }
        }

        return gone;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Batch<ReportSheaf> Open(int arrival)
    {
        if (arrival != openTti)
        {
            (openTti, open) = (arrival, (Batch<ReportSheaf>)(Office.BatchFor(Kind, arrival) ??= new Batch<ReportSheaf>()));
        }

        return open!;
    }

    /// <summary>Sends each report of a sheaf on its own way. Those that arrive together are bound together again.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Scatter(in ReportSheaf sheaf, int now)
    {
        for (var lanes = sheaf.Sent; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            var arrival = Carry(sheaf.Recipients[lane], now);
            if (arrival != ControlChannel.Lost)
            {
                var batch = Open(arrival);
                if (batch.Items is not [.., var last] || last.Tti != now || last.Recipients != sheaf.Recipients)
                {
                    batch.Next() = sheaf with { Sent = 0 };
                }

                batch.Items[^1].Sent |= 1u << lane;
            }
            else if (Office.IsWatched)
            {
                ShowOne(sheaf, lane, MessageFate.Lost, now);
            }
        }
    }

    private void ShowAll(in ReportSheaf sheaf, int? now)
    {
        for (var lanes = sheaf.Sent; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes);
            var fate = now is null ? MessageFate.InFlight : sheaf.Recipients[lane].Gone ? MessageFate.Lost : MessageFate.Delivered;
            ShowOne(sheaf, lane, fate, now);
        }
    }

    private void ShowOne(in ReportSheaf sheaf, int lane, MessageFate fate, int? now) =>
        Show(sheaf.Recipients[lane], sheaf.Tti, ((sheaf.Counted >> lane) & 1) != 0, sheaf.In(lane), fate, now);
}
