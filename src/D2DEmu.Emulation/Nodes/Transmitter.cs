using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>
/// A link's state machine, as docs/protocol.md draws it. A transmitter knows only what its handlers were given.
/// </summary>
/// <param name="home">The cell that the transmitter finds on waking.</param>
/// <param name="wokeAt">The TTI in which the transmitter wakes.</param>
/// <param name="adaptation">Gets the reported SINRs; null if the link has no packets.</param>
internal sealed class Transmitter(DeviceRules rules, HomeCell home, int wokeAt, LinkAdaptation? adaptation = null)
{
    private const int NotYet = int.MinValue;

    private Knowledge known = new() { Rules = rules, Report = new Report(NotYet, 0, float.NaN, float.NaN) };
    private int broadcastTti = NotYet, grantTti = NotYet;
    private int reportHeardAt = wokeAt, grantHeardAt, actedAt = NotYet;
    private bool hasReport;
    private int resources = home.Resources;

    // Null unless the allocation is by sensing.
    private Reselection? reselection = rules.Senses ? new(home.ResourceDraw, rules.SensingPeriodTtis, wokeAt) : null;

    // The wide command that it follows. A narrow one has only a power, and goes to its CommandedPower.
    private PowerCommand? followed;
    private int commandHeardAt;

    public LinkState State { get; private set; } = LinkState.Establishing;

    public ref readonly Knowledge Known => ref known;

    /// <summary>Null unless the link is established.</summary>
    public PowerControl? Control { get; private set; }

    public bool IsEstablished => Control is not null;

    /// <summary>Null unless the cell relays.</summary>
    public ModeSwitch? Switch { get; } = rules.Modes.Relays ? new ModeSwitch() : null;

    public int EstablishingSince { get; private set; } = wokeAt;

    /// <summary>Which of the messages that establish a link it has.</summary>
    public (bool Report, bool Broadcast, bool Grant) HasHeard => (hasReport, broadcastTti != NotYet, grantTti != NotYet);

    /// <summary>The eNB that the transmitter believes to serve it.</summary>
    public int Site { get; private set; } = home.Site;

    /// <summary>The allocation's resource: that of the newest grant, or under <c>sensing</c> the one that it has moved to.</summary>
    public int GrantedResource { get; private set; } = RadioPairs.NoResource;

    /// <summary>What a user's algorithm has put in the place of the scheme's power, and maybe of the granted resource.</summary>
    public Decision? Overruled { get; private set; }

    /// <summary>The resource that the transmitter sends on.</summary>
    public int Resource => Overruled?.Resource ?? followed?.Resource ?? GrantedResource;

    /// <summary>The same, but none while the eNB has left the link out.</summary>
    public int OccupiedResource =>
        followed is { IsLeftOut: true } && Overruled is null or { PowerMw: 0, Resource: null } ? RadioPairs.NoResource : Resource;

    /// <summary>
    /// Whether its scheme's power goes on the air. Under wide commands a link is silent until one says so, or gives a power.
    /// </summary>
    public bool FollowsScheme => Overruled is null && (!known.Rules.HasWideCommands || followed is { PowerMw: null });

    /// <summary>The power that the transmitter sends with; zero while silent.</summary>
    public float PowerMw => FollowsScheme || !IsEstablished
        ? known.PowerMw
        : Math.Min(Overruled?.PowerMw ?? followed?.PowerMw ?? 0, (float)known.Rules.Power.MaxPowerMw);

    /// <summary>The command that it follows, wide or narrow; null if there is none.</summary>
    public PowerCommand? Command => followed ?? (Control as CommandedPower)?.Followed;

    /// <summary>Whether the eNB's command keeps it in the cellular mode.</summary>
    public bool IsSentToCellular => followed?.IsCellular == true;

    /// <summary>When the gains behind the command that it follows were measured; null if it follows none, or none with gains.</summary>
    public int? GainsTti => IsEstablished && known.Rules.SendsGains && followed is { } command
        ? command.Tti - command.GainsAgeTtis
        : (Control as CommandedPower)?.GainsTti;

    /// <summary>Unless a message comes, <see cref="PickPowerMw"/> has nothing to do before this TTI.</summary>
    public int NextActionTti => Control is { ActsEveryTti: true } ? 0 : NextTimeoutTti;

    public int NextTimeoutTti => Math.Min(Math.Min(Math.Min(LinkFailsAt, EnbDistanceExpiresAt), CommandExpiresAt),
        Math.Min(reselection?.NextTti ?? Timing.Never, State == LinkState.Establishing && hasReport ? GoesAloneAt : Timing.Never));

    private int CommandExpiresAt => followed is null ? Timing.Never : commandHeardAt + known.Rules.CommandTimeoutTtis;

    private bool CanFallBack => known.Rules.Modes.FallsBack && grantTti != NotYet && followed?.IsCellular != false;

    private int LinkFailsAt =>
        hasReport || (CanFallBack && State != LinkState.Cellular) ? reportHeardAt + known.Rules.LinkTimeoutTtis : Timing.Never;

    private int EnbDistanceExpiresAt => known.EnbDistanceM is null ? Timing.Never : grantHeardAt + known.Rules.GrantTimeoutTtis + 1;

    private int GoesAloneAt => EstablishingSince + known.Rules.LinkTimeoutTtis;

    /// <summary>A PSCCH report from the receiver. One older than the newest is ignored.</summary>
    public void OnReport(in Report report, int now)
    {
        // An overtaken report may still hold the newest SINR, since not every report has one.
        adaptation?.OnSinr(report.Sinr, report.SinrTti);
        if (report.Tti < known.Report.Tti)
        {
            return;
        }

        var hasMoved = report.DistanceM != known.Report.DistanceM;
        known.Report = report;
        reportHeardAt = now;
        hasReport = true;
        SelectMode(now);
        if (hasMoved)
        {
            Refresh(now);
        }

        if (Control is not null)
        {
            SetPower(Control.OnReport(known, now), now);
        }
    }

    public void OnBroadcast(in Broadcast broadcast, int now)
    {
        if (broadcast.Tti < broadcastTti)
        {
            return;
        }

        broadcastTti = broadcast.Tti;
        if (broadcast.Values != known.Cell)
        {
            known.Cell = broadcast.Values;
            Refresh(now);
        }
    }

    public void OnGrant(in Grant grant, int now)
    {
        if (grant.Tti < grantTti)
        {
            return;
        }

        grantTti = grant.Tti;
        grantHeardAt = now;
        if (grant.Site != Site)
        {
            // Until the new eNB's first command it keeps its mode, and is silent.
            followed = followed is { } old ? old with { PowerMw = 0, Resource = null } : null;
            DropChosenResource();
            Switch?.OnHandover();
        }

        if (grant.Mode is { } answer)
        {
            Switch!.OnAnswer(answer);
        }

        Site = grant.Site;
        resources = grant.Resources;

        // A link that senses takes only its random start from a grant, and a resource in place of one that its new cell lacks.
        var keepsOwn = reselection is not null && GrantedResource != RadioPairs.NoResource && GrantedResource < resources;
        GrantedResource = keepsOwn ? GrantedResource : grant.Resource;
        known.EnbDistanceM = grant.EnbDistanceM;
        SelectMode(now);
        Refresh(now);
    }

    /// <summary>In ideal mode and a warm start, a pair begins in the mode that its true length calls for, without hysteresis.</summary>
    public void Begin(float distanceM, int now)
    {
        if (known.Rules.Modes.Select(distanceM, known.EnbDistanceM, present: null) == Mode.Cellular)
        {
            Enter(LinkState.Cellular, now);
        }
    }

    /// <summary>A command of another kind of scheme, or a wide one of another eNB, was under way during a change, and is ignored.</summary>
    public void OnCommand(in PowerCommand command, int now)
    {
        if (!command.IsWide && Control is CommandedPower commanded)
        {
            SetPower(commanded.OnCommand(known, command, now), now);
        }
        else if (command.IsWide && known.Rules.HasWideCommands && command.Site == Site && !(command.Tti < followed?.Tti))
        {
            commandHeardAt = now;
            Follow(command, now);
        }
    }

    /// <summary>For a link that an agent is about to overrule, or has just left.</summary>
    public void DropWideCommand() => followed = null;

    /// <summary>Holds until the next call; null gives the say back to the scheme, which has kept running underneath.</summary>
    public void Overrule(Decision? decision, int now)
    {
        Overruled = decision;
        if (IsEstablished)
        {
            SetPower(known.PowerMw, now);
        }
        else
        {
            DropChosenResource();
        }
    }

    /// <summary>An event has changed the settings.</summary>
    public void Configure(DeviceRules next, int now)
    {
        var (before, after) = (known.Rules.Scheme, next.Scheme);
        known.Rules = next;
        followed = next.HasWideCommands ? followed : null;
        reselection = !next.Senses ? null
            : reselection?.PeriodTtis == next.SensingPeriodTtis ? reselection
            : new Reselection(home.ResourceDraw, next.SensingPeriodTtis, now);
        if (IsEstablished && after.GetType() != before.GetType())
        {
            Establish(after.FirstPowerMw(known.Report.DistanceM, known.EnbDistanceM), now);
        }
        else if (IsEstablished && after.Variant != before.Variant)
        {
            Establish(known.PowerMw, now);
        }

        SelectMode(now);
        Refresh(now);
    }

    /// <summary>Acts on its timeouts once a TTI's messages have arrived, and gives its power in that TTI; zero while silent.</summary>
    public float PickPowerMw(int now)
    {
        if (now >= LinkFailsAt)
        {
            hasReport = false;
            Enter(CanFallBack || IsSentToCellular ? LinkState.Cellular : LinkState.Establishing, now);
        }

        if (now >= CommandExpiresAt)
        {
            Follow(null, now);
        }

        if (now >= EnbDistanceExpiresAt)
        {
            // Without d0, EDPPC falls back to DPPC until the next grant: see Edppc.
            known.EnbDistanceM = null;
            SelectMode(now);
            Refresh(now);
        }

        if (State == LinkState.Establishing && hasReport && ((broadcastTti != NotYet && grantTti != NotYet) || now >= GoesAloneAt))
        {
            known.Cell = broadcastTti == NotYet ? known.Rules.Initial.CellValues(home.Resources) : known.Cell;
            GrantedResource = GrantedResource != RadioPairs.NoResource ? GrantedResource
                : Allocation.Drawn(home.ResourceDraw, home.Resources);
            Establish(known.Rules.Scheme.FirstPowerMw(known.Report.DistanceM, known.EnbDistanceM), now);
        }

        if (reselection?.IsDue(now) == true && IsEstablished && known.Report.Quietest is { } quietest && quietest < resources)
        {
            GrantedResource = quietest;
        }

        if (Control is { ActsEveryTti: true } && actedAt != now)
        {
            actedAt = now;
            SetPower(Control.OnTti(known, now), now);
        }

        return PowerMw;
    }

    /// <summary>Takes on the state that <see cref="OnReport"/> would have left, after the fast path has handled the reports.</summary>
    public void CatchUp(in Report newest, int heardAt)
    {
        known.Report = newest;
        reportHeardAt = heardAt;
    }

    /// <summary>Takes on the power that the fast path has picked for this transmitter.</summary>
    public void CatchUp(float powerMw) => known.PowerMw = powerMw;

    /// <summary>Goes between the direct and the cellular mode, by the eNB's command, or else by the reported distance and d0.</summary>
    private void SelectMode(int now)
    {
        var present = State == LinkState.Cellular ? Mode.Cellular : Mode.Direct;
        if (followed?.IsCellular
            ?? known.Rules.Modes.Select(hasReport ? known.Report.DistanceM : null, known.EnbDistanceM, present) == Mode.Cellular)
        {
            Enter(LinkState.Cellular, now);
        }
        else if (present == Mode.Cellular)
        {
            hasReport = false;
            Enter(LinkState.Establishing, now);
        }
    }

    private void Follow(PowerCommand? command, int now)
    {
        var changesMode = command?.IsCellular != followed?.IsCellular;
        followed = command;
        if (changesMode)
        {
            SelectMode(now);
        }

        if (IsEstablished)
        {
            SetPower(known.PowerMw, now);
        }
    }

    private void DropChosenResource() => Overruled = Overruled is { } own ? own with { Resource = null } : null;

    private void Establish(float firstPowerMw, int now)
    {
        known.PowerMw = firstPowerMw;
        Control = known.Rules.Scheme.NewControl(known, now);
        Enter(known.Rules.Scheme.IsLoop ? LinkState.Maintaining : LinkState.Gated, now);
        Refresh(now);
    }

    private void Refresh(int now)
    {
        if (Control is not null)
        {
            SetPower(Control.Refresh(known), now);
        }
    }

    private void SetPower(float powerMw, int now)
    {
        known.PowerMw = powerMw;
        if (State != LinkState.Maintaining)
        {
            Enter(PowerMw > 0 ? LinkState.Active : LinkState.Gated, now);
        }
    }

    /// <summary>Every change of state goes through here.</summary>
    private void Enter(LinkState next, int now)
    {
        if (next == State)
        {
            return;
        }

        if (next == LinkState.Cellular || State == LinkState.Cellular)
        {
            Switch?.OnSwitch(next == LinkState.Cellular, now);
        }

        State = State.CanGoTo(next) ? next : throw new InvalidOperationException($"A link cannot go from {State} to {next}.");
        EstablishingSince = next == LinkState.Establishing ? now : EstablishingSince;
        if (!next.IsEstablished())
        {
            Control = null;
            known.PowerMw = 0;
            DropChosenResource();
        }
    }
}

/// <summary>What a link has without any message.</summary>
/// <param name="Site">The nearest eNB when the link forms.</param>
/// <param name="Resources">That cell's M.</param>
/// <param name="ResourceDraw">The link's own draw on (0, 1), which picks a resource if no eNB does.</param>
internal readonly record struct HomeCell(int Site, int Resources, double ResourceDraw);
