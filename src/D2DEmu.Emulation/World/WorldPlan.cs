using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>What a scenario says of the world, worked out once for all replications and drops.</summary>
internal sealed class WorldPlan
{
    private const int MostLinksSummedExactly = 1000;

    private readonly ChannelModel channel;
    private readonly ChannelPlan paths;
    private readonly Lazy<int> mostListedInCell;

    /// <param name="earlier">The plan that an event replaces, if any.</param>
    public WorldPlan(Scenario scenario, WorldPlan? earlier = null)
    {
        (Scenario, Timing, Step) = (scenario, new Timing(scenario), MobilityStep.Of(scenario));
        Layout = earlier?.Layout ?? new CellLayout(scenario);
        Movement = earlier?.Movement ?? (scenario.IsGiven(MobilityFileKeys.File) ? scenario.Inputs().Movement(scenario) : null);
        Arrivals = earlier?.Arrivals ?? (Movement is not null && scenario.Parts.Links.Count == 0 ? new Arrivals(Movement) : null);
        LinkRoutes = earlier?.LinkRoutes
            ?? [.. scenario.Parts.Links.SelectMany(link => new[] { link.Tx, link.Rx }).OfType<Placement.Route>()];
        HasGainLogs = earlier?.HasGainLogs ?? scenario.Parts.Links.Any(link => link.GainLog is not null);
        mostListedInCell = earlier?.mostListedInCell ?? new Lazy<int>(() => ListedLinks.MostInOneCell(this));
        Freeway = earlier?.Freeway ?? (When.IsFreeway(scenario) ? new Freeway(scenario) : null);
        Layouts = earlier?.Layouts ?? LayoutFile.Of(scenario);
        (DensityPerM2, MaxRangeM) = (scenario.Get(LinkKeys.DensityPerM2), scenario.Get(LinkKeys.MaxRangeM));
        (LifetimeMs, ReleaseRangeM) = (scenario.Get(LinkKeys.LifetimeMs), scenario.Get(LinkKeys.ReleaseRangeM));
        CueControl = new CueControl(scenario);
        Budget = scenario.AssumedBudget();
        FixedLength = scenario.Get(LinkKeys.Distance) == LinkDistance.Fixed;
        paths = new ChannelPlan(scenario, Layout.Surface);

        var mostExact = scenario.NewScheme().NeedsExactInterference ? Limits.ExactLinks - Layout.Sites.Count : MostLinksSummedExactly;
        var sum = scenario.Get(ChannelKeys.Interference);
        IsExact = sum == InterferenceSum.Auto ? ExpectedLinks <= mostExact : sum == InterferenceSum.Exact;
        var (dopplerHz, fading) = (scenario.Get(ChannelKeys.DopplerHz), scenario.Get(ChannelKeys.Fading));
        channel = new ChannelModel
        {
            Propagation = paths.D2D(default),
            Fading = fading,
            FadingPerResource = scenario.Get(ChannelKeys.FadingPerResource) && fading != FadingKind.None,
            DopplerCyclesPerTti = fading != FadingKind.Clarke ? 0 : double.IsNaN(dopplerHz) ? null : dopplerHz * Timing.TtiMs / 1000,
            NoiseMw = scenario.NoiseMw(),
            EnbNoiseMw = scenario.IsGiven(ChannelKeys.EnbNoiseFigureDb) ? scenario.EnbNoiseMw() : null,
            EstimationError = scenario.Get(ChannelKeys.EstimationError),
            Reach = IsExact ? null : paths.Reach(),

            // Most of a file's devices may be far from the cell, or never pair up.
            ExactUpToLinks = sum == InterferenceSum.Auto && Arrivals is not null ? mostExact : 0,
        };
    }

    public Scenario Scenario { get; }

    public Timing Timing { get; }

    public CellLayout Layout { get; }

    public IMovement? Movement { get; }

    /// <summary>Null unless the file's devices pair up by themselves.</summary>
    public Arrivals? Arrivals { get; }

    public Freeway? Freeway { get; }

    public LayoutFile? Layouts { get; }

    public MobilityStep Step { get; }

    public double DensityPerM2 { get; }

    public double MaxRangeM { get; }

    public double ReleaseRangeM { get; }

    public double LifetimeMs { get; }

    public CueControl CueControl { get; }

    public AssumedBudget Budget { get; }

    public bool FixedLength { get; }

    /// <summary>Whether every interferer is summed with its own gain and fading.</summary>
    public bool IsExact { get; }

    public Reach? Reach => channel.Reach;

    /// <summary>Links at one time, the guard ring's included: the mean of the random ones, and the most that others can be.</summary>
    public double ExpectedLinks => (DensityPerM2 * Layout.Field.AreaM2)
        + Scenario.Parts.Links.Count + (Arrivals?.MostAtOnce / 2 ?? 0) + (Layouts?.Largest.Links.Count ?? 0);

    /// <summary>The links of the list, the mobility file or a layout that start in the cell which has most of them.</summary>
    public int MostListedInCell => mostListedInCell.Value;

    /// <summary>The routes of listed links, found once and not again after each event.</summary>
    public IReadOnlyList<Placement.Route> LinkRoutes { get; }

    public bool HasGainLogs { get; }

    public ChannelModel ChannelModel(Draws draws) => channel with { Propagation = paths.D2D(draws), EnbPropagation = paths.Enb(draws) };

    public bool HasChannelOf(WorldPlan other) =>
        paths.HasPathsOf(other.paths) && channel == other.channel with { Propagation = channel.Propagation };
}
