using D2DEmu.Emulation.Media;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Nodes;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// The messages of an algorithm at the eNB: gains come up, the algorithm is asked, and its decisions go down as commands.
/// </summary>
internal sealed class EnbCommands
{
    private readonly Replication run;
    private readonly CentralScheduler scheduler;
    private readonly MessageStream<PowerCommand> commands;
    private readonly Dictionary<int, CueAddress> cueInSlot = [];

    // The CUEs whose last command had a power.
    private readonly HashSet<CueAddress> commandedCues = [];
    private Periodic times;
    private int listedTtis;

    public EnbCommands(Replication run, Backhaul backhaul)
    {
        this.run = run;
        scheduler = new CentralScheduler(backhaul, run.Index);
        times = new Periodic(run.World.Draws.For(Purpose.Enb), MessageKind.Command);
        Gains = run.Plane.Open((Address from, in GainReport gains, int now) => scheduler.OnGains(EntryOf(from.Link), gains, now));
        commands = run.Plane.Open<PowerCommand>(OnCommand);
    }

    public MessageStream<GainReport> Gains { get; }

    private bool GoesByPositions => run.Rules.Needs?.Gains == EnbGains.None;

    public void Configure(Scenario scenario)
    {
        times.SetPeriod(GoesByPositions ? scenario.Get(SignalingKeys.LocationPeriodMs) / run.Timing.TtiMs
            : run.Rules.ReportPeriodTtis, run.Now);
        listedTtis = GoesByPositions ? run.Timing.TtisIn(scenario.Get(SignalingKeys.CensusTimeoutMs)) : run.Rules.LinkTimeoutTtis;
    }

    public void Listen(CueAddress cue) => cueInSlot[cue.Cue.Slot] = cue;

    /// <summary>A link has been sent a grant.</summary>
    public void Granted(Link link, in Grant grant)
    {
        if (GoesByPositions)
        {
            CentralScheduler.OnGrant(EntryOf(link), grant);
        }
    }

    /// <summary>Once in each period, has the algorithm decide for each cell that has been heard from.</summary>
    public void Send(int now)
    {
        if (run.Rules.Needs is not { } needs || !times.Fires(now))
        {
            return;
        }

        var due = scheduler.TakeDue(needs, listedTtis, now);
        for (var site = 0; site < run.World.Layout.Sites.Count; site++)
        {
            if (GoesByPositions || due.Contains(site))
            {
                Decide(site, [.. due[site]], now);
            }
        }
    }

    private ListedAtEnb EntryOf(Link link) => scheduler.EntryOf(link.TxAddress, link.Id, link.Name);

    private void Decide(int site, ListedAtEnb[] links, int now)
    {
        var cues = run.World.CuesOf(site);
        var cell = scheduler.ViewOf(run.Rules, site, links, [.. cues.Select(cue => (double)run.World.UsualPowerMw(cue))], now);
        if (run.DecideAtEnd(cell) is not { } decision)
        {
            return;
        }

        for (var i = 0; i < links.Length; i++)
        {
            Send(links[i].Address, links[i].Command = decision.CommandFor(cell, i, run.Rules.HasWideCommands), now);
        }

        // Without a list for them, only those CUEs get a command that must be released from an earlier one.
        for (var resource = 0; resource < cues.Count && (decision.CuePowersMw is not null || commandedCues.Count > 0); resource++)
        {
            var (cue, command) = (cueInSlot[cues[resource].Slot], decision.CommandForCue(cell, resource));
            var wasCommanded = command.PowerMw is null ? commandedCues.Remove(cue) : !commandedCues.Add(cue);
            if (cue.Cue.Present && (decision.CuePowersMw is not null || wasCommanded))
            {
                Send(cue, command, now);
            }
        }
    }

    private void Send(Address to, in PowerCommand command, int now)
    {
        if (to is LinkEnd { Link.HasAgent: true })
        {
            commands.SendUncounted(to, command, now);
            return;
        }

        commands.Send(to, command, now, extraBits: command.IsWide ? PowerCommand.WideBits : 0, site: command.IsWide ? command.Site : null);
    }

    private void OnCommand(Address to, in PowerCommand command, int now)
    {
        if (to is CueAddress cue)
        {
            run.CueCommands.OnCommand(cue.Cue, command, now);
        }
        else if (!(to.Link.HasAgent && command.IsWide))
        {
            to.Link.Tx.OnCommand(command, now);
        }
    }
}
