using System.Runtime.CompilerServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>A link's state machine. It has no reference to the true world: it knows what its handlers were given, and nothing else.</summary>
internal sealed class Transmitter : Device
{
    private const int NotYet = int.MinValue;

    private Knowledge known;
    private PowerControl? control;
    private float powerMw;
    private int reviewAt, reportHeardAt, grantHeardAt;
    private int broadcastTti = NotYet, grantTti = NotYet;
    private bool hasReport;

    /// <param name="draws">The device's own.</param>
    /// <param name="rules">Its configuration.</param>
    /// <param name="camp">The cell that it finds on waking.</param>
    /// <param name="now">The TTI in which it wakes.</param>
    public Transmitter(Draws draws, DeviceRules rules, Camp camp, int now)
        : base(draws)
    {
        (known.Rules, known.Report, Camp, Site) = (rules, new Report(NotYet, 0, float.NaN, float.NaN), camp, camp.Site);
        EstablishingSince = reportHeardAt = now;
    }

    public LinkState State { get; private set; }

    /// <summary>The eNB that it takes for its own.</summary>
    public int Site { get; private set; }

    public int Resource { get; private set; } = RadioPairs.NoResource;

    public Camp Camp { get; }

    /// <summary>Set when the state, the site or the resource changes, for the run to clear.</summary>
    public bool Changed { get; set; }

    public int EstablishingSince { get; private set; }

    public bool IsEstablished => control is not null;

    public ref readonly Knowledge Known => ref known;

    public void Configure(DeviceRules rules, int now)
    {
        var before = known.Rules;
        (known.Rules, reviewAt) = (rules, now);
        if (control is not null && (rules.Scheme != before.Scheme || (rules.RunsSddpc && rules.Update != before.Update)))
        {
            Establish(now, rules.Scheme == before.Scheme ? powerMw : null);
        }

        if (hasReport)
        {
            SelectMode(now);
        }
    }

    public override void OnBroadcast(in Broadcast broadcast, int now)
    {
        if (broadcast.Tti >= broadcastTti)
        {
            var news = broadcast.Values != known.Cell;
            (broadcastTti, known.Cell) = (broadcast.Tti, broadcast.Values);
            Learned(news, now);
        }
    }

    public void OnGrant(in Grant grant, int now)
    {
        if (grant.Tti >= grantTti)
        {
            Changed |= grant.Site != Site || grant.Resource != Resource;
            reviewAt = known.EnbDistanceM is null ? now : reviewAt;
            (grantTti, grantHeardAt, Site, Resource, known.EnbDistanceM) = (grant.Tti, now, grant.Site, grant.Resource, grant.EnbDistanceM);
            Learned(news: true, now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnReport(in Report report, int now)
    {
        if (report.Tti < known.Report.Tti)
        {
            return;
        }

        var moved = report.DistanceM != known.Report.DistanceM;
        known.Report = report;
        reportHeardAt = now;
        if (moved || control is null)
        {
            hasReport = true;
            SelectMode(now);
        }

        // The busiest path of all is worth a direct call.
        if (control is SoftDroppingLoop loop)
        {
            powerMw = loop.OnReport(known, now);
        }
        else if (control is not null)
        {
            Follow(control.OnReport(known, now));
        }
    }

    public void OnCommand(PowerCommand command, int now)
    {
        if (control is CommandedPower commanded)
        {
            Follow(commanded.OnCommand(known, command, now));
        }
    }

    /// <summary>The power in this TTI, once its messages have arrived; zero while silent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float PowerMw(int now)
    {
        if (now >= reviewAt)
        {
            Review(now);
        }

        return powerMw;
    }

    private void Learned(bool news, int now)
    {
        if (control is null)
        {
            reviewAt = now;
        }
        else if (news)
        {
            Follow(control.Refresh(known));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SelectMode(int now)
    {
        if (State == LinkState.Cellular)
        {
            if (known.Report.DistanceM <= known.Rules.ReturnRangeM)
            {
                StartOver(now);
            }
        }
        else if (known.Report.DistanceM > known.Rules.LeaveRangeM)
        {
            FallSilent(LinkState.Cellular);
        }

        Learned(news: true, now);
    }

    /// <summary>Acts on timeouts, and works out when to look again.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Review(int now)
    {
        var timeout = known.Rules.TimeoutTtis;
        if (hasReport && now - reportHeardAt >= timeout)
        {
            StartOver(now);
        }

        if (known.EnbDistanceM is not null && now - grantHeardAt > timeout)
        {
            known.EnbDistanceM = null;
            Learned(news: true, now);
        }

        if (State == LinkState.Establishing && hasReport && ((broadcastTti != NotYet && grantTti != NotYet) || now - EstablishingSince >= timeout))
        {
            known.Cell = broadcastTti == NotYet ? known.Rules.Initial.CellValues(Camp.Resources) : known.Cell;
            Resource = grantTti == NotYet ? Allocator.Drawn(Camp.Lot, Camp.Resources) : Resource;
            Establish(now, null);
        }

        reviewAt = !hasReport ? Timing.Never : (State == LinkState.Establishing ? Math.Min(EstablishingSince, reportHeardAt) : reportHeardAt) + timeout;
        reviewAt = known.EnbDistanceM is null ? reviewAt : Math.Min(reviewAt, grantHeardAt + timeout + 1);
        if (control is { ActsEveryTti: true })
        {
            Follow(control.OnTti(known, now));
            reviewAt = now + 1;
        }
    }

    private void Establish(int now, float? carriedMw)
    {
        var rules = known.Rules;
        control = rules.NewControl(now, carriedMw ?? (rules.RunsSddpc ? rules.StartPowerMw(known.Report.DistanceM, known.EnbDistanceM) : 0));
        (State, Changed) = (rules.RunsSddpc ? LinkState.Maintaining : LinkState.Gated, true);
        Follow(control.Refresh(known));
    }

    private void StartOver(int now)
    {
        EstablishingSince = State == LinkState.Establishing ? EstablishingSince : now;
        hasReport = false;
        FallSilent(LinkState.Establishing);
    }

    private void FallSilent(LinkState state) => (State, Changed, control, powerMw) = (state, true, null, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(float nextMw)
    {
        powerMw = nextMw;
        if (State != LinkState.Maintaining)
        {
            var state = nextMw > 0 ? LinkState.Active : LinkState.Gated;
            (State, Changed) = (state, Changed | state != State);
        }
    }
}

/// <summary>What a link has without any message.</summary>
/// <param name="Site">The nearest eNB when it forms.</param>
/// <param name="Resources">That cell's M.</param>
/// <param name="Lot">Its own draw on (0, 1), which picks a resource if no eNB does.</param>
internal readonly record struct Camp(int Site, int Resources, double Lot);
