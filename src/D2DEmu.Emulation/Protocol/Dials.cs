using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using D2DEmu.Radio;
using static D2DEmu.Emulation.Sixteen;

namespace D2DEmu.Emulation;

/// <summary>
/// The busiest fields of sixteen transmitters, side by side. The run reads their powers as a vector in each TTI, and visits only a
/// transmitter that asks for it. Reports that call for no decision are handled here too, for all lanes at once.
/// </summary>
internal sealed class Dials
{
    public Sixteen<float> PowerMw;

    /// <summary>When the newest report was measured, and when it arrived.</summary>
    public Sixteen<int> ReportTti, ReportHeardAt;

    /// <summary>The next TTI in which it must be visited.</summary>
    public Sixteen<int> VisitAt;

    /// <summary>A bit for each lane that has a transmitter.</summary>
    public uint InUse;

    private Sixteen<float> gains, distancesM, sinrs, thresholds;
    private SinrTargets targets;
    private SoftDropping? law;
    private uint looping, gating;

    public static int LaneOf(int slot) => slot & (Lanes.Count - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Report ReportIn(int lane) => new(ReportTti[lane], gains[lane], distancesM[lane], sinrs[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(int lane, in Report report, int now)
    {
        (ReportTti[lane], ReportHeardAt[lane]) = (report.Tti, now);
        (gains[lane], distancesM[lane], sinrs[lane]) = (report.Gain, report.DistanceM, report.Sinr);
    }

    /// <summary>Until <see cref="EndRoutine"/>, any newer report of the same distance is to move this lane's power by this law.</summary>
    public void BeginRoutine(int lane, SoftDropping next, in SinrTarget target)
    {
        if (next != law)
        {
            (law, looping) = (next, 0);
        }

        targets.Set(lane, target);
        looping |= 1u << lane;
    }

    /// <summary>
    /// Until <see cref="EndRoutine"/>, a newer report of the same distance matters only if its gain has crossed this threshold.
    /// </summary>
    public void BeginRoutine(int lane, float threshold)
    {
        thresholds[lane] = threshold;
        gating |= 1u << lane;
    }

    public void EndRoutine(int lane) => (looping, gating) = (looping & ~(1u << lane), gating & ~(1u << lane));

    /// <summary>
    /// Does what <see cref="Transmitter.OnReport"/> would, bit for bit, with those of a sheaf's reports that are routine.
    /// </summary>
    /// <returns>A bit for each report that is left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint OnReports(ref ReportSheaf sheaf, int now)
    {
        // A report for a lane's former owner is older than any that the present one has.
        var (measuredAt, sinr) = (Vector512.Create(sheaf.Tti), Vector(ref sheaf.Sinrs));
        var uncrossed = gating == 0 ? 0 : gating & ~Bits(Vector512.GreaterThanOrEqual(Vector(ref sheaf.Gains), Vector(ref thresholds))
            ^ Vector512.GreaterThanOrEqual(Vector(ref gains), Vector(ref thresholds)));
        var taken = sheaf.Sent & (looping | uncrossed) & Bits(Vector512.GreaterThanOrEqual(measuredAt, Vector(ref ReportTti)))
            & Bits(Vector512.Equals(Vector(ref sheaf.DistancesM), Vector(ref distancesM)));
        if (taken != 0)
        {
            var mask = Mask(taken);
            Put(mask, measuredAt, ref ReportTti);
            Put(mask, Vector512.Create(now), ref ReportHeardAt);
            Put(mask.AsSingle(), Vector(ref sheaf.Gains), ref gains);
            Put(mask.AsSingle(), sinr, ref sinrs);
        }

        if ((taken & looping) != 0)
        {
            var missed = Mask(taken & looping).AsSingle() & targets.AreMissedBy(sinr);
            Put(missed, law!.Update(Vector(ref PowerMw), targets.Values, sinr), ref PowerMw);
        }

        return sheaf.Sent & ~taken;
    }
}
