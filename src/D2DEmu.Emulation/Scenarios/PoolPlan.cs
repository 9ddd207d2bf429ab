using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>What a scenario says of the PSCCH pool, in TTIs and mW.</summary>
internal sealed record PoolPlan(int PeriodTtis, PoolLayout Layout, PoolSelection Selection, double PowerMw)
{
    /// <summary>The share of TTIs that the pool takes from data.</summary>
    public double Overhead => (double)Layout.Subframes / PeriodTtis;

    /// <summary>Null if a timed run has no pool.</summary>
    public static PoolPlan? Of(Scenario scenario) => !IsIn(scenario) ? null : new(
        new Timing(scenario).TtisIn(scenario.Get(PoolKeys.PeriodMs)),
        new PoolLayout((int)scenario.Get(PoolKeys.Subframes), (int)scenario.Get(PoolKeys.ResourceBlocks)),
        scenario.Get(PoolKeys.Selection),
        Decibels.ToRatio(scenario.Get(PoolKeys.PowerDbm)));

    public static bool IsIn(Scenario scenario) =>
        scenario.Get(PoolKeys.Medium) == SidelinkMedium.Pool && scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol;

    /// <summary>Refuses a pool that cannot exist.</summary>
    public static void Check(Scenario scenario)
    {
        if (Of(scenario) is not { } pool)
        {
            return;
        }

        var (ttiMs, period) = (scenario.Get(RunKeys.TtiMs), scenario.Show(PoolKeys.PeriodMs));
        scenario.Require(double.IsInteger(scenario.Get(PoolKeys.PeriodMs) / ttiMs),
            $"{period} must be a whole number of TTIs of {TomlValue.Show(ttiMs)} ms.", PoolKeys.PeriodMs, RunKeys.TtiMs);
        var fewer = pool.PeriodTtis > PoolKeys.Subframes.Min ? $"at most {pool.PeriodTtis - 1} subframes, or " : "";
        scenario.Require(pool.Layout.Subframes < pool.PeriodTtis,
            $"{PoolKeys.Subframes.Key} ({pool.Layout.Subframes}) leaves no TTI of {period} for data. "
            + $"Take {fewer}a period of at least {TomlValue.Show((pool.Layout.Subframes + 1) * ttiMs)} ms.",
            PoolKeys.Subframes, PoolKeys.PeriodMs, RunKeys.TtiMs);
    }
}
