namespace D2DEmu.Studies;

/// <summary>What an agent's observations and actions mean in one scenario, and how often it acts.</summary>
internal class AgentRules
{
    private readonly float maxPowerMw, halfSpanOctaves;

    /// <param name="plan">Of a scenario that has passed its checks.</param>
    public AgentRules(WorldPlan plan, TaskOptions options)
    {
        (Plan, Options) = (plan, options);
        DecisionTtis = TtisOf(options.DecisionMs ?? plan.Timing.TtiMs);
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
        int[] counts = [.. CueCounts().Distinct()];
        (Resources, AreCellsAlike) = (Math.Max(1, counts.Max()), counts.Length == 1);
        Features = new Features(Scenario.HasPackets(), options.Survey, Resources);
    }

    public Scenario Scenario => Plan.Scenario;

    public TaskOptions Options { get; }

    public WorldPlan Plan { get; }

    public Features Features { get; }

    public int DecisionTtis { get; }

    /// <summary>The most that a cell has.</summary>
    public int Resources { get; }

    /// <summary>Whether every cell has that many, in every replication.</summary>
    public bool AreCellsAlike { get; }

    public double MinPowerMw { get; }

    public double MaxPowerMw { get; }

    /// <summary>The numbers in one row's action: its power, followed by its resource if that is chosen.</summary>
    public int ActionWidth => Options.ChooseResource ? 2 : 1;

    /// <summary>What an action means for one row, in a cell of so many resources.</summary>
    public Decision DecisionOf(ReadOnlySpan<float> action, int row, int resources) => Options.ChooseResource
        ? new Decision(PowerMwOf(action[2 * row]), ResourceOf(action[(2 * row) + 1], resources))
        : new Decision(PowerMwOf(action[row]), null);

    /// <summary>A number of [−1, 1] in one of so many equal parts.</summary>
    private static int ResourceOf(float action, int resources) => Math.Clamp((int)((action + 1) / 2 * resources), 0, resources - 1);

    /// <summary>−1 or less is silence. Above that the power rises evenly in dB, from P_min to P_max at 1.</summary>
    private float PowerMwOf(float action) => action <= -1 ? 0 : maxPowerMw * Lanes.Exp2((float.MinNative(action, 1) - 1) * halfSpanOctaves);

    private int TtisOf(double decisionMs) => decisionMs > 0 && decisionMs % Plan.Timing.TtiMs == 0
        ? Plan.Timing.TtisIn(decisionMs)
        : throw new Origin("decision_ms").Error(
            $"give a whole number of TTIs of {TomlValue.Show(Plan.Timing.TtiMs)} ms, not {TomlValue.Show(decisionMs)} ms.");

    private IEnumerable<int> CueCounts()
    {
        int[] usual = [(int)Scenario.Get(CellKeys.Cues)];
        if (Scenario.Parts.Cues.Count == 0)
        {
            return Plan.Layouts?.Layouts.SelectMany(layout => layout.Cues.Count == 0 ? usual
                : layout.Cues.CountBy(cue => Plan.Layout.Locate(cue).Site).Select(cell => cell.Value)) ?? usual;
        }

        var world = new Network(Plan, Scenario.DrawsOf(0));
        world.Populate(0);
        return Plan.Layout.Sites.Select((_, site) => world.CuesOf(site).Count);
    }
}
