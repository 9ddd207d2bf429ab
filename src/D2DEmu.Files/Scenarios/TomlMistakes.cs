using Tomlyn;

namespace D2DEmu.Files;

/// <summary>Words a syntax error for someone who has not read the TOML specification.</summary>
internal static class TomlMistakes
{
    public static string Explain(TomlException error, string text, int lineNumber)
    {
        var line = text.Split('\n', lineNumber + 1).ElementAtOrDefault(lineNumber - 1)?.Trim() ?? "";
        var shown = line.Length > 80 ? line[..80] + "…" : line;
        var cause = Likely(line) ?? Reason(error);
        return shown.Length > 0 ? $"cannot read `{shown}` as TOML. {cause}" : $"this is not valid TOML. {cause}";
    }

    private static string? Likely(string line)
    {
        var code = line.Split('#')[0].Trim();
        var value = code.Split('=', 2) is [_, var right] ? right.Trim() : null;
        return value switch
        {
            _ when line.Contains(TomlText.Unreadable, StringComparison.Ordinal) => "A character in it is damaged; type it again.",
            _ when code.AsSpan().ContainsAny("“”‘’„") => "Use straight quotes (\").",
            _ when code.AsSpan().ContainsAny("−–") => "Use a plain minus sign (-).",
            _ when code.AsSpan().ContainsAny("\u00a0\u202f\u200b") => "It holds a non-breaking or invisible space; type a plain one.",
            null => code.Contains(':', StringComparison.Ordinal) ? "Write key = value, with an equals sign." : null,
            "" => "The value is missing.",
            ['"', ..] when value.Contains('\\', StringComparison.Ordinal) => "Write a path with / or in 'single quotes'.",
            ['.', ..] or ['-', '.', ..] or [>= '0' and <= '9', .., '.'] => "A decimal point needs a digit on each side, as in 0.5.",
            [(>= '0' and <= '9') or '-', ..] when value.Contains(',', StringComparison.Ordinal) =>
                "Write a number with a decimal point and no commas, and a list in [brackets].",
            [(>= '0' and <= '9') or '-', .., (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or '%'] =>
                "A number stands without its unit, which is in the key's name.",
            _ when value.ToLowerInvariant() is "true" or "false" or "inf" && value.Any(char.IsUpper) => "Write it in lower case.",
            [var first, ..] when char.IsLetter(first) && value is not ("true" or "false" or "inf") =>
                $"Text needs quotes: {TomlValue.Show(value)}.",
            _ => null,
        };
    }

    // Tomlyn puts "(line,column) : error : " before its reason.
    private static string Reason(TomlException error)
    {
        var reason = error.Message.Split('\n')[0].Split(" : error : ", 2)[^1].Trim();
        return reason.Length > 200 ? reason[..200] + "…" : reason;
    }
}
