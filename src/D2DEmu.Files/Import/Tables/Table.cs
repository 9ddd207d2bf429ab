using nietras.SeparatedValues;

namespace D2DEmu.Files;

/// <summary>Streams the rows below a CSV file's header, without the blank ones and the comments.</summary>
internal sealed class Table : IDisposable
{
    private static readonly string[] Totals = ["total", "sum", "mean", "average", "min", "max"];

    private readonly TextInput text;
    private SepReader? reader;
    private string[] words = [];
    private long lastLine;
    private bool ragged;

    public Table(TextInput text, TableLayout layout)
    {
        (this.text, Layout) = (text, layout);
        if (layout.Header.Length > ImportLimits.Columns)
        {
            throw HeaderError($"a table may have {ImportLimits.Columns} columns.");
        }
    }

    public TableLayout Layout { get; }

    public TextFile File => text.File;

    public long Line { get; private set; }

    /// <summary>Lines below the header, and above the last row, that held nothing.</summary>
    public long BlankLines { get; private set; }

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

    public BadInputException HeaderError(string cause) => File.Error(Layout.HeaderLine, cause);

    public BadInputException Error(string cause) => File.Error(Line, cause);

    public bool Next(Remarks remarks)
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
            else if (TableLayout.IsComment(this[0]) && this[0] is not ("#N/A" or [.., '!']))
            {
                if (filled == Layout.Header.Length && filled > 1)
                {
                    remarks.Skip("commented out with #", Line);
                }
            }
            else
            {
                BlankLines += blanks;
                text.EndRecord();
                CheckShape(filled);
                return true;
            }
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
            throw Error($"this row has {filled} values, but the header has {columns}."
                + (Layout.Separator == ',' ? " Numbers with a decimal comma need quotes, or semicolons between them." : ""));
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
