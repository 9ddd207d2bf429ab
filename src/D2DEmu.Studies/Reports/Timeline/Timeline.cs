namespace D2DEmu.Studies;

/// <summary>
/// What a report shows of one replication beyond its statistics: frames of the map, and the histories of some links. Its size is
/// bounded, however long or large the run. <see cref="TimelineObserver"/> fills it from a run, and a replay fills it from a trace.
/// </summary>
internal sealed class Timeline
{
    public const int MostHistories = 80;

    // The rest is kept for links that form later, and is given out evenly over the run.
    private const int FirstHistories = 56;

    private readonly List<LinkHistory> histories = [];
    private readonly List<CloseUp> closeUps;
    private readonly int ttis;

    public Timeline(Scenario scenario)
    {
        Layout = new CellLayout(scenario);
        Map = new MapFrames(Layout.Sites.Aggregate((sum, site) => sum + site) * (1.0 / Layout.Sites.Count));
        (closeUps, ttis) = (CloseUp.Plan(scenario), new Timing(scenario).Ttis);
    }

    public CellLayout Layout { get; }

    public MapFrames Map { get; }

    public IReadOnlyList<LinkHistory> Histories => histories;

    /// <summary>Links that have formed, followed or not.</summary>
    public int LinksSeen { get; private set; }

    /// <summary>The last period of the PSCCH pool that had a report; null if none did.</summary>
    public PoolPeriod? Pool { get; set; }

    /// <summary>What the reader should know if the timeline is coarser than a run's own.</summary>
    public string? Caveat { get; set; }

    /// <summary>The one frame of the first drop.</summary>
    public static Timeline OfDrop(Scenario scenario, Results results)
    {
        var (timeline, world) = (new Timeline(scenario), new Network(new WorldPlan(Drop.Frozen(scenario)), scenario.DrawsOf(0)));
        world.Populate(0);
        timeline.Map.AddLast(0, results.Links.Select(MapLink.Of), CuesOf(world));
        return timeline;
    }

    public static IEnumerable<MapCue> CuesOf(Network world) =>
        world.Cues.Where(cue => cue.Present).Select(cue => new MapCue(cue.At, cue.Resource));

    public CloseUp? CloseUpAt(int tti)
    {
        foreach (var closeUp in closeUps)
        {
            if (closeUp.Holds(tti))
            {
                return closeUp;
            }
        }

        return null;
    }

    /// <summary>Chooses among the links that formed in one TTI: named ones first, then those in a cell, then the central ones.</summary>
    /// <returns>A history for each link that is followed, and null for each of the others.</returns>
    public LinkHistory?[] Follow(int tti, IReadOnlyList<MapLink> formed)
    {
        var room = FirstHistories + (int)Math.Ceiling((double)(MostHistories - FirstHistories) * tti / ttis) - histories.Count;
        var chosen = new LinkHistory?[formed.Count];
        foreach (var i in Enumerable.Range(0, formed.Count).OrderBy(i => Rank(formed[i], Map.Centre)).Take(room))
        {
            histories.Add(chosen[i] = new LinkHistory(formed[i].Name, tti));
        }

        LinksSeen += formed.Count;
        return chosen;
    }

    private static double Rank(MapLink link, Point centre)
    {
        var isNumbered = link.Name.StartsWith(PoissonLinks.Prefix, StringComparison.Ordinal) && char.IsAsciiDigit(link.Name[^1]);
        return (((isNumbered ? 2 : 0) + (link.InCell ? 0 : 1)) * 10 * Limits.CoordinateM) + centre.DistanceTo(link.Tx);
    }
}
