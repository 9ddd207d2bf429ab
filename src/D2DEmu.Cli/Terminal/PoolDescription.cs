using static System.FormattableString;

namespace D2DEmu.Cli;

/// <summary>What <c>check</c> and the console say of a PSCCH pool.</summary>
internal static class PoolDescription
{
    /// <summary>The period under way, the guard ring's senders included.</summary>
    public static string Live(PscchPool pool, Timing timing)
    {
        var uses = PoolPeriod.Of(pool).Uses;
        return $"pool N={uses.Count} every {TomlValue.Show(timing.MsAt(pool.Plan.PeriodTtis))} ms: "
            + $"{Wording.Count(uses.Sum(use => use.Senders), "report")}, {uses.Sum(use => use.SharingSenders)} sharing; "
            + $"lost {uses.Sum(use => use.LostToCollision)} to collision, {uses.Sum(use => use.LostToNoise)} to noise";
    }

    public static void AddTo(TextTable table, Scenario scenario)
    {
        if (PoolPlan.Of(scenario) is not { } pool)
        {
            return;
        }

        var (layout, load) = (pool.Layout, new PoolLoad(new WorldPlan(scenario), pool));
        var under = pool.Selection == PoolSelection.Random ? "drawn at random" : "scheduled by the eNB";
        table.Row("Pool", $"N = {layout.Resources} resources {under}: {layout.Subframes} subframes of {layout.Blocks} blocks "
            + Invariant($"every {TomlValue.Show(scenario.Get(PoolKeys.PeriodMs))} ms, {100 * pool.Overhead:0.#}% of the TTIs"));
        var bound = scenario.NewScheme().SkipsReports || scenario.IsGiven(MobilityFileKeys.File) ? "at most " : "";
        var ring = When.HasGuardRing(scenario) ? ", the guard ring's included" : "";
        table.Row("", Invariant($"{bound}{load.Senders:0.#} senders expected in a period{ring}; ")
            + Invariant($"the chance of sharing a resource is {bound}{100 * load.ChanceOfSharing:0.#}%"));
    }
}
