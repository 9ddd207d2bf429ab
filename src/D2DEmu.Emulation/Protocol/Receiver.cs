using System.Runtime.CompilerServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>A link's receiver: it estimates the distance from Sync, and decides whether a measurement is worth a report.</summary>
internal sealed class Receiver(Draws draws, DeviceRules rules, Device peer) : Device(draws)
{
    private const double Smoothing = 0.25;

    private DeviceRules rules = rules;
    private double target = rules.Initial.CellValues(1).Target;
    private int broadcastTti = int.MinValue, reportedAt;
    private double smoothedGain;
    private float estimateM, targetFromM = float.NaN;
    private SinrTarget band;
    private bool skips = Skips(rules), knowsDistance = rules.KnowsDistance;

    /// <summary>The address of its transmitter.</summary>
    public Device Peer => peer;

    /// <summary>It sends no report before its first Sync.</summary>
    public bool Synchronised { get; private set; }

    public void Configure(DeviceRules next) => (rules, skips, knowsDistance, targetFromM) = (next, Skips(next), next.KnowsDistance, float.NaN);

    public void OnBroadcast(in Broadcast broadcast)
    {
        if (broadcast.Tti >= broadcastTti)
        {
            targetFromM = broadcast.Values.Target == target ? targetFromM : float.NaN;
            (broadcastTti, target) = (broadcast.Tti, broadcast.Values.Target);
        }
    }

    public void OnSync(Sync sync)
    {
        smoothedGain = Synchronised ? smoothedGain + (Smoothing * (sync.Gain - smoothedGain)) : sync.Gain;
        (estimateM, Synchronised) = ((float)rules.Power.PathLoss.DistanceOf(Math.Max(smoothedGain, float.Epsilon)), true);
    }

    /// <summary>The distance that it would report.</summary>
    /// <param name="trueM">Used under <c>distance = "exact"</c> only.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float DistanceM(float trueM) => knowsDistance ? trueM : estimateM;

    /// <summary>Whether it sends a report that is due. An SDDPC receiver keeps quiet for a while about an SINR that changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Sends(in Report report)
    {
        if (skips)
        {
            if (report.DistanceM != targetFromM)
            {
                Retarget(report.DistanceM);
            }

            if ((report.Sinr >= band.Low) & (report.Sinr <= band.High) && report.Tti - reportedAt < rules.QuietTtis)
            {
                return false;
            }
        }

        reportedAt = report.Tti;
        return true;
    }

    private static bool Skips(DeviceRules rules) => rules.RunsSddpc && rules.Update != UpdateRule.Predictive;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Retarget(float distanceM)
    {
        (targetFromM, band) = (distanceM, rules.SoftDroppingAt(target).TargetAt(distanceM));
        band = rules.Update == UpdateRule.RaiseOnly ? band.FromBelowOnly : band;
    }
}
