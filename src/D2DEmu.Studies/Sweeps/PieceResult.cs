namespace D2DEmu.Studies;

/// <summary>What a piece measured.</summary>
/// <param name="Units">A tally for each of its units.</param>
/// <param name="Batches">The batches of replication 0, if that is the whole piece: the intervals of a point that has no other.</param>
/// <param name="FirstHalves">The first half of each replication.</param>
/// <param name="Digest">Of every power and SINR.</param>
/// <param name="Warnings">Those that arose while it ran.</param>
internal sealed record PieceResult(
    IReadOnlyList<Tally> Units, IReadOnlyList<Tally> Batches, IReadOnlyList<Tally> FirstHalves, string Digest,
    IReadOnlyList<Warning> Warnings)
{
    public string ToJson() => StoredJson.Write(new Stored(SweepPlan.CurrentFormat, Digest, [.. Warnings.Select(warning => warning.Text)],
        ColumnsOf(Units), ColumnsOf(Batches), LatenciesOf([.. Units, .. Batches]),
        [.. Warnings.Select(warning => warning.Code)], [.. Warnings.Select(warning => warning.KeyList)], ColumnsOf(FirstHalves)));

    /// <summary>Null if the file is absent or damaged, so that the piece is simply done again.</summary>
    public static PieceResult? Read(string path, int count) =>
        StoredJson.Read<Stored>(path) is { Format: SweepPlan.CurrentFormat } stored
        && TalliesOf(stored.Units) is { } units && units.Length == count && TalliesOf(stored.Batches) is { } batches
        && TakeLatencies([.. units, .. batches], stored.Latencies) && TalliesOf(stored.FirstHalves ?? []) is { } halves
            ? new PieceResult(MarkUnknown(units, stored), batches, halves, stored.Digest, [.. stored.Warnings.Select((text, i) => new Warning(
                stored.WarningCodes?.ElementAtOrDefault(i) ?? Warning.Uncoded, text, stored.WarningKeys?.ElementAtOrDefault(i) ?? ""))])
            : null;

    // A piece of 1.1.0 has no halves, and did not count the drops that were cut off.
    private static Tally[] MarkUnknown(Tally[] units, Stored stored)
    {
        foreach (var unit in stored.FirstHalves is null ? units : [])
        {
            unit[Counter.CutOffDrops] = double.NaN;
        }

        return units;
    }

    // Counters go by name, and those that are zero throughout are left out.
    private static Dictionary<string, double[]> ColumnsOf(IReadOnlyList<Tally> tallies) => Tally.Names.Index()
        .Where(counter => tallies.Any(tally => (Counter)counter.Index == Counter.Runs || tally.Sums[counter.Index] != 0))
        .ToDictionary(counter => counter.Item, counter => tallies.Select(tally => tally.Sums[counter.Index]).ToArray());

    private static long[][]? LatenciesOf(Tally[] tallies) =>
        tallies.Any(tally => tally.Latencies.Packets > 0) ? Array.ConvertAll(tallies, tally => tally.Latencies.ToNumbers()) : null;

    private static bool TakeLatencies(Tally[] tallies, long[][]? latencies)
    {
        foreach (var (i, tally) in tallies.Index())
        {
            tally.Latencies = LatencyHistogram.FromNumbers(latencies?.ElementAtOrDefault(i) ?? []) ?? LatencyHistogram.Empty;
        }

        return tallies.All(tally => tally.Latencies.Packets == tally[Counter.PacketsDelivered]);
    }

    private static Tally[]? TalliesOf(Dictionary<string, double[]> columns)
    {
        var tallies = Array.ConvertAll(columns.GetValueOrDefault(nameof(Counter.Runs)) ?? [], _ => new Tally());
        foreach (var (name, column) in columns)
        {
            var counter = Array.IndexOf([.. Tally.Names], name);
            if (column?.Length != tallies.Length || counter < 0)
            {
                return null;
            }

            for (var i = 0; i < tallies.Length; i++)
            {
                tallies[i].Sums[counter] = column[i];
            }
        }

        return tallies;
    }

    private sealed record Stored(
        int Format, string Digest, IReadOnlyList<string> Warnings, Dictionary<string, double[]> Units,
        Dictionary<string, double[]> Batches, long[][]? Latencies = null, string[]? WarningCodes = null, string[]? WarningKeys = null,
        Dictionary<string, double[]>? FirstHalves = null);
}
