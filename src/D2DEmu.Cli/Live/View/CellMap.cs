namespace D2DEmu.Cli;

/// <summary>
/// The cells from above, north up. A character is taken to be twice as high as wide, and borders are drawn in Braille dots.
/// </summary>
internal sealed class CellMap
{
    public static readonly (string Glyph, Ink Ink, string Meaning)
        Covered = ("●", Ink.Green, "covered"), Uncovered = ("×", Ink.Red, "under target"), Silent = ("○", Ink.Yellow, "silent"),
        Cue = ("◆", Ink.Magenta, "CUE"), Enb = ("▲", Ink.Cyan, "eNB"), Watched = ("@", Ink.Bold, "watched"),
        Relayed = ("▽", Ink.Cyan, "relayed");

    private const int Outside = -1, MostWays = 4;

    // The bit of each dot in a Braille character, row by row.
    private static readonly int[] DotBits = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

    private readonly Point centre;
    private readonly double dotM;
    private readonly string[] borders;

    public CellMap(CellLayout layout, double radiusM, Area area)
    {
        var (west, east) = (layout.Sites.Min(site => site.X), layout.Sites.Max(site => site.X));
        var (south, north) = (layout.Sites.Min(site => site.Y), layout.Sites.Max(site => site.Y));
        (Area, centre) = (area, new Point(west + east, south + north) * 0.5);
        dotM = Math.Max((east - west + (2 * radiusM)) / ((2 * area.Width) - 1), (north - south + (2 * radiusM)) / ((4 * area.Height) - 1));
        borders = Borders(layout, betweenCells: radiusM > 6 * dotM);
    }

    public Area Area { get; }

    public void Draw(Canvas canvas, Snapshot now)
    {
        for (var y = 0; y < borders.Length; y++)
        {
            canvas.Write(Area.Left, Area.Top + y, borders[y], Ink.Dim);
        }

        // With many, their ways would hide everything else.
        var relayed = now.Links.Where(link => link.Enb is not null).ToList();
        foreach (var link in relayed.Where(link => link.IsWatched || relayed.Count <= MostWays))
        {
            for (var step = 0; step < Area.Width; step++)
            {
                Put(canvas, link.At.Toward(link.Enb!.Value, (double)step / Area.Width), Relayed with { Glyph = "·" });
                Put(canvas, link.RxAt.Toward(link.Enb.Value, (double)step / Area.Width), Relayed with { Glyph = "·" });
            }
        }

        var names = new MapNames(Area);
        foreach (var link in now.Links.Where(link => link.InCell))
        {
            var sends = !now.IsPoolTti && link.State is LinkState.Active or LinkState.Maintaining;
            var look = link.Enb is not null ? Relayed : !sends ? Silent : link.IsCovered ? Covered : Uncovered;
            Mark(link.At, look, link.Label, link.Label == link.Name ? 0 : look == Uncovered ? 1 : 3);
        }

        // Many cells' worth of these would hide every link.
        var few = 10 * (now.Cues.Count + now.Layout.Sites.Count) < Area.Width * Area.Height;
        foreach (var (name, at) in few ? now.Cues : [])
        {
            Mark(at, Cue, name, 2);
        }

        foreach (var site in 20 * now.Layout.Sites.Count < Area.Width * Area.Height ? now.Layout.Sites : [])
        {
            Mark(site, Enb, null, 0);
        }

        foreach (var link in now.Links.Where(link => link.IsWatched))
        {
            Mark(link.At, Watched, link.Name, -1);
        }

        names.Draw(canvas);

        void Mark(Point at, (string Glyph, Ink Ink, string Meaning) look, string? name, int rank)
        {
            if (Put(canvas, at, look) is var (x, y))
            {
                names.Add(x, y, name, rank);
            }
        }
    }

    /// <returns>The map's column and row; null for a place beyond the map.</returns>
    private (int X, int Y)? Put(Canvas canvas, Point at, (string Glyph, Ink Ink, string Meaning) look)
    {
        var (x, y) = ((Area.Width + ((at.X - centre.X) / dotM)) / 2, ((2 * Area.Height) - ((at.Y - centre.Y) / dotM)) / 4);
        if (x < 0 || x >= Area.Width || y < 0 || y >= Area.Height)
        {
            return null;
        }

        canvas.Write(Area.Left + (int)x, Area.Top + (int)y, look.Glyph, look.Ink);
        return ((int)x, (int)y);
    }

    private string[] Borders(CellLayout layout, bool betweenCells)
    {
        int SiteAt(int x, int y)
        {
            var point = centre + (new Point(x + 0.5 - Area.Width, (2 * Area.Height) - y - 0.5) * dotM);
            var inside = layout.Wrap(point).DistanceTo(point) < dotM && layout.Locate(point).InCell;
            return !inside ? Outside : betweenCells ? layout.Locate(point).Site : 0;
        }

        // A border between two cells is drawn by the one with the higher number, and so only once.
        bool IsBorder(int x, int y) => SiteAt(x, y) is not Outside and var site
            && (SiteAt(x - 1, y) < site || SiteAt(x + 1, y) < site || SiteAt(x, y - 1) < site || SiteAt(x, y + 1) < site);

        char Character(int column, int row) =>
            DotBits.Where((_, dot) => IsBorder((2 * column) + (dot % 2), (4 * row) + (dot / 2))).Sum() is > 0 and var dots
                ? (char)(0x2800 + dots)
                : ' ';

        return [.. Enumerable.Range(0, Area.Height)
            .Select(row => string.Concat(Enumerable.Range(0, Area.Width).Select(x => Character(x, row))))];
    }
}
