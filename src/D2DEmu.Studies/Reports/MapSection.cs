namespace D2DEmu.Studies;

/// <summary>The part of a report that shows timeline: the map, and beside it one link at a time.</summary>
internal sealed class MapSection(Scenario scenario, Timeline timeline, bool isTimed)
{
    /// <param name="eventsMs">Marked in the link's charts.</param>
    /// <param name="keep">Is given the map's picture.</param>
    public void AddTo(HtmlPage page, IEnumerable<ChartEvent> eventsMs, Action<string> keep)
    {
        var (map, timing, last) = (new MapSvg(scenario, timeline.Layout, timeline.Map), new Timing(scenario), timeline.Map.Frames[^1]);
        var title = isTimed ? $"The first replication at {TomlValue.Show(timing.MsAt(last.Tti))} ms" : "The first drop";
        var svg = map.Devices(title, last, (int)scenario.Get(CellKeys.Cues));
        keep(svg);
        page.Heading(isTimed ? "The first replication, link by link" : title);
        if (scenario.Get(ModeKeys.Relay))
        {
            page.Paragraph("A dashed line is the way of a relayed pair through its eNB.");
        }

        if (timeline.Caveat is { } caveat)
        {
            page.Paragraph(caveat);
        }

        page.Markup(PageFiles.Read("timeline.html").Replace("{subset}", Subset(), StringComparison.Ordinal)
            .Replace("{followed}", Followed(), StringComparison.Ordinal).Replace("{map}", svg, StringComparison.Ordinal));
        page.Markup($"<script type=\"application/json\" id=\"timeline\">{TimelineJson.Write(timeline, map, timing, eventsMs)}</script>");
        page.Script(string.Concat(Array.ConvertAll(["timeline.js", "link.js", "map.js"], PageFiles.Read)));
    }

    private string Subset() => double.IsFinite(timeline.Map.ReachM)
        ? $"Only what lies within about {TomlValue.Show(Math.Round(timeline.Map.ReachM))} m of the centre is drawn, "
            + $"{Wording.Count(MapFrames.MostLinksPerFrame, "link")} at most."
        : "";

    private string Followed() => timeline.Histories.Count < timeline.LinksSeen
        ? $"{timeline.Histories.Count} of {Wording.Count(timeline.LinksSeen, "link")} were followed: "
            + "named ones first, then those nearest the centre."
        : "";
}
