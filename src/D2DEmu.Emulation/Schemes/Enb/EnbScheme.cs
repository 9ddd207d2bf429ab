using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Schemes;

/// <summary>
/// A scheme that runs at the eNB: receivers send their gains up, and its decisions come down as commands. It sees and answers what a
/// user's algorithm at the eNB does. A link whose power it leaves open sends at P_max.
/// </summary>
internal abstract class EnbScheme(Scenario scenario) : Scheme(scenario)
{
    public abstract EnbNeeds Needs { get; }

    protected EnbConstants Constants => field ??= new EnbConstants(Scenario);

    protected override bool ReadsGain => Needs is { Fading: true, Gains: not EnbGains.None };

    /// <summary>
    /// Called for each cell: once in a drop, and in a run once in each report period in which the eNB has heard something.
    /// </summary>
    public abstract CellDecision Decide(CellView cell);

    public override PowerControl NewControl(in Knowledge known, int now) => new FullPower();

    public override void Settle(FrozenChannel channel)
    {
        foreach (var link in channel.Links)
        {
            channel.PowersMw[link.Slot] = (float)Device.MaxPowerMw;
        }

        channel.Radio.Measure();
    }

    private sealed class FullPower : PowerControl
    {
        public override float Refresh(in Knowledge known) => (float)known.Rules.Power.MaxPowerMw;

        public override float OnReport(in Knowledge known, int now) => Refresh(known);
    }
}

/// <summary>Stands in for a central <c>power.scheme</c> whose place a user's algorithm at the eNB has taken.</summary>
internal sealed class ReplacedEnbScheme(Scenario scenario, EnbNeeds needs, EnbScheme replaced) : EnbScheme(scenario)
{
    public override EnbNeeds Needs => needs;

    public override bool NeedsExactInterference => replaced.NeedsExactInterference;

    public override CellDecision Decide(CellView cell) => new();
}
