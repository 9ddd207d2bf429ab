using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>The links that held sixteen neighbouring slots at one time. Immutable, since reports under way refer to this list.</summary>
internal sealed class Recipients(TransmitterLanes lanes, Sixteen<Link?> links)
{
    public readonly Sixteen<Link?> Links = links;

    private ulong[]? sidelinkKeys;

    /// <summary>Of each transmitter's draws on the sidelink.</summary>
    public ulong[] SidelinkKeys => sidelinkKeys ??= [.. Enumerable.Range(0, Radio.Lanes.Count)
        .Select(lane => Links[lane]?.TxAddress.Draws.For((long)Direction.Sidelink).Key ?? 0)];

    public TransmitterLanes Lanes => lanes;
}

/// <summary>The reports that up to sixteen receivers sent in one TTI.</summary>
internal struct ReportBundle
{
    public Sixteen<float> Gains, DistancesM, Sinrs;
    public Recipients Recipients;

    /// <summary>By lane, the reports that the vectors have no room for: an older SINR, a quietest resource or a survey.</summary>
    public Report[]? Aged;
    public int Tti;

    /// <summary>A bit for each lane that holds a report, whose messages count, and whose report is in <see cref="Aged"/>.</summary>
    public uint Sent, Counted, AreAged;

    public void Put(int lane, in Report report)
    {
        (_, Gains[lane], DistancesM[lane], Sinrs[lane]) = report;
        if (report.SinrAgeTtis > 0 || report.Quietest is not null || report.Survey is not null)
        {
            (Aged = AreAged == 0 ? new Report[Lanes.Count] : Aged!)[lane] = report;
            AreAged |= 1u << lane;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Report ReportIn(int lane) =>
        ((AreAged >> lane) & 1) != 0 ? Aged![lane] : new Report(Tti, Gains[lane], DistancesM[lane], Sinrs[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Envelope<Report> In(int lane) => new(Recipients.Links[lane]!.TxAddress, Tti, ((Counted >> lane) & 1) != 0, ReportIn(lane));
}

/// <summary>A <see cref="DelayMedium{T}"/> for reports, which outnumber all other messages. Each still has a fate of its own.</summary>
internal sealed class BundledReports(ControlPlane plane, MessageStream<Report> stream, LinkTable table) : IMedium
{
    private const int Lookahead = 4;

    private readonly ControlChannel channel = plane.ChannelOf(MessageKind.Report);
    private readonly Calendar<ReportBundle> underWay = new();
    private ReportBundle unsteady;

    /// <summary>How many reports lanes have taken.</summary>
    public long Taken { get; private set; }

    /// <summary>A bundle to fill and then <see cref="Send"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ReportBundle Blank(int now) => ref channel.SteadyTtis > 0 ? ref underWay.Add(now + channel.SteadyTtis, now) : ref unsteady;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Send(in ReportBundle bundle)
    {
        stream.Sent += BitOperations.PopCount(bundle.Sent & bundle.Counted);
        if (channel.SteadyTtis == 0)
        {
            Scatter(bundle, bundle.Tti);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Deliver(int now)
    {
        var bundles = underWay.Take(now);
        for (var i = 0; i < bundles.Length; i++)
        {
            ref var bundle = ref bundles[i];
            if (i + (4 * Lookahead) < bundles.Length)
            {
                PrefetchAhead(bundles[i..]);
            }

            var left = bundle.Recipients.Lanes.OnReports(ref bundle, table, now);
            Taken += BitOperations.PopCount(bundle.Sent & ~left);
            stream.Delivered += plane.CountsFate(bundle.Tti, now) ? BitOperations.PopCount(bundle.Sent & ~left & bundle.Counted) : 0;
            if (left != 0 || plane.Interest != MessageInterest.None)
            {
                HandOver(bundle, left, now);
            }
        }
    }

    public void ShowInFlight()
    {
        foreach (var bundle in underWay.Waiting())
        {
            for (var lanes = bundle.Sent; lanes != 0; lanes &= lanes - 1)
            {
                stream.Show(bundle.In(BitOperations.TrailingZeroCount(lanes)), MessageFate.InFlight, null);
            }
        }
    }

    /// <summary>Each step of the way from a bundle to a transmitter is fetched a little after the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchAhead(Span<ReportBundle> coming)
    {
        Prefetch.Beyond(coming[0], 4);
        Prefetch.Fields(coming[4 * Lookahead].Recipients, 3);
        Prefetch.Fields(coming[3 * Lookahead].Recipients.Lanes, 10);
        var (far, near) = (coming[2 * Lookahead].Recipients.Lanes, coming[Lookahead].Recipients.Lanes);
        LanePrefetch.Links(table, far.FirstSlot, far.LikelyLeft(ref coming[2 * Lookahead]));
        LanePrefetch.Transmitters(table, near.FirstSlot, near.LikelyLeft(ref coming[Lookahead]));
    }

    /// <summary>Hands each report in <paramref name="left"/> to its transmitter, and shows observers the other reports.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void HandOver(in ReportBundle bundle, uint left, int now)
    {
        for (var lanes = plane.Interest == MessageInterest.None ? left : bundle.Sent; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1);
            if (((left >> lane) & 1) != 0)
            {
                stream.Arrive(bundle.In(lane), now);
            }
            else
            {
                stream.Show(bundle.In(lane), MessageFate.Delivered, now);
            }
        }
    }

    /// <summary>Gives each report of a bundle its own delay and loss. Reports that arrive together stay in one bundle.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void Scatter(in ReportBundle bundle, int now)
    {
        Sixteen<double> losses = default, jitters = default;
        for (var first = 0; first < Lanes.Count; first += Vector512<ulong>.Count)
        {
            var own = new EightDraws(Vector512.Create(bundle.Recipients.SidelinkKeys, first)).For(now).For((long)MessageKind.Report);
            own.For((long)Purpose.Loss).Uniform().CopyTo(losses[first..]);
            own.For((long)Purpose.Jitter).Uniform().CopyTo(jitters[first..]);
        }

        // Losses are acted on afterwards, so that no draw waits for a branch on the one before.
        var (arrivals, left) = (default(Sixteen<int>), bundle.Sent);
        for (var lanes = bundle.Sent; lanes != 0; lanes &= lanes - 1)
        {
            var lane = BitOperations.TrailingZeroCount(lanes) & (Lanes.Count - 1);
            var address = bundle.Recipients.Links[lane]!.TxAddress;
            var (arrival, isLost) = channel.PassageOf((losses[lane], jitters[lane]), address, now);
            arrivals[lane] = arrival;
            left ^= (isLost ? 1u : 0) << lane;
        }

        for (var lost = bundle.Sent & ~left; lost != 0; lost &= lost - 1)
        {
            stream.Lose(bundle.In(BitOperations.TrailingZeroCount(lost)), now);
        }

        while (left != 0)
        {
            var arrival = arrivals[BitOperations.TrailingZeroCount(left)];
            ref var part = ref underWay.Add(arrival, now);
            part = bundle;
            part.Sent = left & Sixteen.Bits(Vector512.Equals(Sixteen.Vector(ref arrivals), Vector512.Create(arrival)));
            left &= ~part.Sent;
        }
    }
}
