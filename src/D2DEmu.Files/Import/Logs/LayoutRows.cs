namespace D2DEmu.Files;

/// <summary>
/// Reads <c>links.layouts</c>: a CSV with a row for each link and CUE of each layout. A row that was passed over would change the
/// geometry, so one that cannot be read is refused.
/// </summary>
internal sealed class LayoutRows
{
    private static readonly ColumnRole Label = new("layout", ["layout", "layoutid", "layoutindex", "layoutname"], []);
    private static readonly ColumnRole[] Coordinates = [Axis("tx", "x"), Axis("tx", "y"), Axis("rx", "x"), Axis("rx", "y")];
    private static readonly string[] Usual = [Label.Name, .. Coordinates.Select(role => role.Name)];

    private readonly Table table;
    private readonly int? label;
    private readonly NumberColumn[] columns;
    private readonly OrderedDictionary<string, Rows> layouts = [];

    private LayoutRows(Table table)
    {
        this.table = table;
        var key = table.Options.Keys.Columns;
        columns = Array.ConvertAll(Coordinates, role =>
        {
            var column = role.Find(table, null, key) ?? throw role.Missing(table, key);
            role.RequireUsableUnit(table, column, key);
            return new NumberColumn(table, column, role.UnitOf(table, column) ?? 1);
        });

        // Any further column might be what tells the layouts apart.
        label = Label.Find(table, null, key)
            ?? (table.Layout.Header.Count(name => name != "") == columns.Length ? null : throw Label.Missing(table, key));
    }

    public static bool Fits(string[] header) => header.Any(Label.Lists) && Coordinates.All(role => header.Any(role.Lists));

    public static LayoutFile Read(LogSource file, TableOptions options, Func<string, Stream>? open = null)
    {
        using var text = new TextFile(file.File, ImportLimits.LogBytes, open, options.Encoding).Open();
        var layout = TableLayout.Of(text, options, Coordinates.Append(Label).SelectMany(role => role.Headers).Concat(Usual))
            ?? throw Unrecognised.Table(text, Usual);
        using var table = new Table(text, layout, options, new Remarks(text.File));
        var reader = new LayoutRows(table);
        for (var rows = 1; table.Next(); rows++)
        {
            reader.ReadRow();
            if (rows > ImportLimits.LayoutRows || reader.layouts.Count > ImportLimits.Layouts)
            {
                throw table.Error($"a file may hold {ImportLimits.Layouts} layouts, and {ImportLimits.LayoutRows} rows.");
            }
        }

        return reader.Checked();
    }

    private static ColumnRole Axis(string end, string axis) =>
        new($"{end}_{axis}_m", [end + axis, axis + end, $"{end}pos{axis}"], ColumnRole.X.Units);

    private void ReadRow()
    {
        if (IsTotal())
        {
            table.Remarks.Skip("a total or a remark", table.Line);
            return;
        }

        var tx = PointOf(columns[0], columns[1]) ?? throw table.Error($"there is {columns[0].Lack()}. Every row has a transmitter.");
        var (rx, name) = (PointOf(columns[2], columns[3]), Name());
        if (!layouts.TryGetValue(name, out var rows))
        {
            layouts[name] = rows = new Rows(table.Line);
        }

        if (rx is { } receiver)
        {
            rows.Links.Add((tx, receiver));
        }
        else
        {
            rows.Cues.Add(tx);
        }
    }

    // A layout may be named by a word, so a line of text counts as a remark only among numbered layouts.
    private bool IsTotal() => table.IsRemark(Math.Max(1, columns[0].Index)) && !layouts.ContainsKey(table[0].ToString())
        && (label != 0 || table.Mostly(0, cell => char.IsAsciiDigit(cell[0])));

    /// <summary>A spreadsheet may write one number as 1 and as 1.0.</summary>
    private string Name()
    {
        if (label is not { } column)
        {
            return "";
        }

        var cell = table[column];
        return cell.IsEmpty ? throw table.Error($"there is no value in {table.Quoted(column)}. Every row names its layout.")
            : cell.Length > ImportLimits.NameChars ? throw table.Error($"a layout's name may have {ImportLimits.NameChars} characters.")
            : cell is [>= '0' and <= '9', .., '.' or ',', '0'] ? cell[..^2].ToString()
            : cell.ToString();
    }

    /// <summary>Null if both cells are empty.</summary>
    private Point? PointOf(NumberColumn x, NumberColumn y) =>
        NumberColumn.IsMissing(table[x.Index]) && NumberColumn.IsMissing(table[y.Index]) ? null : new Point(Metres(x), Metres(y));

    private double Metres(NumberColumn column) => column.Read() switch
    {
        null => throw table.Error($"{column.Lack()}. A link's row has four numbers, and a CUE's has the transmitter's two."),
        { } metres when Math.Abs(metres) <= Limits.CoordinateM => metres,
        { } metres => throw table.Error($"a position is within ±{Numerals.Show(Limits.CoordinateM)} m, not {Numerals.Show(metres)}."),
    };

    private LayoutFile Checked()
    {
        if (layouts.Count == 0)
        {
            throw table.Remarks.Nothing("layouts");
        }

        if (layouts.Values.Any(rows => rows.Cues.Count > 0)
            && layouts.FirstOrDefault(named => named.Value.Cues.Count == 0) is (var name, { } bare))
        {
            throw table.File.Error(bare.Line, $"layout {Numerals.Quote(name)} has no CUE, but others have. Give every layout its CUEs, "
                + "as rows without a receiver, or none.");
        }

        if (layouts.Values.FirstOrDefault(rows => rows.Links.Distinct().Count() + rows.Cues.Distinct().Count() < rows.Count) is { } doubled)
        {
            table.Remarks.Warn($"the layout that begins in line {doubled.Line} has the same row twice, and both count.");
        }

        if (layouts.Values.All(rows => rows.Links.Count == 0))
        {
            table.Remarks.Warn("no row has a receiver, so there are only CUEs.");
        }

        return new LayoutFile(
            [.. layouts.Values.Select(rows => new DeviceLayout(rows.Links, rows.Cues) { Origin = new Origin(table.File.Name, rows.Line) })],
            [.. table.Remarks.Warnings]);
    }

    private sealed record Rows(long Line)
    {
        public List<(Point Tx, Point Rx)> Links { get; } = [];

        public List<Point> Cues { get; } = [];

        public int Count => Links.Count + Cues.Count;
    }
}
