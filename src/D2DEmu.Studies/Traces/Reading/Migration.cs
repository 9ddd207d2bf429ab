namespace D2DEmu.Studies;

/// <summary>Turns the sums that an earlier release stored into today's. <see cref="TraceDatabase"/> does the same for tables.</summary>
internal sealed class Migration(Trace trace)
{
    private readonly bool hasPackets = trace.Scenario.HasPackets();
    private readonly bool[] isStored = Array.ConvertAll(TraceSchema.Counters, trace.Database.ColumnsOf(TraceSchema.Periods).Contains);

    /// <summary>Says which of the recorded figures follow a rule that has been corrected since; null if none does.</summary>
    public Warning? Note => IsOf100 && trace.Scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol
        ? new("old-figures", $"d2demu 1.0.0 recorded {trace.Name}, so control_bits_per_s counts a broadcast once for each listener, and "
            + "establishment_ms includes links that came back. Run its scenario again for today's figures.")
        : null;

    private bool IsOf100 => !isStored[(int)Counter.CopiedBits];

    /// <summary>Whether the trace holds this sum as a run of today counts it.</summary>
    public bool IsCurrent(Counter counter) => isStored[(int)counter];

    /// <summary>A sum that the trace lacks is NaN, which makes its metrics null. Those of packets are 0 in a run that has none.</summary>
    public Tally TallyOf(double[] numbers, int[] places)
    {
        var tally = new Tally();
        for (var i = 0; i < places.Length; i++)
        {
            tally.Sums[i] = places[i] >= 0 ? numbers[places[i]] : Tally.IsOfPackets((Counter)i) && !hasPackets ? 0 : double.NaN;
        }

        if (IsOf100)
        {
            tally[Counter.CopiedBits] = 0;
            (tally[Counter.SetupMs], tally[Counter.Setups]) = (tally[Counter.EstablishmentMs], tally[Counter.Establishments]);
        }

        return tally;
    }
}
