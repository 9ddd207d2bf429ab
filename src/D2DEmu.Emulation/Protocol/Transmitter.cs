using System.Runtime.CompilerServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>
/// A link's state machine. It has no reference to the true world: it knows what its handlers were given, and nothing else.
/// </summary>
internal sealed class Transmitter : Device
{
    private const int NotYet = int.MinValue;

    private readonly int lane;
    private Knowledge known;
    private PowerControl? control;
    private int reviewAt, grantHeardAt;
    private int broadcastTti = NotYet, grantTti = NotYet;
    private bool hasReport;

    /// <param name="draws">The device's own.</param>
    /// <param name="rules">Its configuration.</param>
    /// <param name="camp">The cell that it finds on waking.</param>
    /// <param name="now">The TTI in which it wakes.</param>
    /// <param name="place">Where it shows its power.</param>
    public Transmitter(Draws draws, DeviceRules rules, Camp camp, int now, (Dials Dials, int Lane) place)
        : base(draws)
    {
        (Dials, lane) = place;
        (Power, Dials.VisitAt[lane]) = (0, now);
        (known.Rules, Camp, Site, EstablishingSince) = (rules, camp, camp.Site, now);
        Dials.Keep(lane, new Report(NotYet, 0, float.NaN, float.NaN), now);
    }

    /// <summary>Where its power and its newest report are kept.</summary>
    public Dials Dials { get; }

    public LinkState State { get; private set; }

    /// <summary>The eNB that it takes for its own.</summary>
    public int Site { get; private set; }

    public int Resource { get; private set; } = RadioPairs.NoResource;

    public Camp Camp { get; }

    public int EstablishingSince { get; private set; }

    public bool IsEstablished => control is not null;

    public ref readonly Knowledge Known
    {
        get
        {
            (known.Report, known.PowerMw) = (Dials.ReportIn(lane), Power);
            return ref known;
        }
    }

    private ref float Power => ref Dials.PowerMw[lane];

    public void Configure(DeviceRules rules, int now)
    {
        var before = known.Rules;
        known.Rules = rules;
        ReviewNow();
        if (control is not null && (rules.Scheme != before.Scheme || (rules.RunsSddpc && rules.Update != before.Update)))
        {
            Establish(now, rules.Scheme == before.Scheme ? Power : null);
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
            Learned(news);
        }
    }

    public void OnGrant(in Grant grant, int now)
    {
        if (grant.Tti >= grantTti)
        {
            if (grant.Site != Site || grant.Resource != Resource || known.EnbDistanceM is null)
            {
                ReviewNow();
            }

            (grantTti, grantHeardAt, Site, Resource, known.EnbDistanceM) = (grant.Tti, now, grant.Site, grant.Resource, grant.EnbDistanceM);
            Learned(news: true);
        }
    }

    public void OnReport(in Report report, int now)
    {
        var newest = Dials.ReportIn(lane);
        if (report.Tti < newest.Tti)
        {
            return;
        }

        Dials.Keep(lane, report, now);
        if (report.DistanceM != newest.DistanceM || control is null)
        {
            hasReport = true;
            SelectMode(now);
        }

        if (control is not null)
        {
            Follow(control.OnReport(Known, now));
        }

        if (control is SoftDroppingLoop loop && loop.IsRoutineFrom(report.Tti))
        {
            Dials.BeginRoutine(lane, loop.Law, loop.Target);
        }
        else if (control is GatedPower gate)
        {
            Dials.BeginRoutine(lane, gate.Threshold);
        }
    }

    public void OnCommand(PowerCommand command, int now)
    {
        if (control is CommandedPower commanded)
        {
            Follow(commanded.OnCommand(Known, command, now));
        }
    }

    /// <summary>The power in this TTI, once its messages have arrived; zero while silent.</summary>
    public float PowerMw(int now)
    {
        if (now >= reviewAt)
        {
            Review(now);
        }

        return Power;
    }

    /// <summary>The run's call in a TTI that its dials asked for: at a timeout, or after a change of state, site or resource.</summary>
    public void Visit(int now)
    {
        PowerMw(now);
        Dials.VisitAt[lane] = reviewAt;
    }

    private void ReviewNow() => reviewAt = Dials.VisitAt[lane] = 0;

    private void Learned(bool news)
    {
        if (control is null)
        {
            ReviewNow();
        }
        else if (news)
        {
            Follow(control.Refresh(Known));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SelectMode(int now)
    {
        if (State == LinkState.Cellular)
        {
            if (Known.Report.DistanceM <= known.Rules.ReturnRangeM)
            {
                StartOver(now);
            }
        }
        else if (Known.Report.DistanceM > known.Rules.LeaveRangeM)
        {
            FallSilent(LinkState.Cellular);
        }

        Learned(news: true);
    }

    /// <summary>Acts on timeouts, and works out when to look again.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Review(int now)
    {
        var (timeout, reportHeardAt) = (known.Rules.TimeoutTtis, Dials.ReportHeardAt[lane]);
        if (hasReport && now - reportHeardAt >= timeout)
        {
            StartOver(now);
        }

        if (known.EnbDistanceM is not null && now - grantHeardAt > timeout)
        {
            known.EnbDistanceM = null;
            Learned(news: true);
        }

        if (State == LinkState.Establishing && hasReport
            && ((broadcastTti != NotYet && grantTti != NotYet) || now - EstablishingSince >= timeout))
        {
            known.Cell = broadcastTti == NotYet ? known.Rules.Initial.CellValues(Camp.Resources) : known.Cell;
            Resource = grantTti == NotYet ? Allocator.Drawn(Camp.Lot, Camp.Resources) : Resource;
            Establish(now, null);
        }

        reviewAt = !hasReport
            ? Timing.Never
            : (State == LinkState.Establishing ? Math.Min(EstablishingSince, reportHeardAt) : reportHeardAt) + timeout;
        reviewAt = known.EnbDistanceM is null ? reviewAt : Math.Min(reviewAt, grantHeardAt + timeout + 1);
        if (control is { ActsEveryTti: true })
        {
            Follow(control.OnTti(Known, now));
            reviewAt = now + 1;
        }
    }

    private void Establish(int now, float? carriedMw)
    {
        var rules = known.Rules;
        Power = carriedMw ?? (rules.RunsSddpc ? rules.StartPowerMw(Known.Report.DistanceM, known.EnbDistanceM) : 0);
        control = rules.NewControl(now, Power);
        State = rules.RunsSddpc ? LinkState.Maintaining : LinkState.Gated;
        Follow(control.Refresh(Known));
    }

    private void StartOver(int now)
    {
        EstablishingSince = State == LinkState.Establishing ? EstablishingSince : now;
        hasReport = false;
        FallSilent(LinkState.Establishing);
    }

    private void FallSilent(LinkState state)
    {
        (State, control, Power, Dials.VisitAt[lane]) = (state, null, 0, 0);
        Dials.EndRoutine(lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(float nextMw)
    {
        Power = nextMw;
        Dials.EndRoutine(lane);
        if (State == (nextMw > 0 ? LinkState.Gated : LinkState.Active))
        {
            (State, Dials.VisitAt[lane]) = (nextMw > 0 ? LinkState.Active : LinkState.Gated, 0);
        }
    }
}

/// <summary>What a link has without any message.</summary>
/// <param name="Site">The nearest eNB when it forms.</param>
/// <param name="Resources">That cell's M.</param>
/// <param name="Lot">Its own draw on (0, 1), which picks a resource if no eNB does.</param>
internal readonly record struct Camp(int Site, int Resources, double Lot);
