using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Running;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Turns the running message counts of a replication into each period's.</summary>
internal sealed class MessageLedger
{
    private readonly Tally soFar = new();
    private double inFlight;
    private long commandedTtis, gainsAgeTtis;

    /// <summary>Called in each TTI of a central scheme.</summary>
    public void RecordCommands(IRunView run)
    {
        foreach (var link in run.Links)
        {
            if (link.Pair.Where.InCell && !link.HasAgent && link.Tx.GainsTti is { } measured)
            {
                commandedTtis++;
                gainsAgeTtis += run.Now - measured;
            }
        }
    }

    public void Book(IRunView run, Tally tally)
    {
        tally[Counter.ControlBits] = Growth(Counter.ControlBits, run.Messages.Sum(stream => stream.ExtraBits));
        tally[Counter.CopiedBits] = Growth(Counter.CopiedBits, run.Messages.Sum(stream => stream.Copies * stream.Kind.Row().Bits));
        foreach (var stream in run.Messages)
        {
            var sent = tally[Tally.Sent(stream.Kind)] = Growth(Tally.Sent(stream.Kind), stream.Sent);
            var delivered = tally[Tally.Delivered(stream.Kind)] = Growth(Tally.Delivered(stream.Kind), stream.Delivered);
            var lost = tally[Tally.Lost(stream.Kind)] = Growth(Tally.Lost(stream.Kind), stream.Lost);
            inFlight += sent - delivered - lost;
            tally[Counter.ControlBits] += sent * stream.Kind.Row().Bits;
        }

        tally[Counter.MessagesInFlight] = inFlight;
        BookChannels(run, tally);
        if (run.Pool is { } pool)
        {
            tally[Counter.PoolTtis] = Growth(Counter.PoolTtis, pool.Ttis);
            tally[Counter.PoolReports] = tally[Tally.Sent(MessageKind.Report)];
            tally[Counter.SharedReports] = Growth(Counter.SharedReports, pool.SharedReports);
        }
    }

    /// <summary>Messages of the warm-up that are still on their way count no further.</summary>
    public void EndWarmup() => inFlight = 0;

    private void BookChannels(IRunView run, Tally tally)
    {
        var ttiMs = run.Timing.TtiMs;
        tally[Counter.ChannelCellMs] = tally[Counter.TimeMs] * run.World.Layout.Sites.Count;
        Book(Counter.SidelinkBits, run.Messages.Where(stream => stream.Kind.Row().Direction == Direction.Sidelink)
            .Sum(stream => (stream.Sent * stream.Kind.Row().Bits) + stream.ExtraBits));
        BookQueues(Direction.Uplink, Counter.UplinkBits, Counter.UplinkDepartures, Counter.UplinkWaitMs);
        BookQueues(Direction.Downlink, Counter.DownlinkBits, Counter.DownlinkDepartures, Counter.DownlinkWaitMs);
        Book(Counter.CommandedTtis, commandedTtis);
        Book(Counter.GainsAgeMs, gainsAgeTtis * ttiMs);

        void Book(Counter counter, double total) => tally[counter] = Growth(counter, total);

        void BookQueues(Direction direction, Counter bits, Counter departures, Counter waitMs)
        {
            var queues = run.Queues(direction);
            Book(bits, queues.Sum(queue => MessageKinds.All.Sum(queue.SentBits)));
            Book(departures, queues.Sum(queue => queue.Departures));
            Book(waitMs, queues.Sum(queue => queue.WaitTtis) * ttiMs);
        }
    }

    private double Growth(Counter counter, double total)
    {
        var growth = total - soFar[counter];
        soFar[counter] = total;
        return growth;
    }
}
