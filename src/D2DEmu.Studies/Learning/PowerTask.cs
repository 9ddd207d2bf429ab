namespace D2DEmu.Studies;

/// <summary>What an agent is paid for.</summary>
internal enum RewardKind
{
    SumRate,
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
internal sealed record TaskOptions(double? DecisionMs, int? Rows, bool ChooseResource, RewardKind Reward, double CuePenalty);

/// <summary>A scenario as a task for a learning agent, which picks the powers of the cell's links. It is checked, and never changes.</summary>
internal sealed class PowerTask
{
    private const long DefaultLinks = 20;

    private readonly float maxPowerMw, halfSpanOctaves;

    /// <param name="file">The scenario as read. A density in it gives way to a count, so that every episode has the same links.</param>
    /// <param name="changes">The user's settings, which have the last word.</param>
    /// <param name="options">The rest of the task.</param>
    public PowerTask(Scenario file, IReadOnlyList<Assignment> changes, TaskOptions options)
    {
        var asked = file.With(changes);
        var hasOwnLinks = asked.IsGiven(LinkKeys.Count) || asked.Parts.Links.Count > 0 || asked.IsGiven(MobilityFileKeys.File)
            || When.HasLayouts(asked) || changes.Any(change => change.Setting == LinkKeys.DensityPerM2);
        Scenario = hasOwnLinks ? asked : asked.With(Settings.Assign(LinkKeys.Count.Key, DefaultLinks, new Origin(asked.Parts.Name)));
        Options = options;
        Warnings = ScenarioRules.Check(Scenario, timed: true);
        Plan = new WorldPlan(Scenario);
        DecisionTtis = TtisOf(options.DecisionMs ?? Plan.Timing.TtiMs);
        Rows = CheckRows(options.Rows ?? RowsNeeded());
        Resources = (int)Math.Max(1, Scenario.Parts.Cues.Count > 0 ? MostListedCues() : MostCuesOfLayouts() ?? Scenario.Get(CellKeys.Cues));
        Features = new Features(Scenario.HasPackets());
        if (options.Reward == RewardKind.Goodput && !Scenario.HasPackets())
        {
            throw new Origin("reward").Error("there is no goodput without packets. Set packets.traffic, to \"full-buffer\" for one.");
        }

        MinPowerMw = Scenario.Get(LinkKeys.MinPowerMw);
        MaxPowerMw = Scenario.Get(LinkKeys.MaxPowerMw);
        if (MinPowerMw > MaxPowerMw)
        {
            throw Scenario.OriginOf(LinkKeys.MinPowerMw, LinkKeys.MaxPowerMw).Error(
                $"actions reach from P_min up to P_max, but links.min_power_mw is {TomlValue.Show(MinPowerMw)} "
                + $"and links.max_power_mw is {TomlValue.Show(MaxPowerMw)}.");
        }

        maxPowerMw = (float)MaxPowerMw;
        halfSpanOctaves = (float)(PortableMath.Log(MaxPowerMw / MinPowerMw) / PortableMath.Ln2 / 2);
    }

    public Scenario Scenario { get; }

    public TaskOptions Options { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    public WorldPlan Plan { get; }

    public Features Features { get; }

    public int DecisionTtis { get; }

    public int Rows { get; }

    /// <summary>The most that a cell has.</summary>
    public int Resources { get; }

    public double MinPowerMw { get; }

    public double MaxPowerMw { get; }

    /// <summary>The numbers in one action: each row's power, followed by its resource if that is chosen.</summary>
    public int ActionSize => Options.ChooseResource ? 2 * Rows : Rows;

    /// <summary>A number of [−1, 1] in one of so many equal parts.</summary>
    public static int ResourceOf(float action, int resources) => Math.Clamp((int)((action + 1) / 2 * resources), 0, resources - 1);

    /// <summary>−1 or less is silence. Above that the power rises evenly in dB, from P_min to P_max at 1.</summary>
    public float PowerMwOf(float action) => action <= -1 ? 0 : maxPowerMw * Lanes.Exp2((float.MinNative(action, 1) - 1) * halfSpanOctaves);

    public WorldPlan PlanFor(long seed) => new(Scenario.With(Settings.Assign(RunKeys.Seed.Key, seed, new Origin("seed"))), Plan);

    private static int CheckRows(int rows) => rows is >= 1 and <= Limits.Links
        ? rows
        : throw new Origin("rows").Error($"an environment has from 1 to {Limits.Links} links, and this one would have {rows}.");

    private int TtisOf(double decisionMs) => decisionMs > 0 && decisionMs % Plan.Timing.TtiMs == 0
        ? Plan.Timing.TtisIn(decisionMs)
        : throw new Origin("decision_ms").Error(
            $"give a whole number of TTIs of {TomlValue.Show(Plan.Timing.TtiMs)} ms, not {TomlValue.Show(decisionMs)} ms.");

    private int RowsNeeded()
    {
        var sites = Plan.Layout.Sites.Count;
        var mean = Plan.DensityPerM2 * CellArea.MeanM2(Scenario) * sites;

        // A Poisson count is hardly ever four standard deviations above its mean.
        var random = Scenario.Given(LinkKeys.Count) * sites ?? (long)Math.Ceiling(mean + (4 * Math.Sqrt(mean)));
        var named = Scenario.Parts.Links.Count + Scenario.Parts.Events.OfType<ScriptedEvent.Add>().Count();
        return (int)(random + named + (Plan.Layouts?.Largest.Links.Count ?? 0) + (Plan.Arrivals is null ? 0 : DefaultLinks));
    }

    private int? MostCuesOfLayouts() => Plan.Layouts?.Layouts
        .SelectMany(layout => layout.Cues.CountBy(cue => Plan.Layout.Locate(cue).Site)).Max(cell => (int?)cell.Value);

    private int MostListedCues()
    {
        var world = new Network(Plan, Scenario.DrawsOf(0));
        world.Populate(0);
        return world.Cues.Select(cue => cue.Resource + 1).DefaultIfEmpty().Max();
    }
}
