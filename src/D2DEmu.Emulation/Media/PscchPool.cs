using System.Runtime.InteropServices;
using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Media;

/// <summary>
/// Carries reports on LTE's PSCCH. Reports are handed in just before a period begins, and each goes out twice on one pool resource.
/// The earliest copy that is decoded counts as the report being sent, and then meets the sidelink's delay and loss.
/// </summary>
internal sealed class PscchPool : IMedium<Report>
{
    private readonly MessageStream<Report> stream;
    private readonly DelayMedium<Report> processing;
    private readonly PoolDecoder decoder;
    private readonly Func<Address, PoolUser> userOf;
    private readonly List<Envelope<Report>> waiting = [];
    private readonly List<PoolReport> reports = [];
    private int nextStartTti;

    public PscchPool(MessageStream<Report> stream, ControlChannel sidelink, Network world, Func<Address, PoolUser> userOf)
    {
        this.stream = stream;
        this.userOf = userOf;
        processing = new DelayMedium<Report>(stream, sidelink);
        Radio = new SidelinkRadio(world);
        decoder = new PoolDecoder(world, Radio);
        Plan = NextPlan = PoolPlan.Of(world.Plan.Scenario)!;
    }

    /// <summary>The plan of the period under way.</summary>
    public PoolPlan Plan { get; private set; }

    /// <summary>With every event so far applied.</summary>
    public PoolPlan NextPlan { get; private set; }

    public SidelinkRadio Radio { get; }

    /// <summary>When the period under way began.</summary>
    public int StartTti { get; private set; }

    /// <summary>The reports of the period under way, with their fates in the pool.</summary>
    public ReadOnlySpan<PoolReport> Reports => CollectionsMarshal.AsSpan(reports);

    /// <summary>Since the start: the pool's TTIs, and the counted reports that were sent on a shared resource.</summary>
    public long Ttis { get; private set; }

    /// <inheritdoc cref="Ttis"/>
    public long SharedReports { get; private set; }

    /// <inheritdoc cref="D2DEmu.Radio.PoolInterference.Paths"/>
    public long Paths => decoder.Paths;

    public void Configure(Scenario scenario)
    {
        NextPlan = PoolPlan.Of(scenario)!;
        Radio.Configure(scenario);
    }

    /// <summary>Whether the TTI under way is one of the pool's subframes.</summary>
    public bool Holds(int now) => now - StartTti < Plan.Layout.Subframes;

    public bool Accepts(int now) => now == nextStartTti - 1;

    public void Carry(in Envelope<Report> message, int now) => waiting.Add(message);

    public void Deliver(int now)
    {
        processing.Deliver(now);
        if (now == nextStartTti)
        {
            BeginPeriod(now);
        }

        if (Holds(now))
        {
            SendSubframe(now);
        }
    }

    /// <summary>A report that still waits for its subframe has not been sent.</summary>
    public void ShowInFlight() => processing.ShowInFlight();

    private void BeginPeriod(int now)
    {
        Plan = NextPlan;
        StartTti = now;
        nextStartTti = now + Plan.PeriodTtis;
        reports.Clear();
        foreach (var message in waiting)
        {
            if (!message.Address.Gone)
            {
                var user = userOf(message.Address);
                reports.Add(new PoolReport { Message = message, Slot = user.Slot, Resource = Select(message.Address, user.Granted, now) });
            }
        }

        waiting.Clear();
        decoder.Decode(CollectionsMarshal.AsSpan(reports), Plan, now);
    }

    /// <summary>A receiver draws a resource unless it has a grant. A grant from before the pool shrank may lie outside the pool.</summary>
    private int Select(Address link, int? granted, int now) => Plan.Selection == PoolSelection.Scheduled && granted < Plan.Layout.Resources
        ? granted.Value
        : link.Draws.For(Purpose.PoolResource).Below(Plan.Layout.Resources, now);

    private void SendSubframe(int now)
    {
        Ttis++;
        var subframe = now - StartTti;
        foreach (ref readonly var report in Reports)
        {
            if (report.Subframe == subframe)
            {
                Send(report, now);
            }
        }
    }

    private void Send(in PoolReport report, int now)
    {
        var message = report.Message with { SentTti = now };
        SharedReports += report.IsShared && message.Counted ? 1 : 0;
        if (report.Loss is { } cause)
        {
            stream.CountSent(message);
            stream.Lose(message, now, cause);
        }
        else
        {
            processing.Carry(message, now);
        }
    }
}
