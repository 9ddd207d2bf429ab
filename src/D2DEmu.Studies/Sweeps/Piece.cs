namespace D2DEmu.Studies;

/// <summary>
/// The work that is done and stored at one go: some units of one point. A unit is a replication, or a group of drops.
/// The cuts depend on the scenario alone, so a piece is the same wherever and whenever it runs.
/// </summary>
internal readonly record struct Piece(int Point, int First, int Count)
{
    private const int MostPerRound = 100;

    /// <summary>The units that the scenario itself asks for.</summary>
    public static int UnitsOf(Scenario scenario, bool ofDrops) =>
        (int)(ofDrops ? Math.Min(scenario.Get(RunKeys.Drops), DropSeries.MostGroups) : scenario.Get(RunKeys.Replications));

    /// <summary>The replications or drops in the first so many units.</summary>
    public static long SamplesIn(int units, Scenario scenario, bool ofDrops) =>
        ofDrops ? DropSeries.DropsBefore(units, scenario.Get(RunKeys.Drops)) : units;

    /// <summary>Cuts the units from <paramref name="first"/> up to <paramref name="end"/> into pieces of about one size.</summary>
    public static IEnumerable<Piece> Cut(SweepPoint point, bool ofDrops, int first, int end)
    {
        long count = end - first;
        var pieces = ofDrops
            ? DropSeries.BatchesOf(end - first, SamplesIn(end - first, point.Scenario, ofDrops))
            : (int)Math.Min(count, MostPerRound);
        int Start(int piece) => first + (int)(count * piece / pieces);
        return Enumerable.Range(0, pieces).Select(piece => new Piece(point.Index, Start(piece), Start(piece + 1) - Start(piece)));
    }

    /// <summary>Does the work on the calling thread. Throws if it is cancelled, or if the run stops early.</summary>
    public PieceResult Run(Scenario scenario, OwnAlgorithm? algorithm, bool ofDrops, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        var options = new RunOptions
        {
            Threads = 1,
            Progress = progress,
            Controller = algorithm is null ? null : index => algorithm.Controllers(scenario, index),
        };
        var results = ofDrops
            ? Emulator.Drops(scenario, options with { Groups = (First, Count) }, cancellation)
            : Emulator.Run(scenario.With(RunKeys.Replications.Key, (long)Count), options with { First = First }, cancellation);
        if (results.IsPartial)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new InvalidOperationException(results.Failure);
        }

        // The checks have given their warnings already, the point has more samples than its piece, and a sweep lists no links.
        var kind = new RunKind(IsTimed: !ofDrops, IsControlled: algorithm is not null);
        Warning[] found = [.. results.WarningDetails, .. LayoutRules.Repeats(scenario, SamplesIn(First + Count, scenario, ofDrops))];
        var warnings = found.Length == 0 ? [] : found.Except(ScenarioRules.Check(scenario, kind))
            .Where(warning => !PacketWarnings.Includes(warning))
            .Where(warning => warning.Code is not (FewSamples.Code or ReplicationPool.RowsLeftOut))
            .Where(warning => warning.Code is not (Settling.Code or CutOffLoops.Code or Centralized.NoHeadroom)).ToArray();
        return results.Basis == IntervalBasis.BatchMeans
            ? new PieceResult([results.Total], First == 0 ? results.Units : [], results.FirstHalves, results.Digest, warnings)
            : new PieceResult(results.Units, [], results.FirstHalves, results.Digest, warnings);
    }
}
