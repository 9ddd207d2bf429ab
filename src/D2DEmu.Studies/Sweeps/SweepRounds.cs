namespace D2DEmu.Studies;

/// <summary>
/// Does a sweep: one round with the scenario's own count, then more while the precision asks for them. Every point gets the same rounds,
/// which keeps the pairs whole, and only finished rounds decide, so neither the schedule nor work stored beyond them changes the outcome.
/// </summary>
internal sealed class SweepRounds(Sweep sweep, SweepStore store, IWorkplace workplace, CancellationToken cancellation)
{
    private readonly Dictionary<int, string> failures = [];
    private readonly List<Piece>[] pieces = [.. sweep.Points.Select(_ => new List<Piece>())];

    /// <summary>Takes a line for the user as each round begins.</summary>
    public required Action<string> Inform { get; init; }

    /// <summary>Makes what shows a round's progress, if anybody watches. It is disposed of when the round ends.</summary>
    public required Func<IProgress<double>?> ShowProgress { get; init; }

    private IEnumerable<SweepPoint> Going => sweep.Points.Where(point => !failures.ContainsKey(point.Index));

    /// <param name="chosen">The metric that is shown first.</param>
    /// <param name="precision">Null if the scenario's own count is all that is wanted.</param>
    public SweepResults Run(Metric chosen, Precision? precision)
    {
        var units = Piece.UnitsOf(sweep.Points[0].Scenario, sweep.OfDrops);
        var first = Going.SelectMany(point => Piece.Cut(point, sweep.OfDrops, 0, Piece.UnitsOf(point.Scenario, sweep.OfDrops))).ToList();
        var isWhole = Finish(first);
        Count(first);
        Warning[] shortfall = [];
        while (isWhole && precision is not null && TooWide(precision, units) is > 0 and var wide)
        {
            var state = $"{Wording.Count(wide, "point")} of {sweep.Points.Count} short of {precision} after {Samples(units)}";
            if (units == precision.MostUnits)
            {
                shortfall = [new("cap-reached", $"the cap leaves {state}. Run the sweep again into the same folder "
                    + "with a higher --cap to go on.")];
                break;
            }

            var next = precision.UnitsAfter(units);
            Inform($"{state}. Going on to {Samples(next)}.");
            var more = Going.SelectMany(point => Piece.Cut(point, sweep.OfDrops, units, next)).ToList();
            if (isWhole = Finish(more))
            {
                Count(more);
                units = next;
            }
        }

        if (isWhole)
        {
            store.RemoveLeftovers();
        }

        var results = SweepResults.Of(sweep, SampleOf, failures);
        return results with { IsPartial = !isWhole, Warnings = [.. results.Warnings, .. FlatKeys.In(results, chosen), .. shortfall] };
    }

    /// <summary>False if it was interrupted.</summary>
    private bool Finish(List<Piece> round)
    {
        var missing = round.FindAll(piece => !store.Has(piece));
        if (missing.Count < round.Count)
        {
            Inform($"Resuming: {round.Count - missing.Count} of {Wording.Count(round.Count, "piece")} of work already stored.");
        }

        if (missing.Count == 0)
        {
            return true;
        }

        var progress = ShowProgress();
        using var shown = progress as IDisposable;
        foreach (var (point, failure) in workplace.Do(missing, progress))
        {
            failures[point] = failure;
        }

        return !cancellation.IsCancellationRequested;
    }

    private void Count(List<Piece> round) => round.ForEach(piece => pieces[piece.Point].Add(piece));

    private int TooWide(Precision precision, int units) =>
        Going.Count(point => SampleOf(point) is not { } sample || !precision.IsMet(units, sample.EstimateOrPoint(precision.Metric)));

    private PointSample? SampleOf(SweepPoint point)
    {
        var stored = pieces[point.Index].Select(store.Read).OfType<PieceResult>().ToList();
        return stored.Count == pieces[point.Index].Count && !failures.ContainsKey(point.Index)
            ? new PointSample(point, sweep.OfDrops, stored)
            : null;
    }

    private string Samples(int units) => Wording.Count(Piece.SamplesIn(units, sweep.Scenario, sweep.OfDrops), sweep.Sample);
}
