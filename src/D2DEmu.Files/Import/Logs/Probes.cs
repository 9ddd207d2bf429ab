namespace D2DEmu.Files;

/// <summary>
/// The requests of ping, fping or irtt, run after run: a round trip in ms for each, NaN where no reply came.
/// Each run is held against the totals that the program printed at its end.
/// </summary>
/// <param name="useTotals">Whether requests that only the totals know count as lost.</param>
/// <param name="checkTotals">Whether totals that contradict the lines are refused.</param>
internal sealed class Probes(TextInput text, Remarks remarks, bool useTotals, bool checkTotals)
{
    private readonly Dictionary<long, double> run = [];

    public List<double> TripsMs { get; } = [];

    /// <summary>The number of the run's first request; null in an excerpt.</summary>
    public long? First { get; set; }

    /// <summary>The highest number in the run so far.</summary>
    public long? Latest { get; private set; }

    /// <summary>How many requests of the run the lines show.</summary>
    public long Count => Latest - Start + 1 ?? 0;

    public int Answered => run.Values.Count(double.IsFinite);

    private long Start => Math.Min(First ?? long.MaxValue, run.Keys.DefaultIfEmpty().Min());

    public bool IsAnswered(long request) => !double.IsNaN(run.GetValueOrDefault(request, double.NaN));

    /// <summary>Takes a reply, or a failure as NaN. A low number that was answered long ago begins another run.</summary>
    public void Note(long request, double tripMs, bool duplicate = false)
    {
        if (IsAnswered(request))
        {
            if (duplicate || request == Latest || double.IsNaN(tripMs) || request > 1)
            {
                remarks.Skip("a second reply to one request", text.Line);
                return;
            }

            EndRun();
        }

        run[request] = tripMs;
        Latest = Math.Max(Latest ?? request, request);
        RequireRoom(run.Count);
    }

    /// <summary>Ends a run at its totals.</summary>
    /// <param name="errorsReceived">How many of the replies may be reports of an error, which Windows counts.</param>
    public void EndRun(long sent, long received, long errorsReceived = 0)
    {
        if (useTotals && checkTotals && (received < Answered || received > Answered + errorsReceived || Count > sent + 1))
        {
            throw text.File.Error(text.Line, $"these totals say that {received} of {sent} requests were answered, but the lines above show "
                + $"{Answered} of {Count}. Are lines missing, or is this a summary without them? "
                + $"Set {TableOptions.Name(LogSource.IgnoreTotals)} to true to go by the lines alone.");
        }

        var unseen = useTotals ? Math.Max(0, sent - Count) : 0;
        RequireRoom(Count + unseen);
        EndRun();
        TripsMs.AddRange(Enumerable.Repeat(double.NaN, (int)unseen));
    }

    /// <summary>Ends a run that has no totals.</summary>
    public void EndRun()
    {
        var (start, count) = (Start, Count);
        RequireRoom(count);
        for (var request = start; request < start + count; request++)
        {
            TripsMs.Add(run.GetValueOrDefault(request, double.NaN));
        }

        run.Clear();
        First = null;
        Latest = null;
    }

    /// <summary>Ends the log.</summary>
    public List<double> Finish()
    {
        if (run.Count > 0)
        {
            remarks.Assume("no request followed the last line, since no totals say so");
        }

        EndRun();
        return TripsMs;
    }

    public void RequireRoom(long more)
    {
        if (TripsMs.Count + more > ImportLimits.Rows)
        {
            throw text.File.Error(text.Line, $"a log may hold {ImportLimits.Rows} values.");
        }
    }
}
