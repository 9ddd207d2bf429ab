using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>A randomly placed transmitter or CUE, which walks straight and reflects, or goes between random waypoints.</summary>
internal sealed class Roaming : Motion
{
    private readonly Region region;
    private readonly Draws draws;
    private Point? heading;
    private double toWaypointM, clearM;
    private long waypoints;

    public Roaming(Region region, Draws draws, MobilityModel model)
        : base(region.Sample(draws.For(Purpose.Position)))
    {
        (this.region, this.draws) = (region, draws);
        if (model == MobilityModel.Waypoint)
        {
            StartInSteadyState();
        }
    }

    /// <summary>Starts at a given place, whatever the model's steady state.</summary>
    public Roaming(Region region, Draws draws, Point start)
        : base(start) => (this.region, this.draws) = (region, draws);

    private Point Heading => heading ??= Point.Heading(draws.For(Purpose.Heading).Uniform());

    public override void Advance(in MobilityStep step)
    {
        var metres = step.SpeedMps * step.Seconds;
        if (step.Model == MobilityModel.Waypoint)
        {
            metres = PassWaypoints(metres);
        }
        else
        {
            toWaypointM = 0;
        }

        if (metres < clearM)
        {
            clearM -= metres;
            At += heading.GetValueOrDefault() * metres;
        }
        else if (metres > 0)
        {
            Go(metres);
            clearM = region.ClearAhead(At, Heading);
        }
    }

    public override Point Velocity(in MobilityStep step) => Heading * step.SpeedMps;

    /// <returns>What is left to go toward the present waypoint.</returns>
    private double PassWaypoints(double metres)
    {
        // Going round the whole region many times in one step leads nowhere new.
        metres = Math.Min(metres, 100 * region.LongestWayM);
        while (metres > toWaypointM)
        {
            metres -= toWaypointM;
            Go(toWaypointM);
            Aim(NextWaypoint());
        }

        toWaypointM -= metres;
        return metres;
    }

    private void Go(double metres)
    {
        var (at, toward) = (At, Heading);
        region.Advance(ref at, ref toward, metres);
        (At, heading) = (at, toward);
    }

    private Point NextWaypoint() => region.Sample(draws.For(Purpose.Waypoint).For(waypoints++));

    private void Aim(Point waypoint)
    {
        var way = region.Way(At, waypoint);
        (toWaypointM, clearM) = (way.Length, 0);
        heading = toWaypointM > 0 ? way * (1 / toWaypointM) : heading;
    }

    // At a random moment, a leg is the present one with a chance in proportion to its length, and any point of it is as likely.
    private void StartInSteadyState()
    {
        var chance = draws.For(Purpose.ResourceDraw);
        do
        {
            At = NextWaypoint();
            Aim(NextWaypoint());
        }
        while (chance.Uniform(waypoints) * region.LongestWayM > toWaypointM);

        var done = toWaypointM * chance.Uniform(-1);
        Go(done);
        toWaypointM -= done;
    }
}
