using D2DEmu.Emulation.Rules;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.Statistics;

namespace D2DEmu.Emulation;

/// <summary>Pools replications into <see cref="Results"/>. Add replications in order, so that no sum depends on the threads.</summary>
/// <param name="isControlled">Whether a user's algorithm picked the powers.</param>
internal sealed class ReplicationPool(Scenario scenario, bool isControlled = false)
{
    public const string RowsLeftOut = "rows-left-out";

    private readonly Timing timing = new(scenario);
    private readonly SortedList<int, Tally> windows = [];
    private readonly List<Tally> units = [], firstHalves = [];
    private readonly List<LinkRow> links = [];
    private readonly List<CueRow> cues = [];
    private readonly List<Warning> warnings = [];
    private readonly SinrHistogram histogram = new();
    private readonly CellSample cells = new();
    private readonly Digest digest = new();
    private Batches? firstBatches;
    private string? failure;
    private double paths, ttis;
    private bool rowsLeftOut;

    /// <summary>Replications that ran to the end.</summary>
    public int Completed { get; private set; }

    public void Add(ReplicationResult result)
    {
        foreach (var (window, tally) in result.Windows)
        {
            windows.TryAdd(window, new Tally());
            windows[window].Add(tally);
        }

        if (result.Batches.Count > 0)
        {
            var total = result.Batches.Total();
            Fairness.Book(result.Links, total[0]);
            units.Add(total[0]);
            firstHalves.Add(result.Batches.FirstHalf());
            cells.Add(total.AsSpan(1));
            firstBatches ??= result.Batches;
        }

        rowsLeftOut |= links.Count + result.Links.Count >= Limits.LinkRows;
        links.AddRange(result.Links.Take(Limits.LinkRows - links.Count));
        cues.AddRange(result.Cues.Take(Limits.LinkRows - cues.Count));
        warnings.AddRange(result.Warnings.Except(warnings).ToList());
        histogram.Add(result.Histogram);
        digest.Add(result.Digest);
        (paths, ttis, failure) = (paths + result.Paths, ttis + result.Ttis, failure ?? result.Failure);
        Completed += result.EndTti == timing.Ttis ? 1 : 0;
    }

    /// <param name="partial">Whether less was run than was asked for.</param>
    /// <param name="earlierWarnings">What was known before the run.</param>
    public Results ToResults(bool partial, IEnumerable<Warning> earlierWarnings)
    {
        var batches = units.Count == 1 ? firstBatches!.Units() : null;
        var sample = batches is null ? cells : new CellSample();
        foreach (var batch in batches ?? [])
        {
            sample.Add(batch.AsSpan(1));
        }

        return new Results(Metrics.Of(scenario), batches is null ? units : [.. batches.Select(batch => batch[0])], Tally.Pool(units))
        {
            Digest = digest.Hex,
            IsPartial = partial || failure is not null,
            Failure = failure,
            WarningDetails = [.. earlierWarnings, .. warnings, .. FewSamples.Warnings(units.Count, ofDrops: false),
                .. PacketWarnings.Of(scenario, Tally.Pool(units)), .. ModeWarnings.In(scenario, Tally.Pool(units)),
                .. Completed == 0 ? [] : new Settling(scenario, units, firstHalves).Warnings([.. batches?.Select(batch => batch[0]) ?? []]),
                .. isControlled ? [] : scenario.NewScheme().WarningsAfter(Metrics.D2DCoverage.Of(Tally.Pool(units))),
                .. rowsLeftOut ? new Warning[] { new(RowsLeftOut, $"links.csv holds the first {Limits.LinkRows} links only.") } : [],
                .. cues.Count < Limits.LinkRows ? []
                    : new Warning[] { new(RowsLeftOut, $"cues.csv holds the first {Limits.LinkRows} rows only.") }],
            Basis = batches is null ? IntervalBasis.Replications : IntervalBasis.BatchMeans,
            Samples = units.Count,
            FirstHalves = firstHalves,
            Series = [.. windows.Select(window => new WindowRow((double)window.Key * timing.MsAt(timing.WindowTtis), window.Value))],
            Histogram = histogram,
            Links = links,
            Cues = cues,
            Cells = scenario.Get(CellKeys.Sites) > 1 ? sample.Rows(new CellLayout(scenario).Sites) : [],
            PairsPerTti = ttis > 0 ? paths / ttis : 0,
        };
    }
}
