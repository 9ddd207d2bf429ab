namespace D2DEmu.Emulation;

/// <summary><c>mode = "ideal"</c>: no messages. Transmitters are told the present truth through their usual handlers.</summary>
internal sealed class IdealSignaling(Replication run) : ISignaling
{
    private readonly World world = run.World;
    private int grantedRevision = -1;
    private CentralGoal goal = null!;
    private Broadcast[]? broadcasts;
    private float[] lastGains = [];

    public void Configure(Scenario scenario) => (goal, broadcasts) = (new CentralGoal(scenario), null);

    public void Formed(Link link)
    {
    }

    public void Released(Link link)
    {
    }

    public void Crossed(Link link)
    {
    }

    public void HandedOver(Link link, int fromSite)
    {
    }

    public void BeforePowers(int now)
    {
        if (grantedRevision != world.Revision)
        {
            broadcasts ??= [.. Enumerable.Range(0, world.Layout.Sites.Count)
                .Select(site => new Broadcast(now, run.Scenario.CellValues(world.CuesOf(site).Count)))];
            Grant(run, site => broadcasts[site], now);
            grantedRevision = world.Revision;
        }

        var (pairs, loop) = (world.Channel.Pairs, run.Rules.RunsSddpc);
        foreach (var link in run.Links)
        {
            // A loop needs the gain and the SINR of one and the same TTI, and the last is the newest that has an SINR.
            var (slot, sent) = (link.Slot, link.FormedTti < now && pairs.PowerMw[link.Slot] > 0);
            var report = loop && sent
                ? new Report(now - 1, lastGains[slot], pairs.LengthM[slot], pairs.Sinr[slot])
                : new Report(now, world.Channel.KnownGain(slot), pairs.LengthM[slot], sent ? pairs.Sinr[slot] : float.NaN);
            var wasCellular = link.Tx.State == LinkState.Cellular;
            link.Tx.OnReport(report, now);
            if (wasCellular)
            {
                // Coming back takes a second report, and here there is no waiting for one.
                link.Tx.OnReport(report, now);
            }
        }

        Command(run, goal, now);
    }

    public void AfterSinrs(int now)
    {
        Array.Resize(ref lastGains, world.Channel.Pairs.Gain.Length);
        foreach (var link in run.Links)
        {
            lastGains[link.Slot] = world.Channel.KnownGain(link.Slot);
        }
    }

    /// <summary>Gives every link its true grant, and its cell's broadcast.</summary>
    public static void Grant(Replication run, Func<int, Broadcast> broadcastOf, int now)
    {
        var (links, hysteresisM) = (run.Links.ToArray(), run.Scenario.Get(CellKeys.HysteresisM));
        var grants = Truth.Grants(run.World,
            Array.ConvertAll(links, link => run.World.Layout.Serving(link.Tx.Site, link.Pair.TxAt, hysteresisM)), now);
        foreach (var (link, grant) in links.Zip(grants))
        {
            var broadcast = broadcastOf(grant.Site) with { Tti = now };
            link.Tx.OnBroadcast(broadcast, now);
            link.Rx.OnBroadcast(broadcast, now);
            link.Tx.OnGrant(grant, now);
        }
    }

    /// <summary>Under centralized control, gives every link the power that the true gains call for.</summary>
    public static void Command(Replication run, CentralGoal goal, int now)
    {
        if (!run.Rules.RunsCentralized)
        {
            return;
        }

        // Picking a power is what establishes a link that has all it needs.
        var links = run.Links.ToArray();
        Array.ForEach(links, link => link.Tx.PowerMw(now));
        foreach (var group in links.Where(link => link.Tx.IsEstablished).GroupBy(link => (link.Tx.Site, link.Tx.Resource)))
        {
            var cue = run.World.CuesOf(group.Key.Site)[group.Key.Resource];
            foreach (var (link, powerMw) in group.Zip(Truth.CentralPowers(run.World, cue, group.Select(link => link.Slot), goal)))
            {
                link.Tx.OnCommand(new PowerCommand(now, (float)powerMw), now);
            }
        }
    }
}
