namespace D2DEmu.Files;

/// <summary>The columns of a table of error curves, and what to do about one that is missing.</summary>
internal sealed class CurveColumns
{
    private const string RowsNeeded = "the file seems to have a column for each MCS or SINR, but a row for each point is needed. "
        + "Save it with the three columns mcs, sinr_db and bler.";

    private static readonly ColumnRole McsRole = new("mcs", ["mcs", "mcsindex", "imcs", "cqi", "cqiindex"], []);

    private static readonly ColumnRole EfficiencyRole =
        new("efficiency", ["efficiency", "spectralefficiency", "eff", "se", "bitspersymbol"],
        new() { ["bitsymbol"] = 1, ["bitssymbol"] = 1, ["bitspersymbol"] = 1, ["bpshz"] = 1, ["bitshz"] = 1, ["bitsshz"] = 1 });

    private static readonly ColumnRole SinrRole = new("sinr_db", ["sinr", "snr", "esn0"], new() { ["db"] = 1 });

    private static readonly ColumnRole BlerRole = new("bler", ["bler", "blockerrorrate", "tbler", "fer", "per"],
        new() { ["percent"] = 0.01, ["pct"] = 0.01 });

    private static readonly ColumnRole[] Roles = [McsRole, EfficiencyRole, SinrRole, BlerRole];

    private readonly Table table;
    private readonly double blerUnit;

    /// <param name="given">The efficiency of each MCS, if the scenario has them.</param>
    public CurveColumns(Table table, IReadOnlyDictionary<int, double>? given)
    {
        this.table = table;
        Sinr = Find(SinrRole) ?? throw Missing("the SINR in dB", "sinr_db");
        Bler = Find(BlerRole) ?? throw (AreWide(table.Layout) ? table.HeaderError(RowsNeeded) : Missing("the BLER", "bler"));
        Mcs = Find(McsRole) ?? (given?.Count == 1 ? null : throw table.HeaderError($"no column looks like the MCS. {OneCurve} "
            + $"If a column holds the MCS, {Rename("mcs")} {table.ColumnList}"));
        Efficiency = given is not null ? null : Find(EfficiencyRole);
        if (table.Options.Since120 && ColumnRole.KeyOf(UnitBelow(Sinr)) is "lin" or "linear")
        {
            throw table.HeaderError($"{table.Quoted(Sinr.Index)} is linear. Save it in dB.");
        }

        var saysPercent = (Bler.Header + UnitBelow(Bler)).Contains('%', StringComparison.Ordinal)
            || (table.Options.Since120 && BlerRole.Units.ContainsKey(ColumnRole.KeyOf(UnitBelow(Bler))));
        blerUnit = saysPercent ? 0.01 : BlerRole.UnitOf(table, Bler.Index) ?? 1;
    }

    public static IEnumerable<string> Headers => Roles.SelectMany(role => role.Headers).Append("sinr_db");

    /// <summary>Null in a file of one curve.</summary>
    public NumberColumn? Mcs { get; }

    public NumberColumn? Efficiency { get; }

    public NumberColumn Sinr { get; }

    public NumberColumn Bler { get; }

    public IEnumerable<int> Used => new[] { Mcs, Efficiency, Sinr, Bler }.OfType<NumberColumn>().Select(column => column.Index);

    private static string OneCurve =>
        $"Set {TableOptions.Name(LogSource.Efficiency)} to {{ 7 = 1.48 }}, with your own MCS and bits per symbol, "
        + "if the file is one curve.";

    public static bool Fit(TableLayout layout) => !layout.Header.Any(ColumnRole.Time.Lists)
        ? layout.Header.Any(BlerRole.Lists) || AreWide(layout)
        : Roles.All(role => layout.Header.Any(role.Lists));

    /// <summary>Whether rows without a header are one curve, which falls from near 1 to near 0 while the SINR rises.</summary>
    public static bool AreOneCurve(TableLayout? rows) => Numbers(rows) is [var sinrs, [>= 0.5 and <= 1, .., >= 0 and <= 0.1] blers]
        && sinrs.SequenceEqual(sinrs.Order()) && blers.Zip(blers.Skip(1)).All(step => step.Second <= step.First + 0.05);

    /// <summary>Refuses a grid of BLERs whose columns are named by bare numbers, which would not pass for a header.</summary>
    public static void RefuseGrid(TextInput text, TableOptions options)
    {
        var line = Array.FindIndex(text.HeadLines(), 0, Math.Min(5, text.HeadLines().Length), line => "\t;,".Any(mark =>
            TableLayout.Split(line, mark) is [var corner, .. { Length: > 1 } names] && (SinrRole.Lists(corner) || McsRole.Lists(corner))
            && names.All(name => Numerals.TryParse(name.Replace(',', '.'), out _))));
        if (line >= 0 && options.Columns is null && TableLayout.Of(text, options, Headers)?.Header.Any(BlerRole.Lists) != true)
        {
            throw text.File.Error(line + 1, RowsNeeded);
        }
    }

    /// <summary>The refusal of a text without a header, with names that fit what its columns hold.</summary>
    public static BadInputException Unnamed(TextInput text)
    {
        var rows = TableLayout.Headless(text);
        var columns = Numbers(rows);
        if (columns.Count == 0)
        {
            return Unrecognised.Table(text, [.. Roles.Select(role => role.Name)]);
        }

        var mcs = columns.Count < 3 ? -1 : columns.FindIndex(values => values.All(value => double.IsInteger(value) && value >= 0)
            && values.Zip(values.Skip(1)).Count(step => step.First != step.Second) < values.Length / 2.0 && values.Max() > 1);
        bool Varies(double[] values) => mcs < 0 || values.Zip(columns[mcs]).Distinct().Count() > columns[mcs].Distinct().Count();
        var rates = columns.FindAll(values => Varies(values) && values.Skip(1).All(value => value is >= 0 and <= 1));
        if (mcs < 0 && rates.Count > 1 && columns.Count > 2)
        {
            return text.File.Error(rows!.HeaderLine + 1, RowsNeeded);
        }

        var bler = rates.LastOrDefault() ?? columns[^1];
        var (sinr, efficiency) = (columns.Find(values => values != bler && Varies(values)),
            columns.Where((values, column) => column != mcs && !Varies(values) && values.Max() < 12).FirstOrDefault());
        var names = columns.Select((values, column) =>
            column == mcs ? "mcs" : values == bler ? "bler" : values == sinr ? "sinr_db" : values == efficiency ? "efficiency"
                : $"c{column + 1}");
        return text.File.Error(rows!.HeaderLine + 1, "this is not a table with a header: its rows do not say which value is which. "
            + Unrecognised.NameTheColumns(LogSource.Table, columns.Count, [.. names]) + (mcs < 0 ? $" {OneCurve}" : ""));
    }

    /// <summary>A spreadsheet writes a cell formatted as a percentage with its sign.</summary>
    public double? ReadBler() => table[Bler.Index] is [.. var percent, '%'] ? Bler.Parse(percent.Trim()) / 100 : Bler.Read() * blerUnit;

    /// <summary>The refusal of a file for which neither a column nor the scenario has the efficiencies.</summary>
    public BadInputException NoEfficiency(IReadOnlyList<int> schemes)
    {
        var key = TableOptions.Name(LogSource.Efficiency);
        var own = $"a table of each MCS's bits per symbol, {{ {string.Join(", ", schemes.Take(3).Select(mcs => $"{mcs} = …"))}"
            + $"{(schemes.Count > 3 ? ", …" : "")} }}";
        return table.HeaderError("no column looks like the efficiency. " + (schemes.All(mcs => mcs is >= 1 and <= 15)
            ? $"Set {key} to \"{EfficienciesSetting.Lte}\" if {table.Quoted(Mcs!.Index)} counts the 15 rows of LTE's CQI table, "
                + $"or else to {own}."
            : $"Set {key} to {own}.") + $" Or add a column \"efficiency\" to the file. {table.ColumnList}");
    }

    private static bool AreWide(TableLayout layout) => layout.Header.Any(SinrRole.Lists) && !layout.Header.Any(McsRole.Lists)
        && Numbers(layout).Where((values, column) => !SinrRole.Lists(layout.Header[column])
            && !ColumnRole.Time.Lists(layout.Header[column]))
            .Count(values => values.All(value => value is not (< 0 or > 100)) && values.Any(value => value <= 1)) > 1;

    // NaN stands for a cell without a number.
    private static List<double[]> Numbers(TableLayout? rows) => rows is not { FirstRows.Count: > 1 } ? [] :
    [
        .. rows.Header.Select((_, column) => rows.FirstRows.Select(row =>
            Numerals.TryParse(row.ElementAtOrDefault(column)?.Replace(',', '.').TrimEnd('%'), out var value) ? value
                : double.NaN).ToArray()),
    ];

    private NumberColumn? Find(ColumnRole role) =>
        role.Find(table, null, table.Options.Keys.Columns) is { } index ? new(table, index) : null;

    private string UnitBelow(NumberColumn column) => table.Layout.Units.ElementAtOrDefault(column.Index) ?? "";

    private string Rename(string name) =>
        $"set {TableOptions.Name(table.Options.Keys.Columns)} to the names of all {table.Layout.Header.Length} columns, "
        + $"with \"{name}\" for it.";

    private BadInputException Missing(string what, string name) =>
        table.HeaderError($"no column looks like {what}. Add one, or if it has another name, {Rename(name)} {table.ColumnList}");
}
