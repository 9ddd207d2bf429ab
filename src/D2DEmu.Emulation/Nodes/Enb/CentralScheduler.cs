using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;

namespace D2DEmu.Emulation.Nodes;

/// <summary>A link that the eNBs list for their algorithm.</summary>
/// <param name="address">Where its commands go.</param>
/// <param name="id">Its number in the replication.</param>
/// <param name="name">Its name.</param>
internal sealed class ListedAtEnb(Address address, int id, string name)
{
    public Address Address => address;

    public int Id => id;

    public string Name => name;

    public int Site { get; set; }

    /// <summary>Of its newest gains; without gains, of its newest grant.</summary>
    public int Resource { get; set; }

    /// <summary>The newest; null if the algorithm needs none.</summary>
    public GainReport? Gains { get; set; }

    public int HeardAt { get; set; }

    /// <summary>The last that it was sent.</summary>
    public PowerCommand Command { get; set; }
}

/// <summary>The eNBs' side of a central algorithm: they keep what the uplink brought, and show it as a <see cref="CellView"/>.</summary>
internal sealed class CentralScheduler(Backhaul backhaul, int replication)
{
    // In the order in which they were first heard.
    private readonly List<ListedAtEnb> links = [];
    private readonly Dictionary<Address, ListedAtEnb> byAddress = [];
    private readonly HashSet<long> news = [];

    /// <summary>The entry of the link whose transmitter has this address. A newcomer gets one.</summary>
    public ListedAtEnb EntryOf(Address address, int id, string name)
    {
        if (!byAddress.TryGetValue(address, out var link))
        {
            links.Add(byAddress[address] = link = new ListedAtEnb(address, id, name));
        }

        return link;
    }

    public void OnGains(ListedAtEnb link, GainReport report, int now)
    {
        if (!(report.Tti < link.Gains?.Tti))
        {
            (link.Gains, link.Site, link.Resource, link.HeardAt) = (report, report.Site, report.Resource, now);
            news.Add(ProblemOf(link));
        }
    }

    /// <summary>Lists a link for an algorithm that needs no gains.</summary>
    public static void OnGrant(ListedAtEnb link, in Grant grant) =>
        (link.Site, link.Resource, link.HeardAt) = (grant.Site, grant.Resource, grant.Tti);

    /// <summary>
    /// By site, the links to decide on: those of each cell that has been heard from since the last call. If links keep their grants,
    /// each resource goes by itself.
    /// </summary>
    public ILookup<int, ListedAtEnb> TakeDue(EnbNeeds needs, int timeoutTtis, int now)
    {
        links.RemoveAll(link => now - link.HeardAt > timeoutTtis && byAddress.Remove(link.Address));
        var due = links.Where(link => needs.Gains == EnbGains.None || (link.Gains?.Needs == needs && news.Contains(ProblemOf(link))))
            .GroupBy(ProblemOf).SelectMany(problem => problem).ToLookup(link => link.Site);
        news.Clear();
        return due;
    }

    /// <param name="rules">The settings in force.</param>
    /// <param name="site">The cell.</param>
    /// <param name="listed">Its links.</param>
    /// <param name="cuePowersMw">The usual power of each of its CUEs.</param>
    /// <param name="now">The TTI.</param>
    public CellView ViewOf(DeviceRules rules, int site, ListedAtEnb[] listed, double[] cuePowersMw, int now)
    {
        var newest = rules.Needs!.KeepsGrants ? null : listed.MaxBy(link => link.Gains?.Tti)?.Gains;
        var cues = new CueView[cuePowersMw.Length];
        for (var resource = 0; resource < cues.Length; resource++)
        {
            cues[resource] = new CueView
            {
                At = Coordinates(backhaul.Enbs[site].FixOfCue(resource)),
                MaxPowerMw = cuePowersMw[resource],
                Gain = newest?.CuesToEnb[resource],
            };
        }

        return new CellView(rules.Enb, replication, site, now, cues, Array.ConvertAll(listed, link => ViewOf(link, now)));
    }

    private static (double X, double Y)? Coordinates(PositionFix? fix) => fix is { At: var at } ? (at.X, at.Y) : null;

    // One number for a site and its resource, which is quicker to look up than the pair.
    private static long ProblemOf(ListedAtEnb link) =>
        ((long)link.Site << 16) + (link.Gains is { Needs.KeepsGrants: true } ? link.Resource : 0);

    private LinkView ViewOf(ListedAtEnb link, int now)
    {
        var context = backhaul.Find(link.Address);
        var command = link.Command.Site == link.Site ? link.Command : default;
        return new LinkView(link.Id, link.Name, link.Gains?.Resource ?? command.Resource ?? link.Resource, link.Gains)
        {
            InCell = context?.Tx is null ? null : context.InCell,
            IsCellular = command.IsCellular ?? context?.ModeRequest?.IsCellular == true,
            Tx = Coordinates(context?.Tx),
            Rx = Coordinates(context?.Rx),
            AgeTtis = now - (link.Gains?.Tti ?? context?.Tx?.SentTti ?? link.HeardAt),
        };
    }
}
