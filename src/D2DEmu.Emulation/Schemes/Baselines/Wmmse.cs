using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>The powers that <see cref="WmmseRounds"/> finds for the weighted sum rate. A link below 10⁻⁶·P_max is silent.</summary>
internal sealed class Wmmse(Scenario scenario) : CentralScheme(scenario)
{
    private const double SilentShare = 1e-6;

    private readonly double cueWeight = scenario.Get(PowerKeys.CueWeight);
    private readonly Func<SharedResource, double, double[]> rounds = RoundsIn(scenario);

    protected override IEnumerable<Setting> Keys => [PowerKeys.CueWeight];

    public override double[] Solve(int links, double[] gains) => Array.ConvertAll(
        rounds(Resource(links, gains), cueWeight), powerMw => powerMw < SilentShare * Device.MaxPowerMw ? 0 : powerMw);

    public static Func<SharedResource, double, double[]> RoundsIn(Scenario scenario) =>
        FastPathGuard.Allows(scenario) ? WmmseLanes.Solve : WmmseRounds.Solve;
}
