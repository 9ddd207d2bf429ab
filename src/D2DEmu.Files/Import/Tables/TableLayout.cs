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
        var (best, bestScore) = ((TableLayout?)null, (Familiar: -1, Marked: false, Filled: 0));
        foreach (var separator in "\t;,| ")
        {
            var rows = lines.Select(line => Split(line, separator)).ToArray();
            bool IsData(int i) => !IsComment(lines[i]) && rows[i].Any(StartsAsNumber);
            var data = Enumerable.Range(0, rows.Length).Where(IsData).ToList();
            var width = data.Count == 0 ? 0 : data.CountBy(i => rows[i].Length).MaxBy(same => (same.Value, same.Key)).Key;
            for (var i = 0; i < (data.Count == 0 ? rows.Length : data[^1]); i++)
            {
                var names = Split(lines[i].TrimStart(' ', '#', '%'), separator);
                var fits = width == 0 || (width == 1 || separator == ' ' ? names.Length == width : names.Length >= Math.Max(2, width - 1));
                var keys = names.Select(ColumnRole.KeyOf).ToList();
                var score = (Familiar: keys.Count(key => given.Contains(key) || ColumnRole.IsFamiliar(key)),
                    Marked: separator != ' ', Filled: keys.Count(key => key != ""));
                var isName = score.Familiar > 0 || (data.Count > 0 && !IsComment(lines[i]) && !data.Any(row => row < i && rows[row].Length == width));
                var better = score.CompareTo(bestScore) is var order && (order > 0 || (order == 0 && score is (0, _, 1) && best!.Separator == separator));
                if (fits && isName && better && score.Filled > 0 && names.Count(IsNumber) <= score.Familiar / 2)
                {
                    (best, bestScore) = (new TableLayout(separator, i + 1, names, [.. data.Where(row => row > i).Select(row => rows[row])]), score);
                }
            }
        }

        return best ?? BareList(lines);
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
                cells.Add(cell.ToString().Trim() is var text && text is ['"', .., '"'] ? text[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal).Trim() : text);
                cell.Clear();
            }
            else if (letter != separator || quoted)
            {
                cell.Append(letter);
            }
        }

        return [.. cells];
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
