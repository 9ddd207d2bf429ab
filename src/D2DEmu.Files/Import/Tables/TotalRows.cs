using System.Text.RegularExpressions;

namespace D2DEmu.Files;

/// <summary>Tells a spreadsheet's totals and averages from the data, which they resemble once their label is in an unused column.</summary>
internal sealed partial class TotalRows(Table table)
{
    public const string Reason = "a row of totals or averages";

    private readonly bool firstIsNumeric = table.FirstNumbers(0).Count > 0.6 * table.Layout.FirstRows.Count;
    private readonly Dictionary<(int Column, string Label), bool> rare = [];
    private (int Rows, double Times, double Values, int Filled) above;

    /// <summary>Whether the current row says what it is. A label that many rows have is the name of a series.</summary>
    public bool IsLabelled()
    {
        for (var column = 0; column < table.Layout.Header.Length && table.Options.Since120; column++)
        {
            var cell = table[column];
            if (cell is [var first, ..] && char.IsLetter(first) && cell.Length < 32
                && (Total().IsMatch(cell) || (Statistic().IsMatch(cell) && ((column == 0 && firstIsNumeric) || LacksAFirstCell())))
                && IsRare(column, cell.ToString()))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the current row's value is the sum of those above. That may be chance, so its time must be their sum too, or the row
    /// must have fewer cells. It is asked of each row in turn.
    /// </summary>
    public bool IsSum(int timeColumn, NumberColumn values)
    {
        if (!table.Options.Since120 || values.Read() is not { } value)
        {
            return false;
        }

        var time = Numerals.TryParse(table[timeColumn].ToString().Replace(',', '.'), out var plain) ? plain : double.NaN;
        var filled = above.Rows == 0 || value == above.Values ? table.Columns.Count(column => !table[column].IsEmpty) : 0;
        if (above.Rows >= 4 && value == above.Values && (filled < above.Filled || Math.Abs(time - above.Times) < 1e-3 * time))
        {
            return true;
        }

        above = (above.Rows + 1, above.Times + (double.IsNaN(time) ? 0 : time), above.Values + value,
            above.Rows == 0 ? filled : above.Filled);
        return false;
    }

    // "Average" may also grade a signal, but then its row has its number or time.
    private bool LacksAFirstCell() => firstIsNumeric && table[0].IsEmpty;

    private bool IsRare(int column, string label)
    {
        if (rare.Count < 1000 && !rare.ContainsKey((column, label)))
        {
            var wanted = table.Options.Where?.Values.Any(values => values.Contains(label)) == true;
            rare[(column, label)] = !wanted && table.FirstCells(column).Count(cell => cell == label) <= 1;
        }

        return rare.GetValueOrDefault((column, label));
    }

    [GeneratedRegex(@"^((\w+ )?(sub)?totals?|totale|totaal|sum|summe|summa|suma|soma|somme|gesamt\w*|ergebnis)( ?\(.*\)| bytes)? ?:?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Total();

    [GeneratedRegex(@"^(average|avg|mean|median|mittelwert|moyenne|min|max|count|std|stdev|sum|total)(imum|\b.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Statistic();
}
