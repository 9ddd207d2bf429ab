namespace D2DEmu.Studies;

/// <summary>One combination of the varied values.</summary>
/// <param name="Index">Its row in sweep.csv, from 0.</param>
/// <param name="Values">One for each axis.</param>
/// <param name="Algorithm">What picks its powers, if not the scheme.</param>
internal sealed record SweepPoint(int Index, IReadOnlyList<SweepValue> Values, Scenario Scenario, OwnAlgorithm? Algorithm)
{
    public Scenario Scenario { get; init; } = Scenario.WithOwnEnb(Algorithm?.Needs).WithSurvey(Algorithm?.Survey);

    public override string ToString() => string.Join(", ", Values.Select(value => $"{value.Change.Setting.Key}={value.Label}"));
}

/// <summary>A scenario under every combination of some values. The last axis changes fastest.</summary>
internal sealed class Sweep
{
    public const int MostPoints = 10_000;

    public Sweep(Scenario scenario, IReadOnlyList<SweepAxis> axes, bool ofDrops, OwnAlgorithm? algorithm = null)
    {
        if (axes.GroupBy(axis => axis.Key).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw twice.Last().Values[0].Change.Origin.Error($"{twice.Key} is varied twice. List all its values in one --vary.");
        }

        if (axes.Aggregate(1.0, (count, axis) => count * axis.Values.Count) > MostPoints)
        {
            throw TooManyPoints(new Origin("--vary"));
        }

        var schemes = axes.FirstOrDefault(axis => axis.Setting == PowerSchemes.Key)?.Values;
        if (schemes is not null && schemes.Any(value => value.IsController) != algorithm is not null)
        {
            throw schemes[0].Change.Origin.Error(algorithm is null
                ? $"\"{OwnAlgorithm.Word}\" stands for your own algorithm. Name it with --controller or --plugin."
                : $"no point would use your algorithm. Add the value \"{algorithm.Words[0]}\", which stands for it.");
        }

        IEnumerable<SweepValue[]> combinations = [[]];
        foreach (var axis in axes)
        {
            combinations = combinations.SelectMany(_ => axis.Values, (earlier, value) => (SweepValue[])[.. earlier, value]);
        }

        (Scenario, Axes, OfDrops) = (scenario, axes, ofDrops);
        Algorithm = algorithm;
        Points = [.. combinations.Select((values, index) => new SweepPoint(index, values,
            scenario.With(values.Where(value => !value.IsController).Select(value => value.Change)),
            schemes is null ? algorithm
                : values.FirstOrDefault(value => value.IsController) is { } own ? algorithm!.Choices?[own.Label] ?? algorithm
                : null))];
    }

    /// <summary>Before any value is varied.</summary>
    public Scenario Scenario { get; }

    public IReadOnlyList<SweepAxis> Axes { get; }

    public IReadOnlyList<SweepPoint> Points { get; }

    public bool OfDrops { get; }

    /// <summary>The user's own, which at least one point has; or null.</summary>
    public OwnAlgorithm? Algorithm { get; }

    public IReadOnlyList<Metric> Reported => field ??= OfDrops ? Metrics.Drops : Metrics.Of(Points.Select(point => point.Scenario));

    /// <summary>The metrics of its packets that come before all others; empty if it has none.</summary>
    public IReadOnlyList<Metric> Leading => field ??= OfDrops ? [] : PacketMetrics.Leading(Points.Select(point => point.Scenario));

    /// <summary>The axis with whose first value each point is compared. Null if every point is compared with the very first.</summary>
    public SweepAxis? Against { get; init; }

    /// <summary>What differences are taken from, in words.</summary>
    public string BaselineWords => Against is { } axis ? $"{axis.Key} = {axis.Values[0].Label}" : "the first point";

    public bool HasSeveralCells => Points.Any(point => point.Scenario.Get(CellKeys.Sites) > 1);

    /// <summary>What a point's figures are pooled from.</summary>
    public string Sample => OfDrops ? "drop" : "replication";

    public IEnumerable<string> InputPaths =>
        Points.SelectMany(point => InputFiles.NamedBy(point.Scenario)).Select(file => file.Path).Distinct();

    public static BadInputException TooManyPoints(Origin origin) => origin.Error($"a sweep may have at most {MostPoints} points.");

    /// <summary>The point that this one's differences are taken from.</summary>
    public SweepPoint BaselineOf(SweepPoint point) => Against is { } axis ? WithFirstValue(point, Axes.ToList().IndexOf(axis)) : Points[0];

    /// <summary>The point that has the first value of the axis in this place, and this point's values of all others.</summary>
    public SweepPoint WithFirstValue(SweepPoint point, int place)
    {
        var stride = Axes.Skip(place + 1).Aggregate(1, (count, axis) => count * axis.Values.Count);
        return Points[point.Index - (point.Index / stride % Axes[place].Values.Count * stride)];
    }

    public string LabelOf(Metric metric) => metric.LabelFor(metric.Scope != MetricScope.None && HasSeveralCells);

    /// <summary>Refuses the sweep if any point cannot run. Returns the warnings of all points, each kind once.</summary>
    public IReadOnlyList<Warning> Check(CancellationToken cancellation)
    {
        var warnings = new List<(SweepPoint, Warning)>();
        foreach (var point in Points)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                warnings.AddRange(ScenarioRules.Check(point.Scenario, KindOf(point))
                    .Where(warning => warning.Code != IdleSettings.Code).Select(warning => (point, warning)));
                point.Algorithm?.Check?.Invoke(point.Scenario);
            }
            catch (BadInputException error)
            {
                throw new BadInputException(default, $"{error.Message} This is the point {point}.", error);
            }
        }

        // A key that matters at one point is no mistake at the others.
        return [.. IdleSettings.In(Points.Select(point => (point.Scenario, KindOf(point)))), .. Condense(warnings)];
    }

    /// <summary>
    /// Of the warnings with one code and the same keys, keeps those of the first point, and says how many more points have one. It adds
    /// that of the last point if it differs, since the first is often the mildest. Doubts about files are alike only if they are equal.
    /// </summary>
    public IReadOnlyList<Warning> Condense(IEnumerable<(SweepPoint Point, Warning Warning)> warnings) =>
    [
        .. warnings.GroupBy(at => at.Warning.Code is Warning.InputFile or Warning.Uncoded ? at.Warning : at.Warning with { Text = "" })
            .SelectMany(kind =>
        {
            var (first, last, points) = (kind.First().Point, kind.Last(), kind.DistinctBy(at => at.Point.Index).Count());
            var others = points == 1 ? "" : $", and likewise at {points - 1} more {(points == 2 ? "point" : "points")}";
            var atFirst = kind.Where(at => at.Point == first).Select(at => at.Warning).ToList();
            var atLast = atFirst.Contains(last.Warning) ? "" : $" At {last.Point}: {last.Warning.Text}";
            return atFirst.Select((warning, i) => kind.Count(at => at.Warning == warning) == Points.Count && atLast == "" ? warning
                : warning with { Text = $"at {first}{others}: {warning.Text}{(i == atFirst.Count - 1 ? atLast : "")}" });
        }),
    ];

    private RunKind KindOf(SweepPoint point) => new(IsTimed: !OfDrops, IsControlled: point.Algorithm is not null);
}
