using System.Text;

namespace D2DEmu.Files;

/// <summary>How a CSV file is laid out, told from its first lines.</summary>
/// <param name="Separator">A space stands for any run of blanks.</param>
/// <param name="HeaderLine">Counted from 1; 0 for a bare list of numbers.</param>
/// <param name="FirstRows">The rows that the guess was made from.</param>
internal sealed record TableLayout(char Separator, int HeaderLine, string[] Header, IReadOnlyList<string[]> FirstRows)
{
    private const int LinesExamined = 400;
    private const string Separators = "\t;,| ";

    /// <summary>The cells of a row of units below the header; empty if there is none.</summary>
    public string[] Units { get; private init; } = [];

    public int UnitsLine { get; private init; }

    /// <summary>The header is the line without numbers that fits the rows and has the most familiar names. Null if there is none.</summary>
    public static TableLayout? Of(TextInput text, TableOptions options, IEnumerable<string?> givenNames)
    {
        var lines = Examined(text);
        if (options.Since120)
        {
            TsharkExports.RequireCsv(text.File, lines, options);
        }

        if (options.Columns is { } names)
        {
            return Named(lines, [.. names]) ?? throw text.File.Error(0, $"{TableOptions.Name(options.Keys.Columns)} has {names.Count} "
                + $"names, but the rows have {Headless(text)?.Header.Length ?? 1} values.");
        }

        var given = givenNames.OfType<string>().Select(ColumnRole.KeyOf).ToHashSet();
        var best = Separators.SelectMany(separator => Candidates(lines, separator, given))
            .OrderByDescending(candidate => (candidate.Familiar, candidate.Layout.Separator != ' ', candidate.Filled))
            .ThenBy(candidate => candidate is { Familiar: 0, Filled: 1 } ? -candidate.Layout.HeaderLine : 0);
        return best.Select(candidate => candidate.Layout).FirstOrDefault()?.WithUnits(lines) ?? BareList(lines);
    }

    /// <summary>The layout of rows that have several values and no header, with empty names. Null if the lines are no such rows.</summary>
    public static TableLayout? Headless(TextInput text)
    {
        var lines = Examined(text);
        var filled = lines.Where(line => !string.IsNullOrWhiteSpace(line) && !IsComment(line)).ToList();
        return Separators.Select(mark => Named(lines, new string[Width(DataRows(lines, mark))], mark))
            .FirstOrDefault(layout => layout is { Header.Length: > 1 } && layout.FirstRows.Count > 0.8 * filled.Count
                && (layout.Separator != ' ' || layout.FirstRows[0].Count(StartsAsNumber) >= layout.Header.Length / 2.0));
    }

    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart().StartsWith('#');

    public static string[] Split(string line, char separator)
    {
        var (cells, cell, quoted) = (new List<string>(), new StringBuilder(), false);
        foreach (var letter in (separator == ' ' ? line.Replace('\t', ' ') : line) + separator)
        {
            quoted ^= letter == '"';
            if (letter == separator && !quoted && (separator != ' ' || cell.Length > 0))
            {
                cells.Add(cell.ToString().Trim() is var text && text is ['"', .., '"']
                    ? text[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal).Trim()
                    : text);
                cell.Clear();
            }
            else if (letter != separator || quoted)
            {
                cell.Append(letter);
            }
        }

        return [.. cells];
    }

    // The header may be the first of many comments or follow the last, so only those in between are blanked out.
    private static string[] Examined(TextInput text)
    {
        var lines = text.HeadLines();
        var others = 0;
        var count = lines.TakeWhile(line => (others += TextInput.IsBlankOrComment(line) ? 0 : 1) <= LinesExamined).Count();
        return [.. lines.Take(count).Select((line, i) => i < 20 || i + 20 >= count || !AllComments(i) ? line : "")];

        bool AllComments(int from) => lines.AsSpan(from, 20).ToArray().All(line => TextInput.IsBlankOrComment(line));
    }

    private static List<(int Index, string[] Cells)> DataRows(string[] lines, char mark) => [.. lines
        .Select((line, index) => (Index: index, Cells: line == "" || IsComment(line) ? [] : Split(line, mark)))
        .Where(row => row.Cells.Any(StartsAsNumber))];

    private static int Width(List<(int Index, string[] Cells)> data) =>
        data.Count == 0 ? 0 : data.CountBy(row => row.Cells.Length).MaxBy(same => (same.Value, same.Key)).Key;

    private static TableLayout? Named(string[] lines, string[] names) =>
        Separators.Select(mark => Named(lines, names, mark)).MaxBy(layout => layout?.FirstRows.Count ?? 0);

    // Whatever stands above the first full row is passed over, be it a title or a header.
    private static TableLayout? Named(string[] lines, string[] names, char mark)
    {
        var rows = DataRows(lines, mark)
            .FindAll(row => row.Cells.Length >= names.Length && row.Cells.Skip(names.Length).All(cell => cell == ""));
        return rows.Count == 0 ? null : new TableLayout(mark, rows[0].Index, names, [.. rows.Select(row => row.Cells)]);
    }

    private TableLayout WithUnits(string[] lines)
    {
        var below = Array.FindIndex(lines, HeaderLine, line => !string.IsNullOrWhiteSpace(line));
        var cells = below < 0 ? [] : Split(lines[below].TrimStart(' ', '#', '%'), Separator);
        var fits = cells.Length == Header.Length || (Separator != ' ' && cells.Length > 1);
        return fits && cells.Any(ColumnRole.IsUnit) && !cells.Any(StartsAsNumber)
            ? this with { Units = cells, UnitsLine = below + 1 }
            : this;
    }

    private static IEnumerable<(TableLayout Layout, int Familiar, int Filled)> Candidates(string[] lines, char mark, HashSet<string> given)
    {
        var data = DataRows(lines, mark);
        var width = Width(data);
        var firstFullRow = data.Find(row => row.Cells.Length == width).Index;
        for (var i = 0; i < (data.Count == 0 ? lines.Length : data[^1].Index); i++)
        {
            var names = lines[i] == "" ? [] : Split(lines[i].TrimStart(' ', '#', '%'), mark);
            var keys = names.Select(ColumnRole.KeyOf).Where(key => key != "").ToList();
            var familiar = keys.Count(key => given.Contains(key) || ColumnRole.IsFamiliar(key));
            var fits = width == 0 || (width == 1 || mark == ' ' ? names.Length == width : names.Length >= Math.Max(2, width - 1));
            var standsAbove = data.Count > 0 && i <= firstFullRow && !IsComment(lines[i]) && !IsLikeTheNext(lines, i);
            if (fits && keys.Count > 0 && (familiar > 0 || standsAbove) && names.Count(IsNumber) <= familiar / 2)
            {
                var rows = data.Where(row => row.Index > i).Select(row => row.Cells);
                yield return (new TableLayout(mark, i + 1, names, [.. rows]), familiar, keys.Count);
            }
        }
    }

    // A header differs from the row below it by more than its digits.
    private static bool IsLikeTheNext(string[] lines, int index) => index + 1 < lines.Length && lines[index].Any(char.IsAsciiDigit)
        && lines[index].Where(IsNoDigit).SequenceEqual(lines[index + 1].Where(IsNoDigit));

    private static bool IsNoDigit(char letter) => !char.IsAsciiDigit(letter) && letter != '-';

    private static bool StartsAsNumber(string cell) => cell.AsSpan().TrimStart("+-−.") is [>= '0' and <= '9', ..];

    private static bool IsNumber(string cell) => StartsAsNumber(cell) && cell.Count(char.IsLetter) <= 2;

    private static TableLayout? BareList(string[] lines)
    {
        var values = lines.Select(line => line.Trim()).Where(line => line != "" && !IsComment(line)).ToList();
        return values.Any(value => Numerals.TryParse(value, out _)) && !values.Any(value => value.AsSpan().ContainsAny(",;\t |"))
            ? new TableLayout(';', 0, ["value"], [.. values.Select(value => new[] { value })])
            : null;
    }
}
