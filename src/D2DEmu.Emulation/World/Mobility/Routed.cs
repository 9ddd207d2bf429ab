using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>A device on listed waypoints, which waits at the first waypoint and stays at the last.</summary>
internal sealed class Routed : Motion
{
    private readonly IReadOnlyList<Waypoint> route;
    private int next;

    public Routed(IReadOnlyList<Waypoint> route, double timeMs)
        : base(default)
    {
        this.route = route;
        At = Locate(timeMs, ref next);
    }

    public override void Advance(in MobilityStep step) => At = Locate(step.TimeMs, ref next);

    public override Point Velocity(in MobilityStep step)
    {
        var ahead = next;
        return (Locate(step.TimeMs + (1000 * step.Seconds), ref ahead) - At) * (1 / step.Seconds);
    }

    private Point Locate(double timeMs, ref int coming)
    {
        while (coming < route.Count && route[coming].TimeMs <= timeMs)
        {
            coming++;
        }

        if (coming == 0 || coming == route.Count)
        {
            return route[Math.Max(0, coming - 1)].At;
        }

        var (from, to) = (route[coming - 1], route[coming]);
        return from.At.Toward(to.At, (timeMs - from.TimeMs) / (to.TimeMs - from.TimeMs));
    }
}
