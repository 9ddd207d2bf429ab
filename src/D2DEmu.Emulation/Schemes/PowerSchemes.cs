using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Schemes;

/// <summary>A value of <c>power.scheme</c>.</summary>
internal sealed record SchemeChoice(string Name, Func<Scenario, Scheme> Make)
{
    public override string ToString() => Name;
}

/// <summary>The built-in schemes, and the key that chooses among them.</summary>
internal static class PowerSchemes
{
    public static IReadOnlyList<SchemeChoice> All { get; } =
    [
        new("dppc", scenario => new StaticScheme(scenario, device => new Dppc(device),
            [PowerKeys.Margin, SignalingKeys.Density], stopsAtMaxRange: true)),
        new("edppc", scenario => new StaticScheme(scenario, device => new Edppc(device),
            [PowerKeys.Margin, PowerKeys.Mu, PowerKeys.GMinDb, SignalingKeys.Density, SignalingKeys.GrantTimeoutMs], stopsAtMaxRange: true)),
        new("sddpc", scenario => new Sddpc(scenario)),
        new("on-off", scenario => new StaticScheme(scenario, device => new OnOff(device), [SignalingKeys.Density])),
        new("max-power", scenario => new StaticScheme(scenario, device => new MaxPower(device), [])),
        new("open-loop", scenario => new StaticScheme(scenario, device => new OpenLoop(device),
            [PowerKeys.P0Dbm, PowerKeys.Compensation, PowerKeys.OpenLoopLoss, .. OpenLoopKeys(scenario)])),
        new("centralized", scenario => new Centralized(scenario)),
        new("wmmse", scenario => new Wmmse(scenario)),
        new("fplinq", scenario => new Fplinq(scenario)),
        new("flashlinq", scenario => new FlashLinq(scenario)),
        new("itlinq", scenario => new Itlinq(scenario)),
        new("tpc", scenario => new Tpc(scenario)),
        new("matching", scenario => new Matching(scenario)),
        new("reliable-matching", scenario => new ReliableMatching(scenario)),
    ];

    public static ChoiceSetting<SchemeChoice> Key { get; } = new("power.scheme", All[0], "The power control.", All) { Live = true };

    /// <summary>
    /// A user's algorithm at the eNB takes the place of a scheme that runs there, and leaves any other running beneath it.
    /// </summary>
    public static Scheme NewScheme(this Scenario scenario) => scenario.Get(Key).Make(scenario) switch
    {
        EnbScheme central when scenario.Parts.OwnEnb is { } needs => new ReplacedEnbScheme(scenario, needs, central),
        var scheme => scheme,
    };

    /// <summary>The scheme that runs if there may be a user's algorithm. One at the transmitters takes the place of every scheme.</summary>
    public static Scheme NewScheme(this Scenario scenario, bool isControlled) =>
        isControlled && scenario.Parts.OwnEnb is null ? new OutsideScheme(scenario) : scenario.NewScheme();

    private static Setting[] OpenLoopKeys(Scenario scenario) =>
        scenario.Get(PowerKeys.OpenLoopLoss) == OpenLoopLoss.Enb ? [SignalingKeys.GrantTimeoutMs] : [];
}
