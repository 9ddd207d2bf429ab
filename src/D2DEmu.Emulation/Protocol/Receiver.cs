using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>
/// What a link's receiver makes of its messages: a distance from Sync, and a target from broadcasts. <see cref="Reporting"/> acts on them.
/// </summary>
internal sealed class Receiver(Draws draws, DeviceRules rules, Device peer) : Device(draws)
{
    private const double Smoothing = 0.25;

    private double target = rules.InitialTarget, smoothedGain;
    private int broadcastTti = int.MinValue;

    /// <summary>The address of its transmitter.</summary>
    public Device Peer => peer;

    public DeviceRules Rules { get; set; } = rules;

    /// <summary>Null before its first Sync.</summary>
    public float? EstimateM { get; private set; }

    /// <summary>Called when it has a new estimate.</summary>
    public Action? Estimated { get; set; }

    /// <summary>Called when it has heard of a new β.</summary>
    public Action? Retargeted { get; set; }

    /// <summary>The SINRs that an SDDPC receiver need not report, since they would change nothing.</summary>
    public SinrTarget QuietBand(float distanceM) => Rules.BandAt(target, distanceM);

    public override void OnBroadcast(in Broadcast broadcast, int now)
    {
        if (broadcast.Tti >= broadcastTti)
        {
            var news = broadcast.Values.Target != target;
            (broadcastTti, target) = (broadcast.Tti, broadcast.Values.Target);
            (news ? Retargeted : null)?.Invoke();
        }
    }

    public void OnSync(Sync sync)
    {
        smoothedGain = EstimateM is null ? sync.Gain : smoothedGain + (Smoothing * (sync.Gain - smoothedGain));
        EstimateM = (float)Rules.Power.PathLoss.DistanceOf(Math.Max(smoothedGain, float.Epsilon));
        Estimated?.Invoke();
    }
}
