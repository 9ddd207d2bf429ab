using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Running;

/// <summary><c>selection = "scheduled"</c>: every eNB's <see cref="PoolScheduler"/>.</summary>
internal sealed class PoolGrants(CellLayout layout)
{
    private PoolScheduler[]? schedulers;

    public void Configure(Scenario scenario, Timing timing)
    {
        if (PoolPlan.Of(scenario) is not { Selection: PoolSelection.Scheduled } pool)
        {
            schedulers = null;
            return;
        }

        var locationTtis = timing.TtisIn(scenario.Get(SignalingKeys.LocationPeriodMs));
        schedulers ??= [.. layout.Sites.Select((at, site) => new PoolScheduler(site, at, layout.Surface))];
        Array.ForEach(schedulers, scheduler => scheduler.Configure(pool.Layout.Resources, locationTtis));
    }

    /// <summary>Tells the eNB that served a link before a location update, and the one that serves it now.</summary>
    public void OnLocation(LinkContext link, int formerSite)
    {
        schedulers?[formerSite].OnLocation(link);
        if (link.Site != formerSite)
        {
            schedulers?[link.Site].OnLocation(link);
        }
    }

    /// <summary>The PSCCH resource that goes with a link's grant; null unless the eNBs schedule the pool.</summary>
    public int? ResourceOf(LinkContext link, int now) => schedulers?[link.Site].Grant(link, now);
}
