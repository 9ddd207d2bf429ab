using D2DEmu.Emulation;

namespace D2DEmu.Files;

/// <summary>The part of a report that shows footage: the map, and beside it one link at a time.</summary>
internal sealed class MapSection(Scenario scenario, Footage footage, bool isTimed)
{
    /// <param name="page">The report.</param>
    /// <param name="eventsMs">Marked in the link's charts.</param>
    /// <param name="keep">Is given the map's picture.</param>
    public void AddTo(HtmlPage page, IEnumerable<ChartEvent> eventsMs, Action<string> keep)
    {
        var (map, timing, last) = (new MapSvg(scenario, footage.Layout, footage.Reel), new Timing(scenario), footage.Reel.Frames[^1]);
        var title = isTimed ? $"The first replication at {Plain.Show(timing.MsAt(last.Tti))} ms" : "The first drop";
        var svg = map.Devices(title, last, (int)scenario.Get(CellKeys.Cues));
        keep(svg);
        page.Heading(isTimed ? "The first replication, link by link" : title);
        if (footage.Caveat is { } caveat)
        {
            page.Paragraph(caveat);
        }

        page.Markup(PageFiles.Read("footage.html").Replace("{subset}", Subset(), StringComparison.Ordinal)
            .Replace("{followed}", Followed(), StringComparison.Ordinal).Replace("{map}", svg, StringComparison.Ordinal));
        page.Markup($"<script type=\"application/json\" id=\"footage\">{FootageJson.Write(footage, map, timing, eventsMs)}</script>");
        page.Script(string.Concat(Array.ConvertAll(["footage.js", "link.js", "map.js"], PageFiles.Read)));
    }

    private string Subset() => double.IsFinite(footage.Reel.ReachM)
        ? $"Only what lies within about {Plain.Show(Math.Round(footage.Reel.ReachM))} m of the centre is drawn, "
            + $"{Wording.Count(MapReel.MostLinksPerFrame, "link")} at most."
        : "";

    private string Followed() => footage.Histories.Count < footage.LinksSeen
        ? $"{footage.Histories.Count} of {Wording.Count(footage.LinksSeen, "link")} were followed: "
            + "named ones first, then those nearest the centre."
        : "";
}
