namespace D2DEmu.Cli;

/// <summary>Writes names beside the marks of a map, wherever a name touches no other mark or name and so cannot be mistaken.</summary>
internal sealed class MapNames(Area area)
{
    private const int LongestName = 12, CellsPerName = 16;

    // What each character cell holds: the name of its topmost mark, or null for a mark without one and for a letter.
    private readonly Dictionary<(int X, int Y), string?> taken = [];
    private readonly List<(int X, int Y, string Name, int Rank)> marks = [];

    /// <summary>Notes a mark, in the map's own columns and rows. Where there are too many, those of a lower rank get their names.</summary>
    public void Add(int x, int y, string? name, int rank)
    {
        taken[(x, y)] = name;
        marks.AddRange(name is null ? [] : [(x, y, name, rank)]);
    }

    public void Draw(Canvas canvas)
    {
        // While all can be named, their order does not follow their luck, and so no name jumps about.
        var most = area.Width * area.Height / CellsPerName;
        var shown = marks.Where(mark => taken[(mark.X, mark.Y)] == mark.Name).OrderBy(mark => mark.Rank >= 0)
            .DistinctBy(mark => mark.Name).ToList();
        foreach (var (x, y, name, _) in shown.OrderBy(mark => shown.Count > most ? mark.Rank : Math.Min(1, mark.Rank)).Take(most))
        {
            var text = Terminal.Harmless(name.Length > LongestName ? $"{name[..(LongestName - 1)]}…" : name);
            var width = Canvas.WidthOf(text);
            int? left = IsFree(x + 1, x + width + 1, y) && x + width < area.Width ? x + 1
                : IsFree(x - width - 1, x - 1, y) && x >= width ? x - width
                : null;
            for (var i = 0; left is not null && i < width; i++)
            {
                taken[(left.Value + i, y)] = null;
            }

            canvas.Write(area.Left + (left ?? 0), area.Top + y, left is null ? "" : text);
        }
    }

    private bool IsFree(int first, int last, int y) => Enumerable.Range(first, last - first + 1).All(x => !taken.ContainsKey((x, y)));
}
