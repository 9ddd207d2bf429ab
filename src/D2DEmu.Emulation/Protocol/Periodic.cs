namespace D2DEmu.Emulation;

/// <summary>When a node sends one kind of message: once as soon as it can, and from then on at a fixed phase of its period.</summary>
/// <param name="phase">The node's own, between 0 and 1.</param>
internal struct Periodic(double phase)
{
    private double periodTtis, exact;
    private bool begun;

    /// <summary>The next TTI in which it sends.</summary>
    public int Next { get; private set; }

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

    /// <summary>Whether it sends in this TTI. It must be asked in every TTI from <see cref="Next"/> on.</summary>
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

    /// <summary>The first time at its phase from a TTI on. It sends in the TTI that holds this time.</summary>
    public readonly double FirstFrom(int tti, double period) =>
        Math.Clamp((phase + Math.Ceiling((tti / period) - phase)) * period, tti, Timing.Never);

    private void AlignFrom(int tti)
    {
        exact = FirstFrom(tti, periodTtis);
        Next = (int)exact;
    }
}
