using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>A device's position, as its location update gave it.</summary>
internal readonly record struct PositionFix(Point At, int SentTti, int HeardAt);

/// <summary>What the eNBs know of one link. A handover passes the whole context on.</summary>
internal sealed class LinkContext(Address address, double resourceDraw, int site)
{
    /// <summary>Where the link's grants go.</summary>
    public Address Address => address;

    /// <summary>Stands for the eNB's own draw under the <c>random</c> allocation.</summary>
    public double ResourceDraw => resourceDraw;

    public int Site { get; set; } = site;

    public PositionFix? Tx { get; set; }

    public PositionFix? Rx { get; set; }

    /// <summary>Whether the transmitter's reported position is in the cell.</summary>
    public bool InCell { get; set; }

    public int HeardAt { get; set; }

    /// <summary>Under a joint allocation, the link's resource in the last solution.</summary>
    public int? Resource { get; set; }

    public bool AwaitsGrant { get; set; }

    /// <summary>The newest that was heard, if any.</summary>
    public ModeRequest? ModeRequest { get; set; }

    /// <summary>Null unless this eNB relays the pair.</summary>
    public int? RelayResource { get; set; }
}

/// <summary>One cell's census and allocation. An eNB knows only what location updates told it.</summary>
internal sealed class Enb(int site, int resources, CellLayout layout)
{
    private readonly PositionFix?[] cues = new PositionFix?[resources];
    private readonly List<(int Resource, Point At)> usableCues = [];
    private readonly double areaM2 = layout.AreaM2(site);
    private Allocation rule = null!;
    private AllocationCell cell = null!;
    private CellValues configured;
    private bool counts, relays;
    private int timeoutTtis, locationTtis, solvedAt;

    public List<LinkContext> Links { get; } = [];

    public void Configure(Scenario scenario, Timing timing)
    {
        if (rule != scenario.Get(CellKeys.Allocation))
        {
            Links.ForEach(link => link.Resource = null);
        }

        (rule, configured) = (scenario.Get(CellKeys.Allocation), scenario.CellValues(resources));
        cell = new AllocationCell(layout.Surface, layout.Sites[site], resources, usableCues, scenario.AssumedBudget());
        counts = scenario.Get(SignalingKeys.Density) == DensityKnowledge.Counted;
        relays = scenario.Get(ModeKeys.Relay);
        timeoutTtis = timing.TtisIn(scenario.Get(SignalingKeys.CensusTimeoutMs));
        locationTtis = timing.TtisIn(scenario.Get(SignalingKeys.LocationPeriodMs));
    }

    /// <summary>The newest position of a resource's CUE; null before the first.</summary>
    public PositionFix? FixOfCue(int resource) => cues[resource];

    public void OnCueLocation(int resource, PositionFix fix) =>
        cues[resource] = fix.SentTti < cues[resource]?.SentTti ? cues[resource] : fix;

    /// <summary>qλ is the in-cell links heard within the timeout, over M times the cell's area.</summary>
    public Broadcast Broadcast(int now)
    {
        var heard = 0;
        foreach (var link in Links)
        {
            heard += link.InCell && now - link.HeardAt <= timeoutTtis ? 1 : 0;
        }

        return new Broadcast(now, counts ? configured with { DensityPerResource = heard / (resources * areaM2) } : configured);
    }

    /// <summary>Whether a link has been quiet for so long that its context can go.</summary>
    public bool HasGivenUpOn(LinkContext link, int now) => now - link.HeardAt > timeoutTtis + (10L * locationTtis);

    /// <summary>Null until both ends of the link and one CUE have been heard.</summary>
    public Grant? Grant(LinkContext link, int now)
    {
        if (link.Tx is not { } tx || link.Rx is null || !FindCues(now))
        {
            return null;
        }

        // A joint allocation is solved for a newcomer, and otherwise once per round of location updates.
        var isJoint = rule is JointAllocation;
        if (isJoint && (link.Resource is null || now - solvedAt >= locationTtis))
        {
            Solve(now);
        }

        var resource = isJoint ? link.Resource!.Value : rule.Choose(cell, ApplicantOf(link));
        return new Grant(now, site, resource, (float)layout.DistanceTo(site, tx.At))
        { Resources = resources, Mode = relays ? AnswerMode(link, tx.At, now) : null };
    }

    /// <summary>A pair of this cell that has asked to be relayed gets a resource, and keeps it.</summary>
    private ModeAnswer AnswerMode(LinkContext link, Point txAt, int now)
    {
        var taken = Links.Where(other => now - other.HeardAt <= timeoutTtis).Select(other => other.RelayResource);
        link.RelayResource = link is not { InCell: true, ModeRequest.IsCellular: true } ? null : link.RelayResource
            ?? new RelayLoads(resources, taken.OfType<int>())
                .Grant(resource => cues[resource] is { } cue ? layout.Surface.Distance(txAt, cue.At) : null);
        return new ModeAnswer(link.ModeRequest?.Tti ?? -1, link.RelayResource);
    }

    private static Applicant ApplicantOf(LinkContext link) => new(link.Tx!.Value.At, link.Rx!.Value.At, link.InCell, link.ResourceDraw);

    private void Solve(int now)
    {
        solvedAt = now;
        Links.ForEach(link => link.Resource = null);
        var links = Links.FindAll(link => link is { Tx: not null, Rx: not null } && now - link.HeardAt <= timeoutTtis);
        foreach (var (link, resource) in links.Zip(rule.Assign(cell, links.ConvertAll(ApplicantOf))))
        {
            link.Resource = resource;
        }
    }

    // The CUEs heard within the timeout; failing that, any that were ever heard.
    private bool FindCues(int now)
    {
        usableCues.Clear();
        foreach (var oldest in (ReadOnlySpan<int>)[now - timeoutTtis, 0])
        {
            for (var resource = 0; resource < cues.Length; resource++)
            {
                if (cues[resource] is { } cue && cue.HeardAt >= oldest)
                {
                    usableCues.Add((resource, cue.At));
                }
            }

            if (usableCues.Count > 0)
            {
                return true;
            }
        }

        return false;
    }
}
