namespace D2DEmu.Cli;

/// <summary>Aligned columns of plain text, the same on a screen and in a pipe.</summary>
/// <param name="alignment">A letter per column: <c>l</c> for left, <c>r</c> for right.</param>
internal sealed class TextTable(string alignment)
{
    private readonly List<string[]> rows = [];

    /// <summary>A row may be short; an empty one is a blank line.</summary>
    public TextTable Row(params IEnumerable<string> cells)
    {
        rows.Add([.. cells.Select(Terminal.Harmless)]);
        return this;
    }

    public void WriteTo(TextWriter output)
    {
        var widths = new int[alignment.Length];
        foreach (var row in rows)
        {
            for (var column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        foreach (var row in rows)
        {
            var cells =
                row.Select((cell, column) => alignment[column] == 'r' ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            output.Write($"{string.Join("  ", cells).TrimEnd()}\n");
        }
    }
}
