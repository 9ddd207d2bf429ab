using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Running;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Warns of a control channel that is full in any cell, for a second after the warm-up or for all of a shorter run.</summary>
internal sealed class FullChannels : ResultObserver
{
    private const double FullShare = 0.95, StretchMs = 1000;

    private readonly Dictionary<ControlChannelKeys, Warning> warnings = [];
    private IRunView run = null!;
    private Watch[] watches = [];
    private int startTti;

    public override void Started(IRunView replication)
    {
        run = replication;
        watches = [.. run.Queues(Direction.Uplink).Select(queue => new Watch(queue, ControlChannelKeys.Uplink)),
            .. run.Queues(Direction.Downlink).Select(queue => new Watch(queue, ControlChannelKeys.Downlink))];
    }

    public override void PeriodClosed(Period period)
    {
        var isWarmup = period.EndTti <= run.Timing.WarmupTtis;
        if (isWarmup || run.Timing.MsAt(period.EndTti - startTti) >= StretchMs)
        {
            EndStretch(period.EndTti, judges: !isWarmup);
        }
    }

    /// <summary>Call this once, after the last period.</summary>
    public IEnumerable<Warning> Warnings()
    {
        // A short rest may hold just one burst.
        var isWorthJudging = startTti == run.Timing.WarmupTtis || run.Timing.MsAt(run.Now - startTti) >= StretchMs / 2;
        EndStretch(run.Now, judges: isWorthJudging && run.Now > startTti);
        return warnings.Values;
    }

    // Without figures, so that the replications of a run give one and the same warning.
    private static Warning Of(ControlChannelKeys keys, MessageKind kind)
    {
        Setting? period = kind switch
        {
            MessageKind.Broadcast => SignalingKeys.BroadcastPeriodMs,
            MessageKind.Location or MessageKind.Grant => SignalingKeys.LocationPeriodMs,
            MessageKind.Gains or MessageKind.Command => SignalingKeys.ReportPeriodMs,
            _ => null,
        };
        return new("control-channel-full", $"The {keys.Name} control channel of a cell is full, mostly of {Choice.Word(kind)} messages. "
            + $"Newer messages replace those that wait, so they arrive less often than they are sent: see {keys.Name}_wait_ms. "
            + $"Raise {keys.RateBps!.Key}{(period is null ? "" : $", or lengthen {period.Key}")}.",
            period is null ? [keys.RateBps] : [keys.RateBps, period]);
    }

    private void EndStretch(int endTti, bool judges)
    {
        foreach (var watch in watches)
        {
            if (judges && watch.BusyTtis >= FullShare * (endTti - startTti) && !warnings.ContainsKey(watch.Keys))
            {
                warnings[watch.Keys] = Of(watch.Keys, MessageKinds.All.MaxBy(watch.SentBits));
            }

            watch.Restart();
        }

        startTti = endTti;
    }

    /// <summary>A queue's sums since the stretch began.</summary>
    private sealed class Watch(ControlQueue queue, ControlChannelKeys keys)
    {
        private readonly double[] bitsBefore = new double[MessageKinds.Count];
        private double busyBefore;

        public ControlChannelKeys Keys => keys;

        public double BusyTtis => queue.BusyTtis - busyBefore;

        public double SentBits(MessageKind kind) => queue.SentBits(kind) - bitsBefore[(int)kind];

        public void Restart()
        {
            busyBefore = queue.BusyTtis;
            foreach (var kind in MessageKinds.All)
            {
                bitsBefore[(int)kind] = queue.SentBits(kind);
            }
        }
    }
}
