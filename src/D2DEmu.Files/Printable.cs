namespace D2DEmu.Files;

/// <summary>Users' text, made safe to show.</summary>
internal static class Printable
{
    /// <summary>Writes control characters and direction overrides as escapes, so that they cannot steer a screen.</summary>
    /// <param name="kept">Control characters that stay as they are.</param>
    public static string Of(string text, string kept = "")
    {
        bool Steers(char letter) => (char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069'))
            && !kept.Contains(letter, StringComparison.Ordinal);

        return text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? string.Concat(text.Select(letter => Steers(letter) ? $"\\u{(int)letter:x4}" : letter.ToString()))
            : text;
    }
}
