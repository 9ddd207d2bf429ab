using System.Globalization;
using System.Text;

namespace D2DEmu.Files;

/// <summary>Writes <see cref="TomlValue"/> values as TOML that reads back to the same bits.</summary>
internal static class TomlText
{
    /// <summary>What a decoder leaves for bytes that it cannot read. Tomlyn takes it only as an escape.</summary>
    public const char Unreadable = '\uFFFD';

    public static string Of(object toml) => toml switch
    {
        string text => Quote(text),
        double number when double.IsFinite(number) => Number(number),
        IReadOnlyDictionary<string, object> { Count: 0 } => "{}",
        IReadOnlyDictionary<string, object> table => $"{{ {string.Join(", ", table.Select(entry => Pair(entry.Key, entry.Value)))} }}",
        IReadOnlyList<object> list => $"[{string.Join(", ", list.Select(Of))}]",
        _ => TomlValue.Show(toml),
    };

    public static string Pair(string key, object toml) => $"{(IsBare(key) ? key : Quote(key))} = {Of(toml)}";

    private static bool IsBare(string key) =>
        key.Length > 0 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-');

    private static string Number(double number) => number switch
    {
        // As an integer it would lose its sign.
        0 when double.IsNegative(number) => "-0.0",
        _ => number.ToString("R", CultureInfo.InvariantCulture).Replace("E-0", "E-", StringComparison.Ordinal).Replace('E', 'e'),
    };

    private static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var letter in text)
        {
            _ = letter is '"' or '\\' ? quoted.Append('\\').Append(letter)
                : char.IsControl(letter) || letter == Unreadable ? quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:X4}")
                : quoted.Append(letter);
        }

        return quoted.Append('"').ToString();
    }
}
