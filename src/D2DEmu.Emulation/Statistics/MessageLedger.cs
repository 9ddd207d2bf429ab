using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Running;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Turns the running message counts of a replication into each period's.</summary>
internal sealed class MessageLedger
{
    private readonly Tally soFar = new();
    private double inFlight;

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
        if (run.Pool is { } pool)
        {
            tally[Counter.PoolTtis] = Growth(Counter.PoolTtis, pool.Ttis);
            tally[Counter.PoolReports] = tally[Tally.Sent(MessageKind.Report)];
            tally[Counter.SharedReports] = Growth(Counter.SharedReports, pool.SharedReports);
        }
    }

    /// <summary>Messages of the warm-up that are still on their way count no further.</summary>
    public void EndWarmup() => inFlight = 0;

    private double Growth(Counter counter, long total)
    {
        var growth = total - soFar[counter];
        soFar[counter] = total;
        return growth;
    }
}
