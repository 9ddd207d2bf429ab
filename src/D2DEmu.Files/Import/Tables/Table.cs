using nietras.SeparatedValues;

namespace D2DEmu.Files;

/// <summary>Streams the rows below a CSV file's header, without the blank ones and the comments.</summary>
internal sealed class Table : IDisposable
{
    private static readonly string[] Totals = ["total", "sum", "mean", "average", "min", "max"];

    private readonly TextInput text;
    private readonly RowFilter? filter;
    private SepReader? reader;
    private string[] words = [];
    private long lastLine;
    private bool ragged;

    public Table(TextInput text, TableLayout layout, TableOptions options, Remarks remarks)
    {
        (this.text, Layout, Options, Remarks) = (text, layout, options, remarks);
        if (layout.Header.Length > ImportLimits.Columns)
        {
            throw HeaderError($"a table may have {ImportLimits.Columns} columns.");
        }

        filter = options.Where is { } where ? new RowFilter(this, where) : null;
    }

    public TableLayout Layout { get; }

    public TableOptions Options { get; }

    public Remarks Remarks { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Layout.Header.Length);

    /// <summary>Those that <c>where</c> names, and whose values the user has thus chosen.</summary>
    public IEnumerable<int> FilteredColumns => Options.Where?.Keys.Select(name => ColumnRole.Named(this, name, Options.Keys.Where)) ?? [];

    public TextFile File => text.File;

    public long Line { get; private set; }

    /// <summary>Lines below the header, and above the last row, that held nothing.</summary>
    public long BlankLines { get; private set; }

    /// <summary>Called while a row that <c>where</c> leaves out is the current one.</summary>
    public Action? OnRowLeftOut { get; set; }

    public string ColumnList => $"The columns are {string.Join(", ", Layout.Header.Take(40).Select(name => Numerals.Quote(name)))}.";

    private int Width => reader?.Current.ColCount ?? words.Length;

    /// <summary>A cell of the current row, without blanks and quotes around it; empty where the row is short.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = column >= Width ? [] : reader is null ? words[column] : reader.Current[column].Span.Trim();
            cell = cell is ['"', .., '"'] ? cell[1..^1].Trim() : cell;
            return cell.Contains('"') ? cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : cell;
        }
    }

    /// <summary>Whether the current row is a total, a line of units or the like, in a table that has no times to show it.</summary>
    public bool IsRemark(int column) => Layout.Header.Length > 1 && column > 0 && this[0] is [not (>= '0' and <= '9'), ..]
        && (Totals.Contains(ColumnRole.KeyOf(this[0].ToString()))
            || (this[column].IsEmpty && Layout.FirstRows.Count(row => row is [[>= '0' and <= '9', ..], ..]) > Layout.FirstRows.Count / 2));

    public string Quoted(int column) => Numerals.Quote(Layout.Header[column]);

    /// <summary>The values that a column has in the first rows.</summary>
    public List<string> FirstCells(int column) =>
        [.. Layout.FirstRows.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => !NumberColumn.IsMissing(cell))];

    /// <summary>Those of them that are plain numbers.</summary>
    public List<double> FirstNumbers(int column) => [.. FirstCells(column)
        .Select(cell => Numerals.TryParse(cell.Replace(',', '.'), out var value) ? value : double.NaN).Where(double.IsFinite)];

    /// <summary>Whether most of a column's first values pass a test.</summary>
    public bool Mostly(int column, Func<string, bool> test) =>
        FirstCells(column).Take(20).ToList() is var cells && cells.Count(test) > cells.Count / 2;

    public BadInputException HeaderError(string cause) => File.Error(Layout.HeaderLine, cause);

    public BadInputException Error(string cause) => File.Error(Line, cause);

    public bool Next()
    {
        for (var blanks = 0L; Advance();)
        {
            var filled = Width;
            while (filled > 0 && this[filled - 1].IsEmpty)
            {
                filled--;
            }

            // In a table of one column, "" is how a missing value differs from a blank line.
            if (filled == 0 && (Layout.Header.Length > 1 || reader is null || !reader.Current.Span.Contains('"')))
            {
                blanks++;
            }
            else if (Line == Layout.UnitsLine && !Options.Legacy)
            {
                Remarks.Assume($"line {Line} gives the units");
            }
            else if (TableLayout.IsComment(this[0]) && this[0] is not ("#N/A" or [.., '!']))
            {
                if (filled == Layout.Header.Length && filled > 1)
                {
                    Remarks.Skip("commented out with #", Line);
                }
            }
            else
            {
                BlankLines += blanks;
                text.EndRecord();
                CheckShape(filled);
                if (filter?.PassesCurrentRow() != false)
                {
                    return true;
                }

                OnRowLeftOut?.Invoke();
                blanks = 0;
            }
        }

        if (filter is not null)
        {
            filter.RequireSomeRow();
            Remarks.Assume($"rows that {TableOptions.Name(Options.Keys.Where)} leaves out: {filter.LeftOut}");
        }

        return false;
    }

    public void Dispose() => reader?.Dispose();

    private bool Advance()
    {
        while (text.Line < Layout.HeaderLine && text.ReadLine() is not null)
        {
        }

        if (Layout.Separator == ' ')
        {
            var line = text.ReadLine();
            (words, Line) = (TableLayout.Split(line ?? "", ' '), text.Line);
            return line is not null;
        }

        try
        {
            reader ??= new Sep(Layout.Separator)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .From(text);
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw File.Error(Line + 1, "a row is too long, or a quote is never closed.");
        }

        // Sep's own count is off for the first row of a table without a header.
        var row = reader.Current.Span;
        Line = Math.Max(lastLine, Layout.HeaderLine) + 1;
        lastLine = Line + Math.Max(row.Count('\n'), row.Count('\r'));
        for (var i = 0; i < Width && lastLine > Line; i++)
        {
            // A stray quote would swallow the rows up to the next one.
            if (reader.Current[i].Span is var cell && cell.ContainsAny('\n', '\r')
                && (cell.Trim() is not ['"', .., '"'] || cell.Count('"') % 2 == 1))
            {
                throw Error("a quote is not closed on this line.");
            }
        }

        return true;
    }

    private void CheckShape(int filled)
    {
        var columns = Layout.Header.Length;
        if (filled > columns)
        {
            throw Error($"this row has {filled} values, but {(Options.Columns is null ? "the header" : TableOptions.Name(Options.Keys.Columns))} "
                + $"has {columns}."
                + (Layout.Separator == ',' ? " A date, text or number with a comma in it needs quotes, or semicolons as separators." : ""));
        }

        if (Width < columns && Layout.Header[Width] != "")
        {
            var startsAsData = this[0] is [>= '0' and <= '9', ..] || Width > 2;
            if (!ragged && startsAsData && text.Peek() < 0 && !text.AtLineStart && Line == text.LinesRead + 1)
            {
                throw Error("the file is cut off in the middle of this row.");
            }

            ragged = true;
        }
    }
}
