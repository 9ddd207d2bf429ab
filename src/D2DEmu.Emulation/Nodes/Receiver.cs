using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Nodes;

/// <summary>A link's receiver: it estimates its distance from Sync, learns β from broadcasts, and decides when to report.</summary>
internal sealed class Receiver
{
    private const double Smoothing = 0.25;

    private readonly double phase;
    private readonly HarqReceiver? harq;
    private double target, smoothedGain;
    private int broadcastTti = int.MinValue, grantTti = int.MinValue;
    private ReportSchedule schedule;
    private ResourceSensor? sensor;
    private (float DistanceM, SinrTarget Band) quiet = (float.NaN, default);

    /// <param name="phase">Where in each period the receiver reports, between 0 and 1.</param>
    /// <param name="now">The TTI in which the receiver wakes.</param>
    /// <param name="harq">What decodes the link's blocks; null if the link has no packets.</param>
    public Receiver(DeviceRules rules, double phase, int now, HarqReceiver? harq = null)
    {
        this.harq = harq;
        this.phase = phase;
        Rules = rules;
        target = rules.InitialTarget;
        schedule.ReportedAt = now;
        schedule.Align(phase, rules.ReportPeriodTtis, now);
    }

    public DeviceRules Rules { get; private set; }

    /// <summary>The estimated length of the link; null before the first Sync.</summary>
    public float? EstimateM { get; private set; }

    /// <summary>The PSCCH resource in the newest grant; null without one.</summary>
    public int? PoolResource { get; private set; }

    /// <summary>Whether the receiver sends every report, even under a scheme that skips some.</summary>
    public bool ReportsAlways
    {
        get;
        set => (field, quiet.DistanceM) = (value, float.NaN);
    }

    /// <summary>The last <see cref="QuietBand"/> and its distance, which is NaN once that band is out of date.</summary>
    public ref readonly (float DistanceM, SinrTarget Band) Quiet => ref quiet;

    public ref ReportSchedule Schedule => ref schedule;

    /// <summary>The PSBCH's reference signal, from the transmitter.</summary>
    public void OnSync(Sync sync)
    {
        schedule.OwesFirst |= EstimateM is null;
        smoothedGain = EstimateM is null ? sync.Gain : smoothedGain + (Smoothing * (sync.Gain - smoothedGain));
        EstimateM = (float)Rules.Power.PathLoss.DistanceOf(Math.Max(smoothedGain, float.Epsilon));
    }

    public void OnBroadcast(in Broadcast broadcast)
    {
        if (broadcast.Tti >= broadcastTti)
        {
            quiet.DistanceM = broadcast.Values.Target == target ? quiet.DistanceM : float.NaN;
            broadcastTti = broadcast.Tti;
            target = broadcast.Values.Target;
        }
    }

    public void OnGrant(in Grant grant)
    {
        if (grant.Tti >= grantTti)
        {
            grantTti = grant.Tti;
            PoolResource = grant.PoolResource;
        }
    }

    /// <summary>Under <c>sensing</c>, takes the interference on each resource in one TTI, and gives the resource to report.</summary>
    public int Sense(ReadOnlySpan<double> heardMw) => (sensor ??= new ResourceSensor()).OnMeasurement(heardMw);

    /// <summary>An event has changed the settings.</summary>
    public void Configure(DeviceRules next, int now)
    {
        if (next.ReportPeriodTtis != Rules.ReportPeriodTtis || next.Modes.HasSidelink != Rules.Modes.HasSidelink)
        {
            schedule.Align(phase, next.ReportPeriodTtis, now);
        }

        Rules = next;
        sensor = next.Senses ? sensor : null;
        quiet.DistanceM = float.NaN;
    }

    /// <summary>Whether a report has fallen due since the last call. One is due with the first Sync, and then one in each period.</summary>
    public bool IsReportDue(int now)
    {
        var isDue = (schedule.Tick(Rules.ReportPeriodTtis, now) && EstimateM is not null) || schedule.OwesFirst;
        schedule.OwesFirst = false;
        if (schedule.NextTti <= now)
        {
            // One report stands for all that have fallen due.
            schedule.Align(phase, Rules.ReportPeriodTtis, now + 1);
        }

        return isDue;
    }

    /// <summary>With packets, a report has the SINR of the newest block that no earlier report told of, in place of this TTI's.</summary>
    public Report WithBlockSinr(in Report measured) => harq?.WithUnreportedSinr(measured) ?? measured;

    /// <summary>
    /// Whether the receiver sends a report that is due. A report that would leave the power alone is skipped, unless none was sent for long
    /// or link adaptation needs the SINR.
    /// </summary>
    public bool Sends(in Report report, int now)
    {
        if (Rules.SkipsReports && harq is null && now - schedule.ReportedAt < Rules.QuietTtis
            && QuietBand(report.DistanceM) is var band && report.Sinr >= band.Low && report.Sinr <= band.High)
        {
            return false;
        }

        schedule.ReportedAt = now;
        return true;
    }

    /// <summary>The SINRs that would leave the transmitter's power alone.</summary>
    public SinrTarget QuietBand(float distanceM)
    {
        if (distanceM != quiet.DistanceM)
        {
            quiet = (distanceM, ReportsAlways ? new SinrTarget(float.NaN, float.NaN, float.NaN) : Rules.Scheme.TargetAt(target, distanceM));
        }

        return quiet.Band;
    }
}
