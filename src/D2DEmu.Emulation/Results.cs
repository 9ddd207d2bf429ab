using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Statistics;

namespace D2DEmu;

/// <summary>What the intervals of a result come from.</summary>
internal enum IntervalBasis
{
    Replications,

    /// <summary>Batches of a single replication: the intervals hold for that one layout only.</summary>
    BatchMeans,

    Drops,
}

/// <summary>What a timed run or a set of drops measured.</summary>
public sealed class Results
{
    // Batches share out whole counts in fractions, so their exact total is passed along with them.
    internal Results(IReadOnlyList<Metric> reported, IReadOnlyList<Tally> units, Tally? total = null)
    {
        (Reported, Units, Total) = (reported, units, total ?? Tally.Pool(units));
        var sample = new Jackknife(units, Total);
        var metrics = new OrderedDictionary<string, Estimate>();
        foreach (var metric in reported)
        {
            metrics[metric.Name] = sample.Estimate(metric);
        }

        Metrics = metrics;
    }

    /// <summary>Every metric under its name in summary.json, such as <c>d2d_coverage</c>.</summary>
    public IReadOnlyDictionary<string, Estimate> Metrics { get; }

    /// <summary>A fingerprint of every power and SINR, and of nothing about the machine.</summary>
    public string Digest { get; internal init; } = "";

    /// <summary>Whether the work stopped early, so that the figures cover only what was done.</summary>
    public bool IsPartial { get; internal init; }

    /// <summary>What the reader of these figures should know, such as a control loop past its stability limit.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. WarningDetails.Select(warning => warning.Text)];

    internal IReadOnlyList<Warning> WarningDetails { get; init; } = [];

    internal IReadOnlyList<Metric> Reported { get; }

    internal bool HasPackets => Metrics.ContainsKey(PacketMetrics.Goodput.Name);

    /// <summary>The independent parts behind the intervals, after warm-up.</summary>
    internal IReadOnlyList<Tally> Units { get; }

    internal Tally Total { get; }

    /// <summary>The first half of each replication's measured time. Empty for drops.</summary>
    internal IReadOnlyList<Tally> FirstHalves { get; init; } = [];

    internal bool HasSeveralCells => Total[Counter.CellTtis] > Total[Counter.Ttis];

    internal IntervalBasis Basis { get; init; }

    /// <summary>Replications or drops that went into the figures.</summary>
    internal long Samples { get; init; }

    /// <summary>Why a partial run stopped, if not because it was cancelled.</summary>
    internal string? Failure { get; init; }

    /// <summary>Empty for drops.</summary>
    internal IReadOnlyList<WindowRow> Series { get; init; } = [];

    internal SinrHistogram Histogram { get; init; } = new();

    /// <summary>At most <see cref="Limits.LinkRows"/>. For drops, the links of the first drop.</summary>
    internal IReadOnlyList<LinkRow> Links { get; init; } = [];

    /// <summary>The rows of cues.csv.</summary>
    internal IReadOnlyList<CueRow> Cues { get; init; } = [];

    /// <summary>Empty for a single cell.</summary>
    internal IReadOnlyList<CellRow> Cells { get; init; } = [];

    /// <summary>Paths whose gain was computed, per TTI, counting each resource's own paths too.</summary>
    internal double PairsPerTti { get; init; }
}
