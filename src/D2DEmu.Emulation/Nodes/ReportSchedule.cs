using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Nodes;

/// <summary>When a receiver reports. A period need not be whole, so time counts in TTIs and 2³²nds of one.</summary>
internal struct ReportSchedule
{
    public int NextTti;
    public uint NextFraction;

    /// <summary>When the receiver last sent a report.</summary>
    public int ReportedAt;

    /// <summary>Whether the first Sync has come and is not yet answered.</summary>
    public bool OwesFirst;

    public static (int Whole, uint Fraction) Split(double ttis) =>
        ((int)Math.Min(ttis, Timing.Never), (uint)((ttis - Math.Floor(ttis)) * (1L << 32)));

    public void Align(double phase, double periodTtis, int now) => (NextTti, NextFraction) = Split(Periodic.FirstAt(phase, periodTtis, now));

    /// <summary>Whether the next report's turn has come. If so, the schedule moves on by one period.</summary>
    public bool Tick(double periodTtis, int now)
    {
        if (now < NextTti)
        {
            return false;
        }

        var (whole, fraction) = Split(periodTtis);
        NextFraction += fraction;
        NextTti += whole + (NextFraction < fraction ? 1 : 0);
        return true;
    }
}
