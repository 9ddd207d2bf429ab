using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Nodes;

/// <summary>The eNBs together. Links between eNBs are ideal, so a location update reaches whichever eNB holds the link's context.</summary>
internal sealed class Backhaul(CellLayout layout, Enb[] enbs)
{
    private readonly Dictionary<Address, LinkContext> contexts = [];
    private readonly List<LinkContext> awaiting = [];
    private double hysteresisM;

    public IReadOnlyList<Enb> Enbs => enbs;

    /// <summary>The links that were heard in this TTI, and are owed a grant.</summary>
    public List<LinkContext> Awaiting => awaiting;

    public void Configure(Scenario scenario, Timing timing)
    {
        hysteresisM = scenario.Get(CellKeys.HysteresisM);
        Array.ForEach(enbs, enb => enb.Configure(scenario, timing));
    }

    public void OnLocation(LinkContext link, Role sender, in LocationUpdate update, int now)
    {
        var fix = new PositionFix(update.At, update.Tti, now);
        link.HeardAt = now;
        if (sender == Role.Receiver)
        {
            link.Rx = update.Tti < link.Rx?.SentTti ? link.Rx : fix;
        }
        else if (!(update.Tti < link.Tx?.SentTti))
        {
            (link.Tx, link.InCell) = (fix, layout.Locate(update.At).InCell);
            HandOver(link, layout.Serving(link.Site, update.At, hysteresisM));
        }

        OweGrant(link);
    }

    public void OnMode(LinkContext link, in ModeRequest request, int now)
    {
        link.HeardAt = now;
        link.ModeRequest = request.Tti < link.ModeRequest?.Tti ? link.ModeRequest : request;
        OweGrant(link);
    }

    /// <summary>The context of the link whose transmitter has this address. A newcomer's is opened at the site.</summary>
    public LinkContext ContextOf(Address address, double resourceDraw, int site)
    {
        if (!contexts.TryGetValue(address, out var link))
        {
            contexts[address] = link = new LinkContext(address, resourceDraw, site);
            enbs[site].Links.Add(link);
        }

        return link;
    }

    /// <summary>Null for a link that has not been heard.</summary>
    public LinkContext? Find(Address address) => contexts.GetValueOrDefault(address);

    /// <summary>Drops the contexts of links that one eNB has not heard for long.</summary>
    public void Forget(int site, int now) =>
        enbs[site].Links.RemoveAll(link => enbs[site].HasGivenUpOn(link, now) && contexts.Remove(link.Address));

    private void OweGrant(LinkContext link)
    {
        if (!link.AwaitsGrant)
        {
            link.AwaitsGrant = true;
            awaiting.Add(link);
        }
    }

    private void HandOver(LinkContext link, int site)
    {
        if (site != link.Site)
        {
            enbs[link.Site].Links.Remove(link);
            enbs[site].Links.Add(link);
            (link.Site, link.Resource, link.RelayResource) = (site, null, null);
        }
    }
}
