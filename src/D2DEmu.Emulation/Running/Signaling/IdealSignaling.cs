using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Running;

/// <summary><c>mode = "ideal"</c>: no messages. Transmitters are told the present truth through their usual handlers.</summary>
internal sealed class IdealSignaling(Replication run) : Signaling
{
    private readonly Network world = run.World;
    private int grantedRevision = -1;
    private float[] lastGains = [];
    private readonly Sensing sensing = new(run.World);

    // Under sensing, what each receiver found quietest in the last TTI.
    private readonly Dictionary<Link, int> quietest = [];

    // The same for the surveys that a policy asks for.
    private readonly Dictionary<Link, Survey?> surveys = [];
    private readonly Surveyor? surveyor = Surveyor.Of(run.World);

    public override void Configure(Scenario scenario) => grantedRevision = -1;

    public override void DeliverMessages(int now)
    {
        if (grantedRevision != world.Revision)
        {
            var cells = PerfectKnowledge.Cells(world, run.Scenario);
            Grant(run, site => new Broadcast(now, cells[site]), now);
            grantedRevision = world.Revision;
        }

        var (pairs, loop) = (world.Channel.Pairs, run.Rules.Scheme.IsLoop);
        foreach (var link in run.Links)
        {
            // A loop needs the gain and the SINR of one and the same TTI, and the TTI before is the newest that has an SINR.
            var (slot, sent) = (link.Slot, link.FormedTti < now && pairs.PowerMw[link.Slot] > 0);
            var report = loop && sent && !link.HasAgent
                ? new Report(now - 1, lastGains[slot], pairs.LengthM[slot], pairs.Sinr[slot])
                : new Report(now, world.Channel.KnownGain(slot, link.Tx.Resource), pairs.LengthM[slot],
                    sent ? pairs.Sinr[slot] : float.NaN);
            report = link.Rx.WithBlockSinr(report);
            report = quietest.Count > 0 && quietest.TryGetValue(link, out var resource) ? report with { Quietest = resource } : report;
            if (surveyor is not null && surveys.GetValueOrDefault(link) is { } survey)
            {
                report = report with { Survey = surveyor.WithPresentGains(survey, slot) };
            }

            if (link.FormedTti == now)
            {
                link.Tx.Begin(report.DistanceM, now);
            }

            var wasCellular = link.Tx.State == LinkState.Cellular;
            link.Tx.OnReport(report, now);
            if (wasCellular)
            {
                // Coming back takes a second report, and here there is no waiting for one.
                link.Tx.OnReport(report, now);
            }
        }

        run.CueCommands.Expire(now);
        Command(run, now);
        Relay(run, now);
    }

    public override void SendMessages(int now)
    {
        Array.Resize(ref lastGains, world.Channel.Pairs.Gain.Length);
        foreach (var link in run.Links)
        {
            lastGains[link.Slot] = world.Channel.KnownGain(link.Slot);
        }

        quietest.Clear();
        foreach (var link in run.Rules.Senses ? run.Links : [])
        {
            quietest[link] = sensing.QuietestFor(link);
        }

        surveys.Clear();
        foreach (var link in surveyor is null ? [] : run.Links)
        {
            surveys[link] = surveyor!.Measure(link, run.Rules);
        }
    }

    /// <summary>Gives every link its true grant, and its cell's broadcast.</summary>
    public static void Grant(Replication run, Func<int, Broadcast> broadcastOf, int now)
    {
        var (links, hysteresisM) = (run.Links.ToArray(), run.Scenario.Get(CellKeys.HysteresisM));
        var grants = PerfectKnowledge.Grants(run.World,
            Array.ConvertAll(links, link => run.World.Layout.Serving(link.Tx.Site, link.Pair.TxAt, hysteresisM)), now);
        foreach (var (link, grant) in links.Zip(grants))
        {
            var broadcast = broadcastOf(grant.Site) with { Tti = now };
            link.Tx.OnBroadcast(broadcast, now);
            link.Rx.OnBroadcast(broadcast);
            link.Tx.OnGrant(grant, now);
        }
    }

    /// <summary>Where the cell relays, gives each cellular pair in it a relay resource, and takes that from one that has left it.</summary>
    public static void Relay(Replication run, int now)
    {
        Dictionary<int, RelayLoads>? loads = null;
        foreach (var link in run.Rules.Modes.Relays ? run.Links : [])
        {
            var (tx, pair) = (link.Tx, link.Pair);
            if (tx.State == LinkState.Cellular && pair.Where.InCell != tx.Switch!.RelayResource is not null)
            {
                loads ??= run.Links.ToArray().GroupBy(other => other.Tx.Site, other => other.Switch!.RelayResource).ToDictionary(
                    cell => cell.Key, cell => new RelayLoads(run.World.CuesOf(cell.Key).Count, cell.OfType<int>()));
                tx.Switch.OnAnswer(
                    new ModeAnswer(now, pair.Where.InCell ? PerfectKnowledge.RelayResource(run.World, tx.Site, pair, loads[tx.Site]) : null));
            }
        }
    }

    /// <summary>Shows any algorithm at the eNB the truth of each cell, and gives the devices its commands at once.</summary>
    public static void Command(Replication run, int now)
    {
        if (run.Rules.Needs is not { } needs)
        {
            return;
        }

        // Picking a power is what establishes a link that has all it needs.
        var links = run.Links.ToArray();
        Array.ForEach(links, link => link.Tx.PickPowerMw(now));
        var bySite =
            links.Where(link => (link.Tx.IsEstablished || link.Tx.IsSentToCellular) && !(link.HasAgent && run.Rules.HasWideCommands))
            .ToLookup(link => link.Tx.Site);
        for (var site = 0; site < run.World.Layout.Sites.Count; site++)
        {
            Link[] listed = [.. bySite[site]];
            var cell = TrueCells.ViewOf(run.World, run.Rules.Enb, needs, (run.Index, site, now),
                Array.ConvertAll(listed, link => new TrueLink(link.Id, link.Pair, link.Tx.Resource, link.Tx.IsSentToCellular)));
            var decision = run.Decide(cell);
            for (var i = 0; i < listed.Length; i++)
            {
                listed[i].Tx.OnCommand(decision.CommandFor(cell, i, run.Rules.HasWideCommands), now);
            }

            foreach (var cue in run.Rules.HasWideCommands ? run.World.CuesOf(site) : [])
            {
                run.CueCommands.OnCommand(cue, decision.CommandForCue(cell, cue.Resource), now);
            }
        }
    }
}
