using D2DEmu.Radio;

namespace D2DEmu.Emulation.World;

/// <summary>A car on a lane of the freeway. The car leaves the cell at one end of the lane, and comes back in at the other.</summary>
/// <param name="start">On the lane.</param>
/// <param name="halfLengthM">The lane reaches this far along x, both ways.</param>
/// <param name="direction">1 toward +x, and −1 toward −x.</param>
internal sealed class Driving(Point start, double halfLengthM, int direction) : Motion(start)
{
    public override void Advance(in MobilityStep step)
    {
        var x = At.X + (direction * step.SpeedMps * step.Seconds);
        At = At with { X = Math.IEEERemainder(x, 2 * halfLengthM) };
    }

    public override Point Velocity(in MobilityStep step) => new(direction * step.SpeedMps, 0);
}
