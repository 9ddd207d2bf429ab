using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>One mobility step, and the settings in force during it.</summary>
/// <param name="TimeMs">The time at the end of the step.</param>
/// <param name="SpeedMps">The speed of randomly placed devices; zero while they stand still.</param>
/// <param name="DriftMps">A receiver's speed around its transmitter; zero while devices stand still.</param>
/// <param name="Tether">The offsets that a drifting receiver may have.</param>
internal readonly record struct MobilityStep(
    double TimeMs, double Seconds, MobilityModel Model, double SpeedMps, double DriftMps, Disk Tether)
{
    public static MobilityStep Of(Scenario scenario)
    {
        var model = scenario.Get(MobilityKeys.Model);
        var moving = model is MobilityModel.Walk or MobilityModel.Waypoint ? 1 : 0;
        return new MobilityStep(0, scenario.Get(MobilityKeys.StepMs) / 1000, model, moving * scenario.Get(MobilityKeys.SpeedMps),
            moving * scenario.Get(MobilityKeys.DriftMps), new Disk(default, scenario.Get(MobilityKeys.TetherM)));
    }
}

/// <summary>Where one device is, and how it moves. This base class stands still.</summary>
internal class Motion(Point start)
{
    public Point At { get; protected set; } = start;

    public bool Present { get; protected set; } = true;

    public virtual void Advance(in MobilityStep step)
    {
    }

    /// <summary>In m/s, over the step that follows this one.</summary>
    public virtual Point Velocity(in MobilityStep step) => default;
}
