namespace D2DEmu.Studies;

/// <summary>The pieces of one point, pooled just as a single run pools its replications or drops.</summary>
internal sealed class PointSample
{
    private readonly Scenario scenario;
    private readonly IReadOnlyList<Tally> units;
    private readonly Jackknife jackknife;
    private readonly Settling settling;

    /// <summary>The pieces come in the order of their units.</summary>
    public PointSample(SweepPoint point, bool ofDrops, IReadOnlyList<PieceResult> pieces)
    {
        var whole = pieces.SelectMany(piece => piece.Units).ToList();
        Basis = ofDrops ? IntervalBasis.Drops : whole.Count == 1 ? IntervalBasis.BatchMeans : IntervalBasis.Replications;
        (scenario, units) = (point.Scenario, Basis == IntervalBasis.BatchMeans ? pieces[0].Batches : whole);
        var total = Tally.Pool(whole);
        jackknife = new Jackknife(units, total);
        settling = new Settling(scenario, whole, [.. pieces.SelectMany(piece => piece.FirstHalves)]);
        Samples = Piece.SamplesIn(whole.Count, scenario, ofDrops);
        Warnings = [.. pieces.SelectMany(piece => piece.Warnings).Distinct(), .. FewSamples.Warnings(Samples, ofDrops),
            .. PacketWarnings.Of(scenario, total),
            .. ofDrops ? CutOffLoops.Warnings(total, isControlled: point.Algorithm is not null) : settling.Warnings(pieces[0].Batches),
            .. ofDrops || point.Algorithm is not null ? [] : scenario.NewScheme().WarningsAfter(Metrics.D2DCoverage.Of(total))];
        var digest = new Digest();
        foreach (var piece in pieces)
        {
            digest.Add(piece.Digest);
        }

        Digest = digest.Hex;
    }

    public IntervalBasis Basis { get; }

    /// <summary>Replications or drops.</summary>
    public long Samples { get; }

    public string Digest { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    public Estimate Estimate(Metric metric) => jackknife.Estimate(metric);

    /// <summary>For judging precision: a constant counts as known exactly.</summary>
    public Estimate EstimateOrPoint(Metric metric) =>
        Estimate(metric) is var estimate && jackknife.IsConstant(metric) ? new(estimate.Mean, estimate.Mean, estimate.Mean) : estimate;

    /// <summary>Of a significant difference that is only that of the start. A point that has not settled says so itself.</summary>
    public IEnumerable<Warning> WarningsAgainst(PointSample baseline) =>
        IsPairedWith(baseline) && !Warnings.Any(warning => warning.Code == Settling.Code)
            ? settling.WarningsAgainst(baseline.settling, metric => DifferenceFrom(baseline, metric))
            : [];

    public bool IsPairedWith(PointSample baseline) => LinesUpWith(baseline) && Agrees(baseline, RunKeys.Seed);

    /// <summary>
    /// Units that line up give a valid interval under another seed too, only a wider one. Samples that merely overlap are neither
    /// paired nor independent, so their difference gets no interval.
    /// </summary>
    public Estimate DifferenceFrom(PointSample baseline, Metric metric) => LinesUpWith(baseline)
        ? jackknife.PairedDifference(baseline.jackknife, metric)
        : new Estimate(Estimate(metric).Mean - baseline.Estimate(metric).Mean, null, null);

    // Batches line up only if they cover the same stretches of time.
    private bool LinesUpWith(PointSample baseline) => Samples == baseline.Samples && (Basis != IntervalBasis.BatchMeans
        || (Agrees(baseline, RunKeys.WarmupMs)
            && units.Select(unit => unit[Counter.TimeMs]).SequenceEqual(baseline.units.Select(unit => unit[Counter.TimeMs]))));

    private bool Agrees(PointSample baseline, Setting setting) => Equals(scenario.TomlOf(setting), baseline.scenario.TomlOf(setting));
}
