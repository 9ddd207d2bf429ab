using D2DEmu.Emulation.Messages;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>All that a transmitter knows.</summary>
internal struct Knowledge
{
    public DeviceRules Rules;

    /// <summary>From the newest broadcast.</summary>
    public CellValues Cell;

    /// <summary>The newest report.</summary>
    public Report Report;

    /// <summary>d0 from the newest grant; null once it has expired.</summary>
    public double? EnbDistanceM;

    /// <summary>The transmitter's present power.</summary>
    public float PowerMw;
}

/// <summary>Picks the power of one established link. Each method returns the power from now on, in mW; zero is silence.</summary>
internal abstract class PowerControl
{
    /// <summary>Whether <see cref="OnTti"/> is wanted.</summary>
    public virtual bool ActsEveryTti => false;

    /// <summary>Called first, and whenever the rules, the broadcast values, d0 or the reported distance have changed.</summary>
    public abstract float Refresh(in Knowledge known);

    /// <summary>A report has arrived, and is now the newest.</summary>
    public abstract float OnReport(in Knowledge known, int now);

    /// <summary>Called once in each TTI, after its messages.</summary>
    public virtual float OnTti(in Knowledge known, int now) => Refresh(known);
}
