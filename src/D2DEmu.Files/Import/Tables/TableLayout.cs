using System.Text;

namespace D2DEmu.Files;

/// <summary>How a CSV file is laid out, told from its first lines.</summary>
/// <param name="Separator">A space stands for any run of blanks.</param>
/// <param name="HeaderLine">Counted from 1; 0 for a bare list of numbers.</param>
/// <param name="Header">The column names.</param>
/// <param name="FirstRows">The rows that the guess was made from.</param>
internal sealed record TableLayout(char Separator, int HeaderLine, string[] Header, IReadOnlyList<string[]> FirstRows)
{
    private const int LinesExamined = 400;

    /// <summary>The header is the line without numbers that fits the rows and has the most familiar names. Null if there is none.</summary>
    public static TableLayout? Of(TextInput text, IEnumerable<string?> givenNames)
    {
        var lines = text.HeadLines().Take(LinesExamined).ToArray();
        var given = givenNames.OfType<string>().Select(ColumnRole.KeyOf).ToHashSet();
        var best = "\t;,| ".SelectMany(separator => Candidates(lines, separator, given))
            .OrderByDescending(candidate => (candidate.Familiar, candidate.Layout.Separator != ' ', candidate.Filled))
            .ThenBy(candidate => candidate is { Familiar: 0, Filled: 1 } ? -candidate.Layout.HeaderLine : 0);
        return best.Select(candidate => candidate.Layout).FirstOrDefault() ?? BareList(lines);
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

    private static IEnumerable<(TableLayout Layout, int Familiar, int Filled)> Candidates(string[] lines, char mark, HashSet<string> given)
    {
        var data = lines.Select((line, index) => (Index: index, Cells: IsComment(line) ? [] : Split(line, mark)))
            .Where(row => row.Cells.Any(StartsAsNumber)).ToList();
        var width = data.Count == 0 ? 0 : data.CountBy(row => row.Cells.Length).MaxBy(same => (same.Value, same.Key)).Key;
        var firstFullRow = data.Find(row => row.Cells.Length == width).Index;
        for (var i = 0; i < (data.Count == 0 ? lines.Length : data[^1].Index); i++)
        {
            var names = Split(lines[i].TrimStart(' ', '#', '%'), mark);
            var keys = names.Select(ColumnRole.KeyOf).Where(key => key != "").ToList();
            var familiar = keys.Count(key => given.Contains(key) || ColumnRole.IsFamiliar(key));
            var fits = width == 0 || (width == 1 || mark == ' ' ? names.Length == width : names.Length >= Math.Max(2, width - 1));
            var standsAbove = data.Count > 0 && i <= firstFullRow && !IsComment(lines[i]);
            if (fits && keys.Count > 0 && (familiar > 0 || standsAbove) && names.Count(IsNumber) <= familiar / 2)
            {
                var rows = data.Where(row => row.Index > i).Select(row => row.Cells);
                yield return (new TableLayout(mark, i + 1, names, [.. rows]), familiar, keys.Count);
            }
        }
    }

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
