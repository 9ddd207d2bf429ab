using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>FPLinQ (Shen and Yu, 2017): after <see cref="WmmseRounds"/>, a link above P_max/4 sends at P_max, and no other sends.</summary>
internal sealed class Fplinq(Scenario scenario) : CentralScheme(scenario)
{
    private readonly double cueWeight = scenario.Get(PowerKeys.CueWeight);
    private readonly Func<SharedResource, double, double[]> rounds = Wmmse.RoundsIn(scenario);

    protected override IEnumerable<Setting> Keys => [PowerKeys.CueWeight];

    public override double[] Solve(int links, double[] gains) => Array.ConvertAll(
        rounds(Resource(links, gains), cueWeight), powerMw => powerMw > Device.MaxPowerMw / 4 ? Device.MaxPowerMw : 0);
}
