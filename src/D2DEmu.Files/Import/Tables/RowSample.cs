namespace D2DEmu.Files;

/// <summary>
/// The first rows of a table, and later ones from the same span of time, with the cells that the reader does not use.
/// They show whether what was read as one series is several that take turns.
/// </summary>
internal sealed class RowSample
{
    private const int FirstRows = 2000;
    private const int MostRows = 8000;
    private const int MostColumns = 48;

    private readonly Table table;
    private readonly int[] unused;
    private readonly List<(object Series, Row Row)> rows = [];
    private double fromS = double.PositiveInfinity;
    private double toS = double.NegativeInfinity;
    private Row[][]? series;

    /// <summary>A column that <c>where</c> names counts as used, since the user has chosen its values.</summary>
    public RowSample(Table table, IEnumerable<int> used)
    {
        this.table = table;
        unused = [.. table.Columns.Except(used).Except(table.FilteredColumns).Take(MostColumns)];
    }

    /// <summary>Each device's rows, in order of time.</summary>
    public Row[][] Series => series ??=
        [.. rows.GroupBy(entry => entry.Series, entry => entry.Row).Select(same => same.OrderBy(row => row.TimeS).ToArray())];

    public IEnumerable<(Row From, Row To)> Steps => Series.SelectMany(same => same.Zip(same.Skip(1)));

    public IReadOnlyList<int> Unused => unused;

    public bool Wants(double timeS) => rows.Count < FirstRows || (rows.Count < MostRows && timeS >= fromS && timeS <= toS);

    /// <summary>Keeps the current row.</summary>
    /// <param name="device">Equal for the rows that were read as one series.</param>
    /// <param name="value">A place in metres, or a level as x.</param>
    public void Add(object device, double timeS, Point value)
    {
        fromS = Math.Min(fromS, timeS);
        toS = Math.Max(toS, timeS);
        rows.Add((device, new Row(timeS, value, Array.ConvertAll(unused, column => table[column].ToString()))));
    }

    /// <summary>The unused columns in which at least a quarter of the rows come back to an earlier value, the most orderly first.</summary>
    public IEnumerable<Turns> ColumnsThatTakeTurns() => Enumerable.Range(0, unused.Length).Select(TurnsIn)
        .Where(turns => turns.Returns.Count >= Math.Max(2, rows.Count / 4))
        .OrderByDescending(turns => turns.Returns.Count(back => back.IsCloser));

    private Turns TurnsIn(int cell)
    {
        var returns = new List<Return>();
        foreach (var same in Series)
        {
            var lastWith = new Dictionary<string, int>();
            for (var i = 0; i < same.Length; i++)
            {
                if (lastWith.TryGetValue(same[i].Cells[cell], out var own) && own < i - 1)
                {
                    returns.Add(new Return(same[i], same[own], same[i - 1], i - own));
                }

                lastWith[same[i].Cells[cell]] = i;
            }
        }

        return new Turns(unused[cell], [.. rows.Select(entry => entry.Row.Cells[cell]).Distinct()], returns, rows.Count);
    }

    internal sealed record Row(double TimeS, Point Value, string[] Cells);

    /// <summary>A row whose cell was last seen in <c>Own</c>, which is <c>RowsBack</c> earlier, and not in the row <c>Before</c>.</summary>
    internal sealed record Return(Row Row, Row Own, Row Before, int RowsBack)
    {
        public double OwnStep => Row.Value.DistanceTo(Own.Value);

        public double CrossStep => Row.Value.DistanceTo(Before.Value);

        /// <summary>One series is hardly ever much nearer to an older row than to its last.</summary>
        public bool IsCloser => OwnStep < 0.5 * CrossStep;
    }

    internal sealed record Turns(int Column, string[] Values, List<Return> Returns, int Rows)
    {
        public bool Mostly(Func<Return, bool> test) => Returns.Count(test) >= 0.8 * Returns.Count;

        /// <summary>Whether the values come round in a fixed order, as no measured quantity does.</summary>
        public bool AreRegular => Returns.CountBy(back => back.RowsBack).Max(same => same.Value) >= 0.8 * (Rows - Values.Length);

        /// <summary>Whether many rows repeat a time, and the column tells them apart.</summary>
        public bool ExplainRepeats => Returns.Count(back => back.Row.TimeS == back.Before.TimeS) >= 0.4 * Returns.Count
            && Returns.Count(back => back.Row.TimeS == back.Own.TimeS) <= 0.05 * Returns.Count;
    }
}
