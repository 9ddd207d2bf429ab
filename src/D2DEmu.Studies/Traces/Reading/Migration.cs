namespace D2DEmu.Studies;

/// <summary>Turns the sums that an earlier release stored into today's. <see cref="TraceDatabase"/> does the same for tables.</summary>
internal sealed class Migration(Trace trace)
{
    private readonly bool hasPackets = trace.Scenario.HasPackets();
    private readonly bool[] isStored = Array.ConvertAll(TraceSchema.Counters, trace.Database.ColumnsOf(TraceSchema.Periods).Contains);

    /// <summary>Says which of the recorded figures follow a rule that has been corrected since; null if none does.</summary>
    public Warning? Note => (IsOf100, HasOldPackets) switch
    {
        (true, _) when trace.Scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol => OldFigures(
            "control_bits_per_s counts a broadcast once for each listener, and establishment_ms includes links that came back"),
        (_, true) => OldFigures("goodput and energy per bit leave out the packets that arrived in the warm-up"
            + (HasOldAdaptation ? ", and link adaptation could wind up and hold links at the lowest MCS, which costs goodput" : "")),
        _ => null,
    };

    /// <summary>Whether links chose their MCS by the outer loop of 1.1.0, which this release no longer simulates.</summary>
    public bool HasOldAdaptation => HasOldPackets && RecordedRun.Of(trace).Scenario.States()
        .SelectMany(PacketKeys.OfEachTraffic).Any(own => double.IsNaN(own.Get(PacketKeys.Mcs)));

    /// <summary>Whether the trace has packets as 1.1.0 counted them.</summary>
    public bool HasOldPackets => hasPackets && !isStored[(int)Counter.StalledTtis];

    private bool IsOf100 => !isStored[(int)Counter.CopiedBits];

    /// <summary>Whether the trace holds this sum as a run of today counts it.</summary>
    public bool IsCurrent(Counter counter) => isStored[(int)counter] && !(counter == Counter.GoodputBits && HasOldPackets);

    /// <summary>
    /// A sum that the trace lacks is NaN, which makes its metrics null. But what a run did not have counts 0:
    /// packets, or a newer kind of message.
    /// </summary>
    public Tally TallyOf(double[] numbers, int[] places)
    {
        var tally = new Tally();
        for (var i = 0; i < places.Length; i++)
        {
            tally.Sums[i] = places[i] >= 0 ? numbers[places[i]]
                : (Tally.IsOfPackets((Counter)i) && !hasPackets) || i >= (int)Tally.Sent(0) ? 0 : double.NaN;
        }

        if (IsOf100)
        {
            tally[Counter.CopiedBits] = 0;
            (tally[Counter.SetupMs], tally[Counter.Setups]) = (tally[Counter.EstablishmentMs], tally[Counter.Establishments]);
        }

        return tally;
    }

    private Warning OldFigures(string how) =>
        new("old-figures", $"d2demu {trace.Version} recorded {trace.Name}, so {how}. Run its scenario again for today's figures.");
}
