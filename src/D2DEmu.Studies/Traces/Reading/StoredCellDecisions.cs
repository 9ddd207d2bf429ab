namespace D2DEmu.Studies;

/// <summary>
/// Answers each request of an eNB as the user's algorithm did in the recorded run. Requests are counted, since a TTI may have several.
/// </summary>
internal sealed class StoredCellDecisions(Trace trace, int replication) : IDisposable
{
    private readonly Dictionary<int, (double? PowerMw, int? Resource, bool? IsCellular)> links = [];
    private readonly Dictionary<(int Site, int Resource), (double? PowerMw, bool IsListed)> cues = [];
    private readonly RowCursor linkRows =
        new(trace, TraceSchema.EnbDecisionRows, replication, "power_mw, resource, cellular", "request, id");
    private readonly RowCursor cueRows = new(trace, TraceSchema.CueDecisions, replication, "power_mw, resource, listed", "request, site");
    private int request;

    public CellDecision Next(CellView cell)
    {
        while (linkRows.Next(request) is { } row)
        {
            links[row.Int(1)] =
                (PowerIn(row), row.IsNull(3) ? null : row.Int(3, RadioPairs.NoResource), row.IsNull(4) ? null : row.Int(4) != 0);
        }

        while (cueRows.Next(request) is { } row)
        {
            cues[(row.Int(1), row.Int(3))] = (PowerIn(row), row.Int(4) != 0);
        }

        request++;
        var ofLinks = cell.Links.Select(link => links.GetValueOrDefault(link.Id)).ToList();
        var ofCues = cell.Cues.Select((_, resource) => cues.GetValueOrDefault((cell.Site, resource))).ToList();
        return ofLinks.Exists(link => link.Resource >= cell.Cues.Count)
            ? throw trace.Database.Damaged("a value of resource cannot be right") : new()
            {
                Resources = ofLinks.Exists(link => link.Resource is not null)
                ? ofLinks.ConvertAll(link => link.Resource < 0 ? null : link.Resource) : null,
                PowersMw = ofLinks.ConvertAll(link => link.PowerMw),
                Cellular = ofLinks.ConvertAll(link => link.IsCellular),
                CuePowersMw = ofCues.Exists(cue => cue.IsListed) ? ofCues.ConvertAll(cue => cue.PowerMw) : null,
            };
    }

    public void Dispose()
    {
        linkRows.Dispose();
        cueRows.Dispose();
    }

    private static double? PowerIn(TraceRow row) => row.IsNull(2) ? null : row.Within(2, 0, float.MaxValue);
}
