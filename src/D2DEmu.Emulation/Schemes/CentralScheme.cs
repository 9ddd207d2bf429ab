using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>A scheme that runs at the eNB, for each resource: receivers send their gains up, and powers come down as commands.</summary>
internal abstract class CentralScheme(Scenario scenario) : Scheme(scenario)
{
    protected double CuePowerMw { get; } = scenario.Get(CellKeys.CuePowerMw);

    protected double NoiseMw { get; } = scenario.NoiseMw();

    protected double EnbNoiseMw { get; } = scenario.EnbNoiseMw();

    /// <summary>Each link's power in mW; zero is silence.</summary>
    /// <param name="gains">
    /// By [receiver * (links + 1) + transmitter]. Receiver 0 is the eNB, and transmitter 0 the CUE, whose gains are scaled by the share
    /// of <see cref="CuePowerMw"/> that it sends.
    /// </param>
    public abstract double[] Solve(int links, double[] gains);

    public override PowerControl NewControl(in Knowledge known, int now) => new CommandedPower();

    /// <summary>Whether the scheme solves for the resources that the eNB has granted, rather than choosing them.</summary>
    public virtual bool PlansForGrants => true;

    public override void Settle(FrozenChannel channel)
    {
        foreach (var group in channel.Links.GroupBy(link => (link.Grant.Site, link.Grant.Resource), link => link.Slot))
        {
            int[] slots = [.. group];
            foreach (var (slot, powerMw) in slots.Zip(Solve(slots.Length, channel.GainsAmong(group.Key.Site, group.Key.Resource, slots))))
            {
                channel.PowersMw[slot] = (float)powerMw;
            }
        }

        channel.Radio.Measure();
    }

    /// <summary>What <see cref="Solve"/> is given, with the powers and the noise that go with it.</summary>
    protected SharedResource Resource(int links, double[] gains) =>
        new(links, gains) { CuePowerMw = CuePowerMw, MaxPowerMw = Device.MaxPowerMw, NoiseMw = NoiseMw, EnbNoiseMw = EnbNoiseMw };
}
