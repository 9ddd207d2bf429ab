namespace D2DEmu.Cli;

/// <summary>The latest lines about a run. Any thread may add and read.</summary>
internal sealed class Journal
{
    private const int Longest = 10_000;

    private readonly List<string> lines = [];
    private readonly Lock gate = new();

    public void Add(double timeMs, string text) => Add(FormattableString.Invariant($"[{timeMs} ms] {text}"));

    public void Add(string line)
    {
        lock (gate)
        {
            if (lines.Count == 2 * Longest)
            {
                lines.RemoveRange(0, Longest);
            }

            lines.Add(Terminal.Harmless(line));
        }
    }

    public List<string> Last(int count)
    {
        lock (gate)
        {
            return lines[Math.Max(0, lines.Count - count)..];
        }
    }

    /// <summary>Writes the lines and forgets them.</summary>
    /// <returns>Whether there were any.</returns>
    public bool MoveTo(TextWriter output)
    {
        lock (gate)
        {
            foreach (var line in lines)
            {
                output.Write($"{line}\n");
            }

            var any = lines.Count > 0;
            lines.Clear();
            return any;
        }
    }
}
