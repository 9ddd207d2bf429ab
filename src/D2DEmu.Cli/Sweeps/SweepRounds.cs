using D2DEmu.Files;

namespace D2DEmu.Cli;

/// <summary>
/// Does a sweep: one round with the scenario's own count, then more while the precision asks for them. Every point gets the same rounds,
/// which keeps the pairs whole, and only finished rounds decide, so neither the schedule nor work stored beyond them changes the outcome.
/// </summary>
internal sealed class SweepRounds(Invocation call, Sweep sweep, SweepStore store, IWorkplace workplace)
{
    private readonly Dictionary<int, string> failures = [];
    private readonly List<Piece>[] pieces = [.. sweep.Points.Select(_ => new List<Piece>())];

    private IEnumerable<SweepPoint> Going => sweep.Points.Where(point => !failures.ContainsKey(point.Index));

    public SweepResults Run(Precision? precision)
    {
        var units = Piece.UnitsOf(sweep.Points[0].Scenario, sweep.OfDrops);
        var first = Going.SelectMany(point => Piece.Cut(point, sweep.OfDrops, 0, Piece.UnitsOf(point.Scenario, sweep.OfDrops))).ToList();
        var isWhole = Finish(first);
        Count(first);
        string[] shortfall = [];
        while (isWhole && precision is not null && TooWide(precision, units) is > 0 and var wide)
        {
            var state = $"{SummaryTable.Count(wide, "point")} of {sweep.Points.Count} short of {precision} after {Samples(units)}";
            if (units == precision.MostUnits)
            {
                shortfall = [$"the cap leaves {state}. Run the sweep again into the same folder with a higher --cap to go on."];
                break;
            }

            var next = precision.UnitsAfter(units);
            call.Log.Inform($"{state}. Going on to {Samples(next)}.");
            var more = Going.SelectMany(point => Piece.Cut(point, sweep.OfDrops, units, next)).ToList();
            if (isWhole = Finish(more))
            {
                Count(more);
                units = next;
            }
        }

        var results = SweepResults.Of(sweep, SampleOf, failures);
        return results with { IsPartial = !isWhole, Warnings = [.. results.Warnings, .. shortfall] };
    }

    /// <summary>False if it was interrupted.</summary>
    private bool Finish(List<Piece> round)
    {
        var missing = round.FindAll(piece => !store.Has(piece));
        if (missing.Count < round.Count)
        {
            call.Log.Inform(
                $"Resuming: {round.Count - missing.Count} of {SummaryTable.Count(round.Count, "piece")} of work already stored.");
        }

        if (missing.Count == 0)
        {
            return true;
        }

        using var progress = call.ShowProgress("Sweeping");
        foreach (var (point, failure) in workplace.Do(missing, progress))
        {
            failures[point] = failure;
        }

        return !call.Cancellation.IsCancellationRequested;
    }

    private void Count(List<Piece> round) => round.ForEach(piece => pieces[piece.Point].Add(piece));

    private int TooWide(Precision precision, int units) =>
        Going.Count(point => SampleOf(point) is not { } sample || !precision.IsMet(units, sample.Estimate(precision.Metric)));

    private PointSample? SampleOf(SweepPoint point)
    {
        var stored = pieces[point.Index].Select(store.Read).OfType<PieceResult>().ToList();
        return stored.Count == pieces[point.Index].Count && !failures.ContainsKey(point.Index)
            ? new PointSample(point.Scenario, sweep.OfDrops, stored)
            : null;
    }

    private string Samples(int units) => SummaryTable.Count(Piece.SamplesIn(units, sweep.Scenario, sweep.OfDrops), sweep.Sample);
}
