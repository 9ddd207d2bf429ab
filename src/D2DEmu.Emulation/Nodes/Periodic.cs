using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>When a node sends one kind of message: once as soon as it can, and from then on at a fixed phase of its period.</summary>
internal struct Periodic(Draws sender, MessageKind kind)
{
    private readonly double phase = PhaseOf(sender, kind);
    private double periodTtis, exact;
    private bool begun;

    /// <summary>The next TTI in which the node sends.</summary>
    public int Next { get; private set; }

    /// <summary>A sender's own, between 0 and 1.</summary>
    public static double PhaseOf(Draws sender, MessageKind kind) => sender.For(Purpose.Phase).Uniform((long)kind);

    /// <summary>The first time at a phase from a TTI on. A node sends in the TTI that holds this time.</summary>
    public static double FirstAt(double phase, double periodTtis, int tti) =>
        Math.Clamp((phase + Math.Ceiling((tti / periodTtis) - phase)) * periodTtis, tti, Timing.Never);

    public void SetPeriod(double ttis, int now)
    {
        if (ttis != periodTtis)
        {
            periodTtis = ttis;
            if (begun)
            {
                AlignFrom(now);
            }
        }
    }

    /// <summary>Whether the node sends in this TTI. Call this in every TTI from <see cref="Next"/> on.</summary>
    public bool Fires(int now)
    {
        if (now < Next)
        {
            return false;
        }

        exact += periodTtis;
        Next = double.ConvertToIntegerNative<int>(double.MinNative(exact, Timing.Never));
        if (Next <= now || !begun)
        {
            begun = true;
            AlignFrom(now + 1);
        }

        return true;
    }

    private void AlignFrom(int tti)
    {
        exact = FirstAt(phase, periodTtis, tti);
        Next = (int)exact;
    }
}
