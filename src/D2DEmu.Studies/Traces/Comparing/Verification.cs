using System.Text.Json;

namespace D2DEmu.Studies;

/// <summary>Simulates a recorded run again, and holds each period against the stored one.</summary>
/// <param name="FirstDifference">The first window that differs, in the first replication that has one; null if none does.</param>
internal sealed record Verification(Trace Trace, FirstDifference? FirstDifference)
{
    public string Verdict => FirstDifference is null
        ? Windows == 0 ? "There is nothing to verify: the trace holds no whole window."
            : $"Verified: simulated again, the run is identical in each of its {Wording.Count(Windows, "window")}."
                + (Trace.Migration.HasOldPackets ? " That leaves out the sums of goodput_bits, whose rule has been corrected." : "")
        : $"{Trace.Name} {Fault} The results written are the recorded ones.";

    /// <summary>What is wrong with the trace, to follow its name; null if nothing is.</summary>
    public string? Fault => FirstDifference is null ? null : $"does not verify: {FirstDifference.Describe()} {Cause}";

    private string Cause => Trace.OtherVersion is { } versions
        ? $"{versions}. " + (Trace.Migration.HasOldAdaptation
            ? "Link adaptation has been corrected since: its outer loop no longer winds up. A run with an adaptive MCS now goes differently"
            : "Versions may simulate a run differently") + $", so only {Trace.Version} can tell whether the trace is sound."
        : "This version recorded it, so either the trace was altered, or d2demu has a fault that we would like to hear of.";

    private long Windows => Trace.Replications.Sum(stored => (stored.EndTti + (long)Trace.Timing.WindowTtis - 1) / Trace.Timing.WindowTtis);

    public void WriteTo(Utf8JsonWriter json)
    {
        json.WriteBoolean("verified", FirstDifference is null && Windows > 0);
        FirstDifference.Write(json, FirstDifference);
    }

    /// <param name="options">Gives the threads, the progress and any observers.</param>
    /// <param name="cancellation">Throws when set.</param>
    public static Verification Of(Trace trace, RunOptions options, CancellationToken cancellation = default) =>
        Of(trace, trace.Replications, options, cancellation);

    /// <summary>The same for some of its replications.</summary>
    public static Verification Of(Trace trace, IReadOnlyList<StoredReplication> replications, RunOptions options,
        CancellationToken cancellation)
    {
        var done = new WorkDone(replications.Sum(replication => (double)replication.EndTti), options.Progress);
        var counters = Enumerable.Range(0, Tally.Size).Select(index => (Counter)index).Where(trace.Migration.IsCurrent).ToArray();
        FirstDifference? first = null;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        InOrder.Run<FirstDifference?>(replications.Count, options.Threads, () => piece => Verify(replications[piece]), Take, stop);
        cancellation.ThrowIfCancellationRequested();
        return new Verification(trace, first);

        void Take(FirstDifference? difference)
        {
            if ((first ??= difference) is not null)
            {
                stop.Cancel();
            }
        }

        FirstDifference? Verify(StoredReplication replication)
        {
            var latest = new LatestPeriod();
            using var measured = RecordedRun.Of(trace, replication).Start([latest, .. options.Observers?.Invoke(replication.Index) ?? []]);
            foreach (var stored in new StoredPeriods(trace).Of(replication))
            {
                while (measured.Run.Now < stored.EndTti && !measured.IsOver)
                {
                    if (stop.IsCancellationRequested)
                    {
                        return null;
                    }

                    measured.Step();
                }

                var isLast = stored.EndTti == replication.EndTti;
                if (isLast)
                {
                    measured.Finish();
                }

                // A run that failed within a TTI has counted a part of that TTI.
                if (Difference(stored, latest.Period, isLast && replication.Failure is not null ? [] : counters) is { } what)
                {
                    return FirstDifference.InWindow(replication.Index, stored.StartTti, replication.EndTti, trace.Timing, what);
                }

                done.Add(stored.Ttis);
            }

            return null;
        }
    }

    private static string? Difference(Period stored, Period? again, Counter[] counters)
    {
        if (again is null || (again.StartTti, again.Ttis, again.Digest) != (stored.StartTti, stored.Ttis, stored.Digest))
        {
            return FirstDifference.Radio;
        }

        return counters.Where(counter => stored.Tally[counter] != again.Tally[counter])
            .Select(counter => $"sums of {TraceSchema.Counters[(int)counter]}").FirstOrDefault();
    }

    private sealed class LatestPeriod : ResultObserver
    {
        public Period? Period { get; private set; }

        public override void PeriodClosed(Period period) => Period = period;
    }
}
