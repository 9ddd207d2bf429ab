using System.Runtime.CompilerServices;

namespace D2DEmu.Radio;

/// <summary>A modulation and coding scheme: how many bits a block holds, and how likely it is to fail.</summary>
/// <param name="efficiency">Bits per symbol.</param>
internal abstract class Mcs(int number, double efficiency)
{
    /// <summary>The block error rate that link adaptation aims for by default.</summary>
    public const double TargetBler = 0.1;

    private BlerBounds? bounds;

    public int Number => number;

    public double Efficiency => efficiency;

    /// <summary>From this SINR on, the BLER is at most the target.</summary>
    public abstract double ThresholdDb(double blerTarget);

    /// <summary>The chance that a block fails at this SINR.</summary>
    public abstract double Bler(double sinrDb);

    /// <summary>A block with this uniform draw is decoded if the draw is at least the BLER. The SINR is a ratio.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Decodes(double sinr, double draw) => bounds?.IsReachedBy(draw, sinr) ?? DecodesByCurve(sinr, draw);

    /// <summary>⌊0.8·e·B·T⌋. The other fifth goes to reference signals, guards and headers.</summary>
    public long BlockBits(double bandwidthHz, double ttiMs) => (long)(4 * efficiency * bandwidthHz * ttiMs / 5000);

    /// <summary>Whether the curve falls everywhere, so that <see cref="BlerBounds"/> may stand in for it.</summary>
    protected virtual bool IsFalling => false;

    private bool DecodesByCurve(double sinr, double draw)
    {
        bounds ??= IsFalling ? new BlerBounds(Bler) : null;
        return draw >= Bler(Decibels.FromRatio(sinr));
    }
}
