namespace D2DEmu.Emulation.Scenarios;

/// <summary>How often reports come and how old they are, with or without a pool. Warnings reason with these times.</summary>
internal static class ReportTiming
{
    /// <summary>The key that sets the mean time between a receiver's reports: its own period, or the pool's if that is longer.</summary>
    public static NumberSetting IntervalKey(Scenario scenario) =>
        PoolPlan.IsIn(scenario) && scenario.Get(PoolKeys.PeriodMs) >= scenario.Get(SignalingKeys.ReportPeriodMs)
            ? PoolKeys.PeriodMs
            : SignalingKeys.ReportPeriodMs;

    public static double IntervalMs(Scenario scenario) => scenario.Get(IntervalKey(scenario));

    /// <summary>Between two reports in a row. In a pool, one waits for the next period, and may go in a later subframe than the last.</summary>
    public static double LongestGapMs(Scenario scenario)
    {
        var spanMs = scenario.Get(SignalingKeys.ReportPeriodMs);
        if (PoolPlan.Of(scenario) is not { } pool)
        {
            return spanMs;
        }

        var periodMs = scenario.Get(PoolKeys.PeriodMs);
        return (Math.Ceiling(spanMs / periodMs) * periodMs) + new Timing(scenario).MsAt(pool.Layout.Subframes - 1);
    }

    /// <summary>
    /// From measuring a report to its arrival, less the one TTI that every message takes. A pool adds the wait for the first copy:
    /// the mean wait where resources are drawn, and the longest where a link keeps its own.
    /// </summary>
    public static double DelayMs(Scenario scenario)
    {
        var delayMs = ControlChannelKeys.Sidelink.MeanDelayMs(scenario);
        if (PoolPlan.Of(scenario) is not { } pool)
        {
            return delayMs;
        }

        var waits = Enumerable.Range(0, pool.Layout.Resources).Select(resource => 1 + pool.Layout.CopiesOf(resource).First.Subframe);
        return delayMs + new Timing(scenario).MsAt(pool.Selection == PoolSelection.Random ? (int)Math.Round(waits.Average()) : waits.Max());
    }
}
