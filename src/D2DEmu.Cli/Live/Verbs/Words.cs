using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>What follows a command's name, read from left to right.</summary>
/// <param name="text">The rest of the line.</param>
/// <param name="synopsis">How the command is written, for the hint.</param>
internal sealed class Words(string text, string synopsis)
{
    private string rest = text.Trim();

    public bool IsEmpty => rest.Length == 0;

    public bool HasTimeUnit => rest.EndsWith('s');

    /// <summary>A word as it must be typed.</summary>
    public static string Quote(string word) => word.Any(char.IsWhiteSpace) ? $"\"{word}\"" : word;

    /// <summary>One word, or anything in quotes.</summary>
    public string Next()
    {
        var quoted = rest is ['"' or '\'', ..];
        var end = quoted ? rest.IndexOf(rest[0], 1) : $"{rest} ".AsSpan().IndexOfAny(' ', '\t');
        if (end < (quoted ? 2 : 1))
        {
            throw Mistake(IsEmpty ? "something is missing." : "a quote is empty or not closed.");
        }

        (var word, rest) = (rest[(quoted ? 1 : 0)..end], rest[(quoted ? end + 1 : end)..].TrimStart());
        return word;
    }

    /// <summary>The last word.</summary>
    public string Last()
    {
        var word = Next();
        End();
        return word;
    }

    public void End()
    {
        if (!IsEmpty)
        {
            throw Mistake($"did not expect {TomlValue.Show(rest)}.");
        }
    }

    /// <summary><c>KEY=VALUE</c> or <c>KEY VALUE</c>.</summary>
    public (string Key, string Value) Assignment() =>
        rest.Split(['=', ' ', '\t'], 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, var value]
            && value.TrimStart('=').TrimStart() is { Length: > 0 } bare
            ? (key, bare)
            : throw Mistake("give a key and a value.");

    /// <summary>A time in ms, or in seconds if it ends in <c>s</c>.</summary>
    public double TimeMs()
    {
        var (number, inSeconds) = rest switch
        {
            [.. var digits, 'm', 's'] => (digits, false),
            [.. var digits, 's'] => (digits, true),
            _ => (rest, false),
        };

        // In binary, 1.1 s would be a little over 1100 ms, and so a TTI more.
        return decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var time) && time is >= 0 and < 1e15m
            ? (double)(inSeconds ? 1000 * time : time)
            : throw Mistake(IsEmpty ? "give a time." : $"{TomlValue.Show(rest)} is not a time such as 500 or 2.5s.");
    }

    public int Count() => int.TryParse(rest, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0
        ? Math.Min(count, Timing.Never)
        : throw Mistake($"{TomlValue.Show(rest)} is not a whole number from 1 to {Limits.Ttis}.");

    /// <summary>Points as <c>X Y</c>, <c>X,Y</c> or <c>[X, Y]</c>.</summary>
    public Point[] Points(int count)
    {
        var numbers = rest.Split([' ', '\t', ',', '[', ']', '(', ')'], StringSplitOptions.RemoveEmptyEntries)
            .SkipWhile(word => word == "to").Select(word => Overrides.ParseValue(word, default)).ToArray();
        return numbers.Length == 2 * count
            ? [.. numbers.Chunk(2).Select(pair => TomlValue.ToPoint(pair, "a position", default))]
            : throw Mistake($"give {2 * count} coordinates, in metres.");
    }

    public BadInputException Mistake(string cause) => default(Origin).Error($"{cause} Write: {synopsis}");
}
