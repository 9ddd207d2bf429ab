using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>A row of a table of curves. <c>Others</c> are its cells in the unused columns.</summary>
internal sealed record CurvePoint(int Mcs, double Efficiency, double SinrDb, double Bler, long Line, string[] Others);

/// <summary>Finds several curves for one MCS, such as one for each block size, which must not be merged.</summary>
internal sealed partial class CurveSets(Table table, IEnumerable<int> used)
{
    private const int MostRows = 50_000, MostColumns = 24;

    private readonly int[] unused = [.. table.Columns.Except(used).Take(MostColumns)];
    private int rows;

    /// <summary>The point, in order of SINR, at which the BLER has risen by more than the noise of a simulation.</summary>
    public static CurvePoint? Rise(IEnumerable<CurvePoint> points)
    {
        var least = 1.0;
        foreach (var point in points.OrderBy(point => point.SinrDb))
        {
            if (point.Bler > Math.Min(least + 0.1, (2 * least) + 0.02))
            {
                return point;
            }

            least = Math.Min(least, point.Bler);
        }

        return null;
    }

    public string[] OtherCells() => rows++ < MostRows ? Array.ConvertAll(unused, column => table[column].ToString()) : [];

    public void RequireOne(IEnumerable<CurvePoint> points)
    {
        var curves = points.Take(MostRows).ToLookup(point => point.Mcs);
        var splits =
            from cell in Enumerable.Range(0, unused.Length)
            let named = Label().IsMatch(ColumnRole.KeyOf(table.Layout.Header[unused[cell]]))
            from curve in curves
            let sets = curve.GroupBy(point => point.Others[cell]).ToList()
            where sets.Count > 1 && sets.Count(set => set.Count() > 1) > sets.Count / 2.0
            let explains = IsMixed(curve) && !sets.Exists(IsMixed)
            where explains || (named && !table.FilteredColumns.Contains(unused[cell]) && (IsMixed(curve) || Overlap(sets)))
            orderby !named, !explains
            select (cell, curve.Key, sets[0].Key);
        foreach (var (cell, mcs, value) in splits.Take(1))
        {
            var lacking = curves.Count(curve => curve.All(point => point.Others[cell] != value));
            throw table.HeaderError($"MCS {mcs} has several curves, which {table.Quoted(unused[cell])} tells apart. "
                + $"{table.Options.PickRows(table.Layout.Header[unused[cell]], value)} to read one set"
                + (lacking > 0 ? $", or to a list with a value for each MCS, since that one leaves out {lacking} of them." : "."));
        }
    }

    private static bool IsMixed(IEnumerable<CurvePoint> points) => Rise(points) is not null
        || points.DistinctBy(point => point.Efficiency).Count() > 1
        || points.DistinctBy(point => (point.SinrDb, point.Bler)).Count() > points.DistinctBy(point => point.SinrDb).Count();

    private static bool Overlap(List<IGrouping<string, CurvePoint>> sets)
    {
        var spans = sets.Select(set => (From: set.Min(point => point.SinrDb), To: set.Max(point => point.SinrDb))).Order().ToList();
        return spans.Zip(spans.Skip(1)).Any(pair => pair.Second.From < pair.First.To);
    }

    [GeneratedRegex("^(cbs|tbs|k|n|bg|rv|set|run|seed|tx|n?p?rbs?)$"
        + "|size|length|channel|table|model|speed|doppler|antenna|harq|decoder|graph")]
    private static partial Regex Label();
}
