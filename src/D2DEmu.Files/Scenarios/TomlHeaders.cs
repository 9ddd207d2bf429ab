namespace D2DEmu.Files;

/// <summary>Refuses a table header that stands twice, as TOML demands. Tomlyn's parse events do not show it.</summary>
internal static class TomlHeaders
{
    /// <param name="text">TOML that has been parsed.</param>
    /// <param name="quoted">The offsets at which lines begin inside a multi-line string.</param>
    public static void RefuseRepeats(string text, HashSet<int> quoted, Origin source)
    {
        var (lines, number) = (new Dictionary<string, int>(), 0);
        foreach (var range in text.AsSpan().Split('\n'))
        {
            number++;
            var line = text.AsSpan(range).TrimStart();
            if (line is not ['[', ..] || quoted.Contains(range.Start.Value) || NameIn(line) is not { } name)
            {
                continue;
            }

            if (line[1] == '[')
            {
                // A new member of a list has tables of its own.
                foreach (var inner in lines.Keys.Where(known => known.StartsWith(name + '.', StringComparison.Ordinal)).ToList())
                {
                    lines.Remove(inner);
                }
            }
            else if (!lines.TryAdd(name, number))
            {
                throw (source with { Line = number })
                    .Error($"[{name}] stands twice, here and on line {lines[name]}. Put its keys under one header.");
            }
        }
    }

    // Null for a line of a list, such as a waypoint.
    private static string? NameIn(ReadOnlySpan<char> line)
    {
        var inside = line.TrimStart('[');
        var name = inside.IndexOf(']') is > 0 and var end ? string.Concat(inside[..end].ToString().Split([' ', '\t', '"', '\''])) : "";
        var isKey = name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_');
        return isKey && name is [var first, ..] && char.IsAsciiLetter(first) ? name : null;
    }
}
