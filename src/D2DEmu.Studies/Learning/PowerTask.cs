namespace D2DEmu.Studies;

/// <summary>What an agent is paid for.</summary>
internal enum RewardKind
{
    SumRate,

    /// <summary>As the metric, it also counts the CUEs and relayed pairs.</summary>
    TotalRate,
    Success,

    /// <summary>In Mb/s, which is of a size that learners can work with.</summary>
    Goodput,
    Efficiency,

    /// <summary>Nothing but the CUEs' penalty: the caller works out the rest from each step's <see cref="StepOutcome"/>.</summary>
    Own,
}

/// <summary>The options of a learning environment, under the names that Python gives them.</summary>
/// <param name="DecisionMs">The length of a step; null for one TTI.</param>
/// <param name="Rows">Links that the agent has room for; null for those that the scenario starts with.</param>
/// <param name="ChooseResource">Whether an action also holds each link's resource.</param>
/// <param name="Reward">What a step earns.</param>
/// <param name="CuePenalty">What it loses for each CUE below its target.</param>
/// <param name="OutcomeGains">Whether a step's outcome has the gain matrix.</param>
/// <param name="Sensing">Whether a row has the interference and the own gain on every resource.</param>
/// <param name="Neighbours">Of how many of the strongest interferers it has the received power.</param>
internal sealed record TaskOptions(
    double? DecisionMs, int? Rows, bool ChooseResource, RewardKind Reward, double CuePenalty,
    bool OutcomeGains = false, bool Sensing = false, int Neighbours = 0)
{
    public SurveyNeeds? Survey => SurveyNeeds.Of(Sensing, Neighbours);
}

/// <summary>A scenario as a task for a learning agent, which picks the powers of the cell's links. It is checked, and never changes.</summary>
internal sealed class PowerTask : AgentRules
{
    private const long DefaultLinks = 20;

    /// <param name="file">The scenario as read. A density in it gives way to a count, so that every episode has the same links.</param>
    /// <param name="changes">The user's settings, which have the last word.</param>
    public PowerTask(Scenario file, IReadOnlyList<Assignment> changes, TaskOptions options)
        : this(Checked(file.WithSurvey(options.Survey), changes), options)
    {
    }

    private PowerTask((Scenario Scenario, IReadOnlyList<Warning> Warnings) task, TaskOptions options)
        : base(new WorldPlan(task.Scenario), options)
    {
        Warnings = task.Warnings;
        Rows = CheckRows(options.Rows ?? RowsNeeded());
        if (options.Reward == RewardKind.Goodput && !Scenario.HasPackets())
        {
            throw new Origin("reward").Error("there is no goodput without packets. Set packets.traffic, to \"full-buffer\" for one.");
        }
    }

    public IReadOnlyList<Warning> Warnings { get; }

    public int Rows { get; }

    /// <summary>A place for each resource's CUE in each cell.</summary>
    public int Cues => Resources * Plan.Layout.Sites.Count;

    public int Pairs => Rows + Cues;

    public int ActionSize => ActionWidth * Rows;

    /// <summary>A CUE's place among the <see cref="Cues"/>.</summary>
    public int PlaceOf(Cue cue) => (cue.Site * Resources) + cue.Resource;

    public WorldPlan PlanFor(long seed) => new(Scenario.With(Settings.Assign(RunKeys.Seed.Key, seed, new Origin("seed"))), Plan);

    private static int CheckRows(int rows) => rows is >= 1 and <= Limits.Links
        ? rows
        : throw new Origin("rows").Error($"an environment has from 1 to {Limits.Links} links, and this one would have {rows}.");

    private static (Scenario, IReadOnlyList<Warning>) Checked(Scenario file, IReadOnlyList<Assignment> changes)
    {
        var asked = file.With(changes);
        var hasOwnLinks = asked.IsGiven(LinkKeys.Count) || asked.Parts.Links.Count > 0 || asked.IsGiven(MobilityFileKeys.File)
            || When.HasLayouts(asked) || changes.Any(change => change.Setting == LinkKeys.DensityPerM2);
        var scenario = hasOwnLinks ? asked : asked.With(Settings.Assign(LinkKeys.Count.Key, DefaultLinks, new Origin(asked.Parts.Name)));
        return (scenario, ScenarioRules.Check(scenario, timed: true));
    }

    private int RowsNeeded()
    {
        var sites = Plan.Layout.Sites.Count;
        var mean = Plan.DensityPerM2 * CellArea.MeanM2(Scenario) * sites;

        // A Poisson count is hardly ever four standard deviations above its mean.
        var random = Scenario.Given(LinkKeys.Count) * sites ?? (long)Math.Ceiling(mean + (4 * Math.Sqrt(mean)));
        var named = Scenario.Parts.Links.Count + Scenario.Parts.Events.OfType<ScriptedEvent.Add>().Count();
        return (int)(random + named + (Plan.Layouts?.Largest.Links.Count ?? 0) + (Plan.Arrivals is null ? 0 : DefaultLinks));
    }
}
