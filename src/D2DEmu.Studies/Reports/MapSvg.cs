using static D2DEmu.Studies.SvgCanvas;

namespace D2DEmu.Studies;

/// <summary>
/// Draws the cells from above, north up: with the devices of one frame, or shaded by a metric. map.js redraws the devices.
/// </summary>
internal sealed class MapSvg
{
    private const int Size = 480;
    private const int LegendRowHeight = 20;

    private readonly CellLayout layout;
    private readonly double radiusM, guardM;
    private readonly Point middle;
    private readonly bool relays;

    /// <param name="map">Every device in it will be in view. Without it, just the cells are.</param>
    public MapSvg(Scenario scenario, CellLayout layout, MapFrames? map)
    {
        (this.layout, radiusM, guardM) = (layout, scenario.Get(CellKeys.RadiusM), scenario.Get(CellKeys.GuardM));
        relays = scenario.Get(ModeKeys.Relay);
        var frames = map?.Frames ?? [];
        var corner = new Point(radiusM, radiusM);
        var (least, most) = (new Point(double.MaxValue, double.MaxValue), new Point(double.MinValue, double.MinValue));
        foreach (var site in map?.ReachM < double.PositiveInfinity ? [] : layout.Sites)
        {
            Include(site - corner);
            Include(site + corner);
        }

        foreach (var link in frames.SelectMany(frame => frame.Links))
        {
            Include(link.Tx);
            Include(link.Rx);
        }

        foreach (var cue in frames.SelectMany(frame => frame.Cues))
        {
            Include(cue.At);
        }

        (middle, PixelsPerM) = (least.Toward(most, 0.5), (Size - 24) / Math.Max(1, Math.Max(most.X - least.X, most.Y - least.Y)));
        Marks = new MapMarks(Math.Clamp(50 / Math.Sqrt(frames.Select(frame => frame.Links.Count).DefaultIfEmpty().Max() + 1), 2, 4));

        void Include(Point at) => (least, most) =
            (new Point(Math.Min(least.X, at.X), Math.Min(least.Y, at.Y)), new Point(Math.Max(most.X, at.X), Math.Max(most.Y, at.Y)));
    }

    public double PixelsPerM { get; }

    public MapMarks Marks { get; }

    public Point PixelOf(Point at) => new((Size / 2) + ((at.X - middle.X) * PixelsPerM), (Size / 2) - ((at.Y - middle.Y) * PixelsPerM));

    /// <summary>Where the eNB stands through which a pair's data goes; null unless the pair is relayed.</summary>
    public Point? RelayOf(in MapLink link) => relays && link is { State: LinkState.Cellular, InCell: true } && link.Site < layout.Sites.Count
        ? link.Tx + layout.Surface.Shortest(layout.Sites[link.Site] - link.Tx)
        : null;

    public string Devices(string title, MapFrame frame, int resources)
    {
        var svg = new List<string>();
        var sites = layout.Sites.Where(site => PixelOf(site).DistanceTo(PixelOf(middle)) < Size + (radiusM * PixelsPerM)).ToList();
        if (sites.Count == 1 && guardM > 0)
        {
            svg.Add($"{Circle(sites[0], radiusM + guardM)} fill=\"none\" stroke=\"#c3cad2\" stroke-dasharray=\"4 4\"/>\n");
        }

        sites.ForEach(site => svg.Add($"{Cell(site)} fill=\"#dfe8f1\" fill-opacity=\"0.4\" stroke=\"#9aa5b1\"/>\n"));
        sites.ForEach(site => svg.Add(Mark(Marks.Enb, PixelOf(site), "#1b1f24")));
        svg.Add("<g class=\"devices\">\n");
        foreach (var link in frame.Links)
        {
            var (tx, rx, colour) = (PixelOf(link.Tx), PixelOf(link.Rx), MapMarks.ColourOf(link.Resource));
            var way = RelayOf(link) is { } enb ? $"L{Xy(PixelOf(enb))}L{Xy(rx)}\" fill=\"none\" stroke-dasharray=\"3 3" : $"L{Xy(rx)}";
            svg.Add($"<g opacity=\"{(link.InCell ? "1" : "0.4")}\"><path d=\"M{Xy(tx)}{way}\" stroke=\"{colour}\"/>"
                + $"{Mark(Marks.All[MapMarks.IndexOf(link)], tx, colour)}</g>");
        }

        svg.AddRange([.. frame.Cues.Select(cue => Mark(Marks.Cue, PixelOf(cue.At), MapMarks.ColourOf(cue.Resource))), "</g>\n"]);
        var key = new MapMarks(4).All;
        var colours = Enumerable.Range(0, Math.Min(resources, MapMarks.Colours.Count - 1))
            .Select(resource =>
                (key[0] with { Label = $"resource {resource}{(resource + MapMarks.Colours.Count - 1 < resources ? ", …" : "")}" },
                MapMarks.ColourOf(resource)));
        return Document(title, svg,
            [.. key.Select(mark => (mark, "#1b1f24")), (key[0] with { Label = "no resource" }, MapMarks.ColourOf(-1)), .. colours]);
    }

    /// <summary>Each cell in a shade between the least and the greatest value; white where it is undefined.</summary>
    public string Shaded(string title, IReadOnlyList<double?> shares)
    {
        var svg = new List<string>();
        var (least, most) = (shares.Min() ?? 0, shares.Max() ?? 1);
        var labelled = radiusM * PixelsPerM >= 22;
        for (var site = 0; site < shares.Count; site++)
        {
            var fill = shares[site] is { } share ? Shade(most > least ? (share - least) / (most - least) : 0.5) : "#ffffff";
            svg.Add($"{Cell(layout.Sites[site])} fill=\"{fill}\" fill-opacity=\"0.9\" stroke=\"#9aa5b1\" stroke-width=\"0.5\">"
                + $"<title>cell {site}: {Wording.Share(shares[site])}</title></{(layout.IsHexagonal ? "polygon" : "circle")}>\n");
        }

        for (var site = 0; labelled && site < shares.Count; site++)
        {
            svg.Add(Text(PixelOf(layout.Sites[site]) + new Point(0, 5), $"{site}", "middle"));
        }

        var swatch = new MapMarks(5).Cue;
        return Document(title, svg, [.. Enumerable.Range(0, most > least ? 4 : 1).Select(step =>
            (swatch with { Label = Wording.Share(least + ((most - least) * step / 3)) }, Shade(most > least ? step / 3.0 : 0.5)))]);
    }

    // The palest shade must not pass for white, which stands for no transmission.
    private static string Shade(double level) =>
        $"#{(int)double.Lerp(0xcf, 0x2b, level):x2}{(int)double.Lerp(0xe3, 0x8c, level):x2}{(int)double.Lerp(0xf3, 0xc9, level):x2}";

    private static string Xy(Point pixel) => $"{Px(pixel.X)} {Px(pixel.Y)}";

    private static string Mark(MapMark mark, Point pixel, string colour) =>
        $"<path class=\"mark\" d=\"M{Xy(pixel)}{mark.Path}\" fill=\"{(mark.IsFilled ? colour : "#fff")}\" stroke=\"{colour}\"/>\n";

    private static string Text(Point pixel, string text, string anchor = "start") =>
        $"<text x=\"{Px(pixel.X)}\" y=\"{Px(pixel.Y)}\" text-anchor=\"{anchor}\">{HtmlPage.Escape(text)}</text>\n";

    private string Circle(Point centre, double metres) =>
        $"<circle cx=\"{Px(PixelOf(centre).X)}\" cy=\"{Px(PixelOf(centre).Y)}\" r=\"{Px(metres * PixelsPerM)}\"";

    /// <summary>An element's opening, without its end.</summary>
    private string Cell(Point site) => layout.IsHexagonal
        ? "<polygon points=\""
            + string.Join(' ', Enumerable.Range(0, 6).Select(k => Xy(PixelOf(site + (Point.Heading(0.25 + (k / 6.0)) * radiusM))))) + "\""
        : Circle(site, radiusM);

    private string Document(string title, List<string> ground, IReadOnlyList<(MapMark Mark, string Colour)> legend)
    {
        var widest = Size / 5 / PixelsPerM;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(widest)));
        var barM = decade * (widest >= 5 * decade ? 5 : widest >= 2 * decade ? 2 : 1);
        var height = Size + 30 + (LegendRowHeight * ((legend.Count + 3) / 4));
        var keys = legend.Select((entry, i) => (entry, At: new Point(10 + (i % 4 * 118), Size + 36 + (i / 4 * LegendRowHeight))))
            .Select(key => Mark(key.entry.Mark, key.At, key.entry.Colour) + Text(key.At + new Point(11, 4.5), key.entry.Mark.Label));
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Size}" height="{height}" viewBox="0 0 {Size} {height}" role="img"
             font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="13" stroke-width="1.3" stroke-linejoin="round">
            <title>{HtmlPage.Escape(title)}</title>
            <rect width="{Size}" height="{height}" fill="#fff"/>
            <svg class="ground" width="{Size}" height="{Size}" viewBox="0 0 {Size} {Size}">
            {string.Concat(ground)}</svg>
            <g class="scale" data-metres="{TomlValue.Show(barM)}"><path d="M4 {Size + 8}v5h{Px(barM * PixelsPerM)}v-5"
              fill="none" stroke="#1b1f24"/>
            {Text(new Point(10 + (barM * PixelsPerM), Size + 15), $"{TomlValue.Show(barM)} m")}</g>
            {string.Concat(keys)}</svg>

            """.ReplaceLineEndings("\n");
    }
}
