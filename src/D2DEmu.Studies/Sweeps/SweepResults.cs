namespace D2DEmu.Studies;

/// <summary>One row of a sweep. A point that failed or was not reached has no samples, and no figure is defined.</summary>
internal sealed record PointResult(SweepPoint Point)
{
    /// <summary>Replications or drops.</summary>
    public long Samples { get; init; }

    public string? Failure { get; init; }

    public string Digest { get; init; } = "";

    /// <summary>Whether it shares its random draws with its baseline, unit by unit.</summary>
    public bool IsPaired { get; init; }

    public IReadOnlyDictionary<string, Estimate> Metrics { get; init; } = new Dictionary<string, Estimate>();

    /// <summary>This point less its baseline.</summary>
    public IReadOnlyDictionary<string, Estimate> Differences { get; init; } = new Dictionary<string, Estimate>();

    public Estimate Of(Metric metric) => Metrics.GetValueOrDefault(metric.Name);

    public Estimate DifferenceIn(Metric metric) => Differences.GetValueOrDefault(metric.Name);
}

/// <summary>What a sweep measured.</summary>
internal sealed record SweepResults(Sweep Sweep, IReadOnlyList<PointResult> Rows, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Whether the work stopped before it was all done.</summary>
    public bool IsPartial { get; init; }

    /// <summary>Null unless the user asked for it.</summary>
    public Ranking? Ranking { get; init; }

    /// <summary>Where the intervals come from, in a sentence or two.</summary>
    public string Basis => Rows.Select(row => row.Samples).Where(samples => samples > 0).Distinct().Order().ToArray() switch
    {
        [] => "No point is finished.",
        [1] when !Sweep.OfDrops => Summary.OneLayoutCaveat,
        [1, ..] when !Sweep.OfDrops =>
            "The intervals come from each point's replications; with only one, from batch means on that one layout.",
        [var all] => FormattableString.Invariant($"The intervals come from {all:N0} {Sweep.Sample}{(all == 1 ? "" : "s")} at each point."),
        _ => $"The intervals come from each point's own number of {Sweep.Sample}s.",
    };

    /// <summary>Names the user's algorithm in a sentence, if there is one.</summary>
    public string? Control => Sweep.Algorithm is not { } own ? null
        : Sweep.Axes.FirstOrDefault(axis => axis.Setting == PowerSchemes.Key) is { } schemes
            ? string.Join(' ', schemes.Values.Where(value => value.IsController)
                .Select(value => $"The scheme \"{value.Label}\" is {(own.Choices?[value.Label] ?? own).Name}."))
        : $"At every point the powers come from {own.Name}.";

    /// <summary>Takes the samples one at a time, so that only a baseline and the current one are ever in memory.</summary>
    public static SweepResults Of(Sweep sweep, Func<SweepPoint, PointSample?> sampleOf, IReadOnlyDictionary<int, string> failures)
    {
        var (rows, warnings) = (new List<PointResult>(), new List<(SweepPoint Point, Warning)>());
        PointSample? baseline = null;

        // A baseline comes first in its group.
        foreach (var point in sweep.Points.GroupBy(point => sweep.BaselineOf(point).Index).SelectMany(group => group))
        {
            var sample = sampleOf(point);
            baseline = sweep.BaselineOf(point).Index == point.Index ? sample : baseline;
            if (sample is null)
            {
                rows.Add(new PointResult(point) { Failure = failures.GetValueOrDefault(point.Index) });
                continue;
            }

            rows.Add(new PointResult(point)
            {
                Samples = sample.Samples,
                Digest = sample.Digest,
                IsPaired = baseline is not null && sample.IsPairedWith(baseline),
                Metrics = sweep.Reported.ToDictionary(metric => metric.Name, sample.Estimate),
                Differences = baseline is null
                    ? []
                    : sweep.Reported.ToDictionary(metric => metric.Name, metric => sample.DifferenceFrom(baseline, metric)),
            });
            warnings.AddRange(sample.Warnings.Concat(baseline is null ? [] : sample.WarningsAgainst(baseline))
                .Select(warning => (point, warning)));
            if (baseline is not null && !rows[^1].IsPaired)
            {
                warnings.Add((point, new("not-paired", $"the difference from {sweep.BaselineWords} is not paired. It has a wider interval "
                    + "where only the seed differs, and none where the replications, drops or measured times do.")));
            }
        }

        return new SweepResults(sweep, [.. rows.OrderBy(row => row.Point.Index)], sweep.Condense(warnings.OrderBy(at => at.Point.Index)));
    }
}
