namespace D2DEmu.Studies;

/// <summary>What each row's link truly achieved in one step, as means over the step's TTIs, and the reward that this earns.</summary>
internal sealed class StepOutcome(PowerTask task, LinkRows rows) : RunObserver
{
    private readonly float[] ratesBpsHz = new float[task.Rows], successes = new float[task.Rows], sending = new float[task.Rows];
    private readonly float[] powersMw = new float[task.Rows], goodputsBps = new float[task.Rows], blame = new float[task.Rows];
    private readonly long[] countedBits = new long[task.Rows];
    private readonly float[] delivered = new float[task.Rows], lost = new float[task.Rows], queuedBits = new float[task.Rows];
    private readonly float[] gains = new float[task.Options.OutcomeGains ? task.Pairs * task.Pairs : 0];
    private readonly float[] relayedBpsHz = new float[task.Rows];
    private readonly float[] cueRatesBpsHz = new float[task.Cues], cueGoodputsBps = new float[task.Cues];
    private readonly long[] countedCueBits = new long[task.Cues];
    private readonly bool isShown = task.Options.Reward == RewardKind.Own;

    // A TTI's arrivals are queued, or lost, before the step that it begins. So packets count once their TTI is measured.
    private readonly List<(int Row, bool IsDelivered)> ended = [];
    private IRunView run = null!;
    private Coverage coverage;
    private int ttis;

    /// <summary>The arrays that <see cref="WriteTo"/> gives, each with a number for every row.</summary>
    public static IReadOnlyList<string> Columns =>
    [
        "rate_bps_hz", "success", "transmit_fraction", "power_mw", "goodput_bps", "cue_outages",
        "delivered_packets", "lost_packets", "queued_bits",
    ];

    public override void Started(IRunView replication)
    {
        run = replication;
        coverage = new Coverage(run.Scenario);
    }

    public override void EventFired(ScriptedEvent change) => coverage = new Coverage(run.Scenario);

    public override void PacketEnded(Link link, in Packet packet, PacketFate fate)
    {
        if (isShown && fate != PacketFate.Pending && rows.RowOf(link) is { } row)
        {
            ended.Add((row, fate == PacketFate.Delivered));
        }
    }

    public void BeginStep()
    {
        ttis = 0;
        foreach (var sums in (ReadOnlySpan<float[]>)[ratesBpsHz, successes, sending, powersMw, goodputsBps, blame, delivered, lost, gains])
        {
            Array.Clear(sums);
        }

        foreach (var sums in (ReadOnlySpan<float[]>)[relayedBpsHz, cueRatesBpsHz, cueGoodputsBps])
        {
            Array.Clear(sums);
        }

        for (var row = 0; row < countedBits.Length; row++)
        {
            countedBits[row] = rows.Links[row]?.Route?.Flow.DeliveredBits ?? 0;
        }
    }

    public override void TtiMeasured()
    {
        var pairs = run.World.Channel.Pairs;
        var links = rows.Links;
        ttis++;
        for (var row = 0; row < links.Length; row++)
        {
            if (links[row] is { } link)
            {
                var sinr = pairs.Sinr[link.Slot];
                ratesBpsHz[row] += Lanes.Log2(1 + sinr);
                successes[row] += coverage.Holds(sinr) ? 1 : 0;
                sending[row] += pairs.PowerMw[link.Slot] > 0 ? 1 : 0;
                powersMw[row] += pairs.PowerMw[link.Slot];
                if (link.Route?.Flow is { } flow)
                {
                    goodputsBps[row] += (float)((flow.DeliveredBits - countedBits[row]) * 1000 / run.Timing.TtiMs);
                    countedBits[row] = flow.DeliveredBits;
                }
            }
        }

        if (isShown || task.Options.Reward == RewardKind.TotalRate)
        {
            MeasureUplinks(pairs);
        }

        if (isShown)
        {
            MeasureForOwnReward();
        }

        var cues = task.Options.CuePenalty != 0 || isShown ? run.World.Cues : [];
        for (var i = 0; i < cues.Count; i++)
        {
            if (pairs.PowerMw[cues[i].Slot] > 0 && !coverage.HoldsForCue(pairs.Sinr[cues[i].Slot]))
            {
                Blame(cues[i], pairs);
            }
        }
    }

    /// <summary>Gives each row its share of the step's reward.</summary>
    /// <returns>Their sum.</returns>
    public float Reward(Span<float> shares)
    {
        var (earned, weight) = task.Options.Reward switch
        {
            RewardKind.SumRate => (ratesBpsHz, 1f),
            RewardKind.TotalRate => (TotalRates(), 1f),
            RewardKind.Success => (successes, 1f),
            RewardKind.Goodput => (goodputsBps, 1e-6f),
            RewardKind.Efficiency => (ratesBpsHz, PerResourceAndWatt()),
            _ => (ratesBpsHz, 0f),
        };
        var (penalty, perTti, total) = ((float)task.Options.CuePenalty, 1f / Math.Max(1, ttis), 0.0);
        for (var row = 0; row < shares.Length; row++)
        {
            shares[row] = ((weight * earned[row]) - (penalty * blame[row])) * perTti;
            total += shares[row];
        }

        return (float)total;
    }

    /// <summary>Writes the <see cref="Columns"/>, one after the other.</summary>
    public void WriteTo(Span<float> columns)
    {
        var i = 0;
        foreach (var sums in (ReadOnlySpan<float[]>)[ratesBpsHz, successes, sending, powersMw, goodputsBps, blame])
        {
            foreach (var sum in sums)
            {
                columns[i++] = sum / Math.Max(1, ttis);
            }
        }

        float[] counts = [.. delivered, .. lost, .. queuedBits];
        counts.CopyTo(columns[i..]);
    }

    /// <summary>Writes each CUE's rate, and then each one's goodput.</summary>
    public void WriteCuesTo(Span<float> means)
    {
        for (var i = 0; i < task.Cues; i++)
        {
            (means[i], means[task.Cues + i]) = (cueRatesBpsHz[i] / Math.Max(1, ttis), cueGoodputsBps[i] / Math.Max(1, ttis));
        }
    }

    /// <summary>Writes the step's mean gains, if the task asks for them.</summary>
    public void WriteGainsTo(Span<float> means)
    {
        for (var i = 0; i < gains.Length; i++)
        {
            means[i] = gains[i] / Math.Max(1, ttis);
        }
    }

    private void MeasureUplinks(RadioPairs pairs)
    {
        for (var i = 0; i < run.World.Cues.Count; i++)
        {
            var cue = run.World.Cues[i];
            var (place, bits) = (task.PlaceOf(cue), run.CueFlows.Count > 0 ? run.CueFlows[i].DeliveredBits : 0);
            cueRatesBpsHz[place] += Lanes.Log2(1 + pairs.Sinr[cue.Slot]);
            cueGoodputsBps[place] += (float)((bits - countedCueBits[place]) * 1000 / run.Timing.TtiMs);
            countedCueBits[place] = bits;
        }

        foreach (var link in run.RelayedSenders)
        {
            if (rows.RowOf(link) is { } row)
            {
                relayedBpsHz[row] += Lanes.Log2(1 + pairs.Sinr[link.Pair.Uplink!.Slot]);
            }
        }
    }

    // The links share the CUEs' rate evenly. If it went by resource, a link would gain by moving to the best CUE, and harming it.
    private float[] TotalRates()
    {
        var share = cueRatesBpsHz.Sum() / (rows.Taken > 0 ? rows.Taken : task.Rows);
        return [.. ratesBpsHz.Select((rate, row) => rate + relayedBpsHz[row] + (rows.Taken > 0 && rows.Links[row] is null ? 0 : share))];
    }

    private void MeasureForOwnReward()
    {
        ended.ForEach(packet => (packet.IsDelivered ? delivered : lost)[packet.Row]++);
        ended.Clear();
        for (var row = 0; row < queuedBits.Length; row++)
        {
            queuedBits[row] = rows.Links[row]?.Route?.Packets?.WaitingBits ?? 0;
        }

        if (gains.Length > 0)
        {
            Truth.AddGains(task, run, rows, gains);
        }
    }

    // As power_efficiency_bps_hz_w: the rate on each resource, over the mean power of a transmission.
    private float PerResourceAndWatt() => powersMw.Sum() is > 0 and var totalMw ? 1000 * sending.Sum() / totalMw / run.World.Cues.Count : 0;

    /// <summary>Shares one CUE's outage among the links on its resource, by their powers. If none sends there, all rows share alike.</summary>
    private void Blame(Cue cue, RadioPairs pairs)
    {
        var links = rows.Links;
        var totalMw = 0f;
        foreach (var link in links)
        {
            totalMw += PowerBeside(link);
        }

        for (var row = 0; row < links.Length; row++)
        {
            blame[row] += totalMw > 0 ? PowerBeside(links[row]) / totalMw : 1f / links.Length;
        }

        float PowerBeside(Link? link) =>
            link is not null && link.Resource == cue.Resource && link.Site == cue.Site ? pairs.PowerMw[link.Slot] : 0;
    }
}
