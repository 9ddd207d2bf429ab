using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>Under <c>sensing</c>, when a transmitter picks its resource anew: at intervals drawn evenly from 0.5 to 1.5 periods.</summary>
internal sealed class Reselection
{
    private readonly Draws draws;
    private double nextTti;
    private long intervals;

    /// <param name="linkDraw">A uniform draw of the link's own, which tells its intervals from other links'.</param>
    /// <param name="periodTtis">The mean interval.</param>
    /// <param name="now">The TTI in which the first interval begins.</param>
    public Reselection(double linkDraw, double periodTtis, int now)
    {
        draws = new Draws(BitConverter.DoubleToUInt64Bits(linkDraw)).For(Purpose.Sensing).For(now);
        PeriodTtis = periodTtis;
        nextTti = now;
        IsDue(now);
    }

    public double PeriodTtis { get; }

    public int NextTti => (int)Math.Min(Math.Ceiling(nextTti), Timing.Never);

    /// <summary>Whether an interval has ended since the last call.</summary>
    public bool IsDue(int now)
    {
        var isDue = nextTti <= now;
        while (nextTti <= now)
        {
            nextTti += PeriodTtis * (0.5 + draws.Uniform(intervals++));
        }

        return isDue;
    }
}
