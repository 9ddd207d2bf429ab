using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Schemes;

/// <summary>Stands in for a user's algorithm, which overrules every transmitter. This scheme is silent, and needs no messages.</summary>
internal sealed class OutsideScheme(Scenario scenario) : Scheme(scenario)
{
    /// <summary><c>power.scheme</c> still decides at what length a link goes cellular.</summary>
    public override bool StopsAtMaxRange { get; } = scenario.NewScheme().StopsAtMaxRange;

    /// <summary>The keys that reach the algorithm, as constants or by message.</summary>
    protected override IEnumerable<Setting> Keys =>
    [
        LinkKeys.MinPowerMw, LinkKeys.MinRangeM, PowerKeys.Margin, PowerKeys.Mu, PowerKeys.GMinDb, SignalingKeys.Density,
        SignalingKeys.GrantTimeoutMs,
    ];

    public override PowerControl NewControl(in Knowledge known, int now) => new Silence();

    private sealed class Silence : PowerControl
    {
        public override float Refresh(in Knowledge known) => 0;

        public override float OnReport(in Knowledge known, int now) => 0;
    }
}
