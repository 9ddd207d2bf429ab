using System.Runtime.InteropServices;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>
/// One eNB's grants of PSCCH resources, LTE's mode 1. A link gets a free resource while any is left, and then the one whose nearest
/// user is farthest away, by the receivers' reported positions. The eNB knows nothing of other cells' grants.
/// </summary>
internal sealed class PoolScheduler(int site, Point enbAt, Surface surface)
{
    // No message says that a link has ended, so its resource counts as free after this many location periods without a word.
    private const int QuietPeriods = 3;

    // A link that must share chooses anew once it has moved this share of the distance to its nearest fellow user.
    private const double Drift = 0.25;

    // From this many holders for each resource on, searching around a link is quicker than going through them all.
    private const int CrowdedHolders = 8;

    private readonly Dictionary<LinkContext, PoolHolding> holdings = [];
    private readonly PoolHolderGrid grid = new(enbAt, surface);
    private List<PoolHolding>?[] byResource = [];

    // For each resource, a TTI since which all its holders were heard in the cell. Negative if a holder may have left.
    private long[] allHeardSince = [];
    private long quietTtis;

    /// <param name="resources">N.</param>
    /// <param name="locationTtis">The time between a device's location updates.</param>
    public void Configure(int resources, int locationTtis)
    {
        quietTtis = (long)QuietPeriods * locationTtis;
        foreach (var holding in byResource.Skip(resources).SelectMany(users => users ?? []))
        {
            Forget(holding);
        }

        Array.Resize(ref byResource, resources);
        Array.Resize(ref allHeardSince, resources);
    }

    /// <summary>A location update has changed where a link is taken to be, or which eNB serves it.</summary>
    public void OnLocation(LinkContext link)
    {
        if (!holdings.TryGetValue(link, out var holding))
        {
            return;
        }

        if (link.Site == site)
        {
            grid.Move(holding);
        }
        else
        {
            allHeardSince[holding.Resource] = -1;
        }
    }

    /// <summary>The resource for a link whose receiver has been heard. A link that is alone on its resource keeps it.</summary>
    public int Grant(LinkContext link, int now)
    {
        var (at, own) = (link.Rx!.Value.At, holdings.GetValueOrDefault(link));
        if (own is not null && IsFreeFor(link, own.Resource, now))
        {
            return own.Resource;
        }

        if (FreeResource(link, now) is { } free)
        {
            return Give(new PoolHolding(link, free, at, clearanceM: 0), now);
        }

        return own is not null && surface.Distance(at, own.ChosenAt) < Drift * own.ClearanceM
            ? own.Resource
            : Give(Farthest(link, at, now), now);
    }

    private bool IsUser(LinkContext link, int now) => link.Site == site && now - link.HeardAt <= quietTtis;

    private bool IsFreeFor(LinkContext link, int resource, int now)
    {
        foreach (var holding in UsersOf(resource))
        {
            if (holding.Link != link && IsUser(holding.Link, now))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// A resource that nobody holds, or else one whose holders are quiet. The search starts at a draw, since neighbouring cells would
    /// otherwise all use the same few resources.
    /// </summary>
    private int? FreeResource(LinkContext link, int now)
    {
        int? abandoned = null;
        var start = link.Address.Draws.For(Purpose.PoolGrant).Below(byResource.Length, site);
        for (var step = 0; step < byResource.Length; step++)
        {
            var resource = (start + step) % byResource.Length;
            if (UsersOf(resource).IsEmpty)
            {
                return resource;
            }

            abandoned ??= IsFreeFor(link, resource, now) ? resource : null;
        }

        return abandoned;
    }

    private PoolHolding Farthest(LinkContext link, Point at, int now) =>
        holdings.Count >= CrowdedHolders * byResource.Length
        && grid.Farthest(at, byResource.Length, other => other != link && IsUser(other, now)) is var (resource, distanceM)
            ? new PoolHolding(link, resource, at, distanceM)
            : FarthestOfAll(link, at, now);

    private PoolHolding FarthestOfAll(LinkContext link, Point at, int now)
    {
        var (best, bestM) = (0, -1.0);
        for (var resource = 0; resource < byResource.Length; resource++)
        {
            var nearestM = double.PositiveInfinity;
            foreach (var holding in UsersOf(resource))
            {
                if (holding.Link != link && IsUser(holding.Link, now)
                    && (nearestM = Math.Min(nearestM, surface.Distance(at, holding.Link.Rx!.Value.At))) <= bestM)
                {
                    break;
                }
            }

            if (nearestM > bestM)
            {
                best = resource;
                bestM = nearestM;
            }
        }

        return new PoolHolding(link, best, at, bestM);
    }

    private ReadOnlySpan<PoolHolding> UsersOf(int resource) => CollectionsMarshal.AsSpan(byResource[resource]);

    private int Give(PoolHolding holding, int now)
    {
        if (holdings.TryGetValue(holding.Link, out var before))
        {
            byResource[before.Resource]!.Remove(before);
            Forget(before);
        }

        var users = byResource[holding.Resource] ??= [];
        ref var heardSince = ref allHeardSince[holding.Resource];
        if (heardSince < 0 || now - heardSince > quietTtis)
        {
            users.RemoveAll(other => !IsUser(other.Link, now) && Forget(other));
            heardSince = users.Select(other => other.Link.HeardAt).DefaultIfEmpty(now).Min();
        }

        heardSince = Math.Min(heardSince, holding.Link.HeardAt);
        users.Add(holdings[holding.Link] = holding);
        grid.Add(holding);
        return holding.Resource;
    }

    private bool Forget(PoolHolding holding)
    {
        grid.Remove(holding);
        return holdings.Remove(holding.Link);
    }
}
