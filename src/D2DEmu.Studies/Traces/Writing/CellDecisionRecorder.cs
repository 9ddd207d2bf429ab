namespace D2DEmu.Studies;

/// <summary>Records what a user's algorithm at the eNB decides for each device, whenever that differs from the device's last.</summary>
internal sealed class CellDecisionRecorder(RowBatch batch, int replication, Timing timing)
{
    private readonly Dictionary<int, PowerCommand> lastOfLink = [];
    private readonly Dictionary<(int Site, int Resource), (bool IsListed, float? PowerMw)> lastOfCue = [];
    private long request;

    public void Add(CellView cell, CellDecision decision)
    {
        var timeMs = (double)timing.MsAt(cell.Tti);
        for (var i = 0; i < cell.Links.Count; i++)
        {
            var (id, command) = (cell.Links[i].Id, decision.CommandFor(cell, i, isWide: true) with { Tti = 0, GainsAgeTtis = 0 });
            if (!lastOfLink.TryGetValue(id, out var last) || last != command)
            {
                lastOfLink[id] = command;
                batch[TraceSchema.EnbDecisionRows].Add(replication, timeMs, id, request, cell.Site, command.PowerMw ?? double.NaN,
                    command.IsLeftOut ? RadioPairs.NoResource : command.Resource ?? double.NaN,
                    command.IsCellular is not { } isCellular ? double.NaN : isCellular ? 1 : 0);
            }
        }

        for (var resource = 0; resource < cell.Cues.Count; resource++)
        {
            var cue = (IsListed: decision.CuePowersMw is not null, decision.CommandForCue(cell, resource).PowerMw);
            if (lastOfCue.GetValueOrDefault((cell.Site, resource)) != cue)
            {
                lastOfCue[(cell.Site, resource)] = cue;
                batch[TraceSchema.CueDecisions]
                    .Add(replication, timeMs, request, cell.Site, resource, cue.PowerMw ?? double.NaN, cue.IsListed ? 1 : 0);
            }
        }

        request++;
    }
}
