using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>A value of <c>power.scheme</c>.</summary>
/// <param name="Name">Its word in scenarios.</param>
/// <param name="Law">Its rule, if it is a static scheme.</param>
/// <param name="StopsAtMaxRange">Whether its links go cellular beyond R_D, rather than beyond the release range.</param>
internal sealed record Scheme(string Name, Func<PowerParameters, StaticLaw>? Law = null, bool StopsAtMaxRange = false)
{
    public override string ToString() => Name;
}

/// <summary>The built-in schemes.</summary>
internal static class Schemes
{
    public static readonly Scheme Dppc = new("dppc", device => new Dppc(device), StopsAtMaxRange: true);
    public static readonly Scheme Edppc = new("edppc", device => new Edppc(device), StopsAtMaxRange: true);
    public static readonly Scheme Sddpc = new("sddpc");
    public static readonly Scheme Centralized = new("centralized");

    public static IReadOnlyList<Scheme> All { get; } =
    [
        Dppc,
        Edppc,
        Sddpc,
        new("on-off", device => new OnOff(device)),
        new("max-power", device => new MaxPower(device)),
        new("open-loop", device => new OpenLoop(device)),
        Centralized,
    ];
}
