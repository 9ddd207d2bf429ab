namespace D2DEmu.Emulation;

/// <summary>Turns the running message counts of a replication into each period's.</summary>
internal sealed class MessageLedger
{
    private readonly Tally soFar = new();
    private double inFlight;

    public void Book(Replication run, Tally tally)
    {
        tally[Counter.ControlBits] = Growth(Counter.ControlBits, run.ExtraBits);
        foreach (var mail in run.Office.Mails)
        {
            var sent = tally[Tally.Sent(mail.Kind)] = Growth(Tally.Sent(mail.Kind), mail.Sent);
            var delivered = tally[Tally.Delivered(mail.Kind)] = Growth(Tally.Delivered(mail.Kind), mail.Delivered);
            var lost = tally[Tally.Lost(mail.Kind)] = Growth(Tally.Lost(mail.Kind), mail.Lost);
            inFlight += sent - delivered - lost;
            tally[Counter.ControlBits] += sent * MessageBits.Of(mail.Kind);
        }

        tally[Counter.MessagesInFlight] = inFlight;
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
