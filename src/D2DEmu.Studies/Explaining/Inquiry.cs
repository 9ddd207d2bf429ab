using System.Text.Json;
using static D2DEmu.Studies.Quantities;

namespace D2DEmu.Studies;

/// <summary>Explains one TTI of a recorded run, by simulating that run again.</summary>
/// <param name="Replication">Its number.</param>
/// <param name="Explanation">Of the TTI.</param>
/// <param name="Outage">The longest outage, if the TTI was chosen as its middle.</param>
/// <param name="Choice">Why this TTI, if the user named none.</param>
internal sealed record Inquiry(int Replication, Explanation Explanation, Outage? Outage, string? Choice)
{
    /// <summary>Verifies the whole replication, and explains the TTI given, or else the middle of the longest outage.</summary>
    /// <exception cref="BadInputException">The replication does not verify, or has no such link or CUE at that time.</exception>
    public static Inquiry Of(Trace trace, StoredReplication replication, string name, int? tti, RunOptions options,
        CancellationToken cancellation)
    {
        var (timing, origin) = (trace.Timing, trace.Database.Origin);
        var (search, asked) = (new OutageSearch(name), new Witness(name, tti ?? Timing.Never, failuresToSkip: null));
        if (Verification.Of(trace, [replication], options with { Observers = _ => [search, asked] }, cancellation).Fault is { } fault)
        {
            throw origin.Error($"nothing can be explained, since this trace {fault}");
        }

        if (search.Life is not { } life)
        {
            throw origin.Error($"replication {replication.Index} has no link or CUE {TomlValue.Show(name)}."
                + $"{Spelling.Hint(name, search.Names.Order(StringComparer.Ordinal))} "
                + "`d2demu export TRACE --table links` lists its links.");
        }

        if (tti is { } given)
        {
            return new Inquiry(replication.Index, asked.Explanation ?? throw origin.Error($"there is no {TomlValue.Show(name)} at "
                + $"{Ms(timing.MsAt(given))}. Its first TTI is at {Ms(timing.MsAt(life.First))}, "
                + $"and its last at {Ms(timing.MsAt(life.Last))}."), null, null);
        }

        var afterWarmup = timing.WarmupTtis > 0 ? " after the warm-up" : "";
        var (witness, choice) = (search.Longest, search.WorstTti) switch
        {
            ({ } outage, _) => (new Witness(name, outage.FirstTti, outage.Ttis / 2),
                $"Its longest outage{afterWarmup} is from {Ms(timing.MsAt(outage.FirstTti))} to {Ms(timing.MsAt(outage.EndTti))}, "
                + $"with {Wording.Count(outage.Ttis, "failed TTI")}. This is the middle one."),
            (_, { } worst) => (new Witness(name, worst, null), $"It has no outage{afterWarmup}. This TTI has its lowest SINR."),
            _ => (new Witness(name, life.Last, null), $"It never sends{afterWarmup}. This is its last TTI."),
        };
        using var again = RecordedRun.Of(trace, replication).Start(witness);
        while (witness.Explanation is null && !again.IsOver)
        {
            cancellation.ThrowIfCancellationRequested();
            again.Step();
        }

        return new Inquiry(replication.Index, witness.Explanation!, search.Longest, choice);
    }

    public void WriteTo(Utf8JsonWriter json, Timing timing)
    {
        json.WriteNumber("format", Summary.Format);
        json.WriteNumber("replication", Replication);
        if (Outage is { } outage)
        {
            json.WriteStartObject("outage");
            json.WriteNumber("from_ms", timing.MsAt(outage.FirstTti));
            json.WriteNumber("to_ms", timing.MsAt(outage.EndTti));
            json.WriteNumber("ttis", outage.Ttis);
            json.WriteEndObject();
        }
        else
        {
            json.WriteNull("outage");
        }

        Explanation.WriteTo(json);
    }

    /// <summary>Explains the TTI given; or, from that TTI on, the failed one that follows a number of others.</summary>
    private sealed class Witness(string name, int tti, int? failuresToSkip) : SenderObserver(name)
    {
        private int failures;

        public Explanation? Explanation { get; private set; }

        public override void TtiMeasured()
        {
            if (Subject is { } sender
                && (failuresToSkip is null ? Run.Now == tti : Run.Now >= tti && HasFailed == true && failures++ == failuresToSkip))
            {
                Explanation = new Explanation(sender, Run.Now);
            }
        }
    }
}
