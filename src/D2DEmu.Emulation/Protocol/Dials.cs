using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>
/// What sixteen transmitters show to the outside, side by side. The run reads them as vectors in each TTI, and visits only a
/// transmitter that asks for it. Nothing flows the other way.
/// </summary>
internal sealed class Dials
{
    public Sixteen<float> PowerMw;

    /// <summary>When the report in use was measured.</summary>
    public Sixteen<int> ReportTti;

    /// <summary>The next TTI in which it must be visited.</summary>
    public Sixteen<int> VisitAt;

    /// <summary>A bit for each lane that has a transmitter.</summary>
    public uint InUse;

    public static int LaneOf(int slot) => slot & (Lanes.Count - 1);
}
