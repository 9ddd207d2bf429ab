namespace D2DEmu.Cli;

/// <summary>The line being typed, with the usual editing keys and the lines typed before.</summary>
internal sealed class Prompt
{
    private readonly List<string> history = [];
    private int recalled;
    private string draft = "";

    public string Text { get; private set; } = "";

    public int Cursor { get; private set; }

    /// <summary>Hands the line over, and starts an empty one.</summary>
    public string Submit()
    {
        var line = Text;
        if (line.Trim().Length > 0 && history.LastOrDefault() != line)
        {
            history.Add(line);
        }

        (recalled, Text, Cursor) = (history.Count, "", 0);
        return line;
    }

    public void Press(ConsoleKeyInfo key)
    {
        switch (key.Key, key.KeyChar)
        {
            case (ConsoleKey.UpArrow, _):
                Recall(recalled - 1);
                break;
            case (ConsoleKey.DownArrow, _):
                Recall(recalled + 1);
                break;
            case (ConsoleKey.LeftArrow or ConsoleKey.RightArrow, _):
                Cursor = Math.Clamp(Cursor + (key.Key == ConsoleKey.LeftArrow ? -1 : 1), 0, Text.Length);
                break;
            case (ConsoleKey.Home, _) or (_, '\u0001'):
                Cursor = 0;
                break;
            case (ConsoleKey.End, _) or (_, '\u0005'):
                Cursor = Text.Length;
                break;
            case (ConsoleKey.Backspace, _):
                Replace(Math.Max(0, Cursor - 1), Cursor, "");
                break;
            case (ConsoleKey.Delete, _):
                Replace(Cursor, Math.Min(Text.Length, Cursor + 1), "");
                break;
            case (ConsoleKey.Escape, _) or (_, '\u0015'):
                Replace(0, Text.Length, "");
                break;
            case (_, '\u0017'):
                Replace(Text[..Cursor].TrimEnd().LastIndexOf(' ') + 1, Cursor, "");
                break;
            case (_, var letter) when !char.IsControl(letter) && Text.Length < Interpreter.LongestLine:
                Replace(Cursor, Cursor, letter.ToString());
                break;
        }
    }

    /// <summary>Extends the word before the cursor as far as all that fit it agree.</summary>
    /// <param name="candidatesAfter">Given the line up to that word, what the word may be.</param>
    /// <returns>Those that fit.</returns>
    public List<string> Complete(Func<string, IEnumerable<string>> candidatesAfter)
    {
        var start = Text[..Cursor].LastIndexOfAny([' ', '=']) + 1;
        var word = Text[start..Cursor];
        var fitting = candidatesAfter(Text[..start]).Where(other => other.StartsWith(word, StringComparison.Ordinal)).Distinct().ToList();
        if (fitting.Count > 0)
        {
            var shared = fitting.Aggregate((one, other) => one[..one.AsSpan().CommonPrefixLength(other)]);
            Replace(start, Cursor, fitting.Count == 1 && shared is not [.., '=' or '.'] ? $"{shared} " : shared);
        }

        return fitting;
    }

    private void Replace(int from, int to, string text) => (Text, Cursor) = (Text[..from] + text + Text[to..], from + text.Length);

    private void Recall(int index)
    {
        draft = recalled == history.Count ? Text : draft;
        recalled = Math.Clamp(index, 0, history.Count);
        Replace(0, Text.Length, recalled < history.Count ? history[recalled] : draft);
    }
}
