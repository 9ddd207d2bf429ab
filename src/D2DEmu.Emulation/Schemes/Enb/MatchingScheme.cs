using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>
/// Gives each CUE's resource to at most one link, and sets both powers. A link without a resource is silent, and so is the guard ring.
/// </summary>
internal abstract class MatchingScheme(Scenario scenario) : EnbScheme(scenario)
{
    protected abstract PairingRule Rule { get; }

    public override CellDecision Decide(CellView cell)
    {
        var links = Enumerable.Range(0, cell.Links.Count).Where(link => cell.Links[link] is { InCell: true, IsCellular: false }).ToArray();
        var cues = cell.Cues.Select(cue => (MaxMw: cue.MaxPowerMw, Gain: cue.Gain ?? 0)).ToArray();
        var (resources, powersMw, cuePowersMw) = (new int?[cell.Links.Count], new double?[cell.Links.Count], new double?[cues.Length]);
        Array.Fill(powersMw, 0);
        var matched = Rule.Match(links.Length, cues, WriteGains);
        for (var i = 0; i < links.Length; i++)
        {
            if (matched[i] is var (cue, powers))
            {
                (resources[links[i]], powersMw[links[i]], cuePowersMw[cue]) = (cue, powers.LinkMw, powers.CueMw);
            }
        }

        return new CellDecision { Resources = resources, PowersMw = powersMw, CuePowersMw = cuePowersMw };

        void WriteGains(int i, PairingGains[] gains)
        {
            var link = cell.Links[links[i]];
            ReadOnlySpan<float> own = link.Gain, toEnb = link.ToEnb, fromCues = link.FromCues;
            for (var cue = 0; cue < gains.Length; cue++)
            {
                var band = own.Length == 1 ? 0 : cue;
                gains[cue] = new PairingGains(cues[cue].Gain, own[band], toEnb[band], fromCues[cue]);
            }
        }
    }

    public override void Check()
    {
        var name = Scenario.Get(PowerSchemes.Key);
        Scenario.Require(Scenario.HasCues(), $"{name} pairs links with CUEs, and at a power of 0 there are none. Give cell.cue_power_mw "
            + "a value, or take another power.scheme.", CellKeys.CuePowerMw, PowerSchemes.Key);
        Scenario.Require(Scenario.EnbNoiseMw() > 0,
            $"{name} weighs each pairing against the CUE's rate alone, so the noise at the eNB cannot be -inf.",
            ChannelKeys.NoiseDbm, PowerSchemes.Key);
    }
}

/// <summary><c>matching</c>: the greatest sum rate with both targets met, on gains with their fading.</summary>
internal sealed class Matching(Scenario scenario) : MatchingScheme(scenario)
{
    public override EnbNeeds Needs { get; } = new(EnbGains.Cues, Fading: true);

    /// <summary>It leaves one of each two a hair above its target.</summary>
    public override bool NeedsExactInterference => true;

    protected override IEnumerable<Setting> Keys => [PowerKeys.ToleranceDb];

    protected override PairingRule Rule => field ??= new SumRatePairing
    {
        MaxPowerMw = Device.MaxPowerMw,
        NoiseMw = Scenario.NoiseMw(),
        EnbNoiseMw = Constants.EnbNoiseMw,
        Target = Constants.Target * Constants.Headroom,
        CueTarget = Constants.CueTarget * Constants.Headroom,
    };
}

/// <summary><c>reliable-matching</c>: the most links that are rarely in outage, and then the CUEs' greatest rate, on mean gains.</summary>
internal sealed class ReliableMatching(Scenario scenario) : MatchingScheme(scenario)
{
    public override EnbNeeds Needs { get; } = new(EnbGains.Cues, Fading: false);

    protected override IEnumerable<Setting> Keys => [PowerKeys.Outage, CellKeys.MinRateBpsHz];

    protected override PairingRule Rule =>
        field ??= new ReliablePairing(Scenario.Get(PowerKeys.Outage), Scenario.Get(CellKeys.MinRateBpsHz))
        {
            MaxPowerMw = Device.MaxPowerMw,
            NoiseMw = Scenario.NoiseMw(),
            EnbNoiseMw = Constants.EnbNoiseMw,
            Target = Constants.Target,
        };
}
