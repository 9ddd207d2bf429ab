using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>Gives each link the power that a user's controller gave it in the recorded run.</summary>
internal sealed class PlaybackController(Trace trace, int replication) : IController
{
    private readonly Dictionary<int, float> lastMw = [];
    private readonly IEnumerator<TraceRow> rows = trace.Database.RowsOf(TraceSchema.DecisionRows, replication, "time_ms, id, power_mw").GetEnumerator();
    private bool pending;

    public void Decide(int now, ReadOnlySpan<Link> links, Span<float> powersMw)
    {
        while ((pending = pending || rows.MoveNext()) && rows.Current.Tti(0, trace.Timing) <= now)
        {
            (lastMw[rows.Current.Int(1)], pending) = ((float)rows.Current.Within(2, 0, float.MaxValue), false);
        }

        for (var i = 0; i < links.Length; i++)
        {
            powersMw[i] = lastMw.GetValueOrDefault(links[i].Id);
        }
    }

    public void Dispose() => rows.Dispose();
}
