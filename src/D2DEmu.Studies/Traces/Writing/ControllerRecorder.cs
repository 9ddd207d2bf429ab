namespace D2DEmu.Studies;

/// <summary>Passes a user's controller through, and records each decision that differs from the link's last.</summary>
internal sealed class ControllerRecorder(IController controller, RowBatch batch, int replication, Timing timing) : IController
{
    private readonly Dictionary<int, (int Id, Decision Decision)> lastInSlot = [];
    private readonly CellDecisionRecorder cells = new(batch, replication, timing);

    public CellDecision Decide(CellView cell)
    {
        var decision = controller.Decide(cell);
        cells.Add(cell, decision);
        return decision;
    }

    public void Decide(IRunView run, ReadOnlySpan<Link> links, Span<Decision> decisions)
    {
        controller.Decide(run, links, decisions);
        for (var i = 0; i < links.Length; i++)
        {
            var decision = (links[i].Id, decisions[i]);
            if (!lastInSlot.TryGetValue(links[i].Slot, out var last) || last != decision)
            {
                lastInSlot[links[i].Slot] = decision;
                batch[TraceSchema.DecisionRows]
                    .Add(replication, timing.MsAt(run.Now), links[i].Id, decisions[i].PowerMw, decisions[i].Resource ?? double.NaN);
            }
        }
    }

    public void Dispose() => controller.Dispose();
}
