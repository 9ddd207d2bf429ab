using static D2DEmu.Studies.Quantities;

namespace D2DEmu.Studies;

/// <summary>Words for feedback that no longer tells the truth.</summary>
internal static class Staleness
{
    /// <summary>"A stale report" or the like; null if the report is exact, and as new as a report can be.</summary>
    public static string? Of(IRunView run, int ageTtis, string noun = "report")
    {
        var isInexact = run.World.Channel.HasEstimationError
            || (run.Scenario.Get(SignalingKeys.Mode) != SignalingMode.Ideal && run.Scenario.Get(SignalingKeys.ReportErrorDb) > 0);
        return (ageTtis > 1, isInexact) switch
        {
            (true, false) => $"A stale {noun}",
            (true, true) => $"A stale or inexact {noun}",
            (false, true) => $"An inexact {noun}",
            _ => null,
        };
    }

    public static string Age(IRunView run, int ageTtis) => ageTtis == 0 ? "this TTI" : $"{Ms(run.Timing.MsAt(ageTtis))} ago";
}
