namespace D2DEmu.Radio;

/// <summary>A power rule without feedback: a gate on the link's own gain, and a power from distances.</summary>
internal abstract class StaticLaw
{
    /// <summary>The least own gain at which the link transmits.</summary>
    public virtual double Threshold(in CellValues cell, bool knowsEnbDistance) => 0;

    /// <summary>The power while the gate is open, never above P_max.</summary>
    public abstract double PowerMw(double distanceM, double? enbDistanceM);
}
