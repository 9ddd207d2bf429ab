using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>What a scenario says of its two kinds of path, and how near a transmitter must be to be summed on its own.</summary>
internal sealed class ChannelPlan(Scenario scenario, Surface surface)
{
    // At this many times the wanted path's length, an equally strong interferer is 24 dB down at α = 4.
    private const double ReachInLengths = 4, ReachDb = 24;

    // Where the loss rises slowly, no single far transmitter stands out from the many others.
    private const double MostLengths = 16;

    private readonly PathModel d2d = new(PathKeys.D2D.SettingsIn(scenario)), enb = new(PathKeys.Enb.SettingsIn(scenario));

    public bool HasPathsOf(ChannelPlan other) => d2d.Settings == other.d2d.Settings && enb.Settings == other.enb.Settings;

    public Propagation D2D(Draws draws) => new(d2d, surface, draws.For(Purpose.Shadowing));

    /// <summary>Null where paths to eNBs are like all others.</summary>
    public Propagation? Enb(Draws draws) =>
        enb.Settings == d2d.Settings ? null : new(enb, surface, draws.For(Purpose.Shadowing).For(-1).For(Purpose.Enb));

    public Reach Reach()
    {
        var (rangeM, radiusM) = (scenario.Get(LinkKeys.MaxRangeM), scenario.Get(CellKeys.RadiusM));
        var cueOverLink = scenario.HasCues() ? (float)scenario.Get(CellKeys.CuePowerMw) / scenario.Get(LinkKeys.MaxPowerMw) : 1;
        if (d2d.IsPlainPowerLaw && enb.Settings == d2d.Settings)
        {
            // Shadowing makes some far transmitters strong, so the reach grows by what one standard deviation is worth.
            var lengths = ReachInLengths * PortableMath.Pow(Decibels.ToRatio(d2d.ShadowingDb), 1 / d2d.Settings.Exponent);
            var cueFactor = PortableMath.Pow(cueOverLink, 1 / d2d.Settings.Exponent);
            var enbM = lengths * radiusM / cueFactor;
            return new Reach(lengths * rangeM, lengths * rangeM * cueFactor, enbM, enbM * cueFactor);
        }

        var cues = new CueControl(scenario);
        var edgeOverCue = scenario.HasCues() ? cues.PowerMw(enb.Assumed(enb.Settings.Exponent).Over(radiusM)) / cues.MaxPowerMw : 1;
        return new Reach(ReachM(d2d, rangeM, 1), ReachM(d2d, rangeM, cueOverLink),
            ReachM(enb, radiusM, 1 / (cueOverLink * edgeOverCue)), ReachM(enb, radiusM, 1));
    }

    /// <summary>Where an interferer that is this much stronger than the wanted transmitter has fallen far enough below it.</summary>
    private static double ReachM(PathModel path, double wantedM, double strength)
    {
        var faintGain = path.Assumed(path.Settings.Exponent).GainAt(wantedM) / (strength * Decibels.ToRatio(ReachDb + path.ShadowingDb));
        var mostM = MostLengths * wantedM * Math.Sqrt(Math.Sqrt(strength));
        var reachM = wantedM;
        while (reachM < mostM && path.MeanGainAt(reachM) > faintGain)
        {
            reachM *= 1.05;
        }

        return reachM;
    }
}
