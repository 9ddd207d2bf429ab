namespace D2DEmu.Studies;

/// <summary>Repeats what a user's controller decided in the recorded run, at the transmitters or at the eNB.</summary>
internal sealed class PlaybackController(Trace trace, int replication) : IController
{
    private readonly Dictionary<int, Decision> last = [];
    private readonly RowCursor rows = new(trace, TraceSchema.DecisionRows, replication, "power_mw, resource");
    private readonly StoredCellDecisions cells = new(trace, replication);

    public CellDecision Decide(CellView cell) => cells.Next(cell);

    public void Decide(IRunView run, ReadOnlySpan<Link> links, Span<Decision> decisions)
    {
        while (rows.Next(run.Now) is { } row)
        {
            last[row.Int(1)] = new Decision((float)row.Within(2, 0, float.PositiveInfinity) + 0f, row.IsNull(3) ? null : row.Int(3));
        }

        for (var i = 0; i < links.Length; i++)
        {
            decisions[i] = last.GetValueOrDefault(links[i].Id);
            if (decisions[i].Resource >= run.World.CuesOf(links[i].Tx.Site).Count)
            {
                throw trace.Database.Damaged("a value of resource cannot be right");
            }
        }
    }

    public void Dispose()
    {
        rows.Dispose();
        cells.Dispose();
    }
}
