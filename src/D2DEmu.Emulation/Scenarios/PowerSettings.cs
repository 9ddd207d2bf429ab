using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>A power that may be given in mW or in dBm. Either key then has the value in its own unit.</summary>
internal static class PowerSettings
{
    public static (NumberSetting Mw, NumberSetting Dbm) InBothUnits(
        string key, double fallbackMw, double leastMw, string help, bool ofSchemes = false, bool mayBeZero = false)
    {
        NumberSetting? dbm = null;
        var mw = new NumberSetting($"{key}_mw", fallbackMw, leastMw, 1e6, help)
        {
            Live = true,
            Or = mayBeZero ? 0.0 : null,
            IsOfSchemes = ofSchemes,
            Derive = scenario => scenario.Given(dbm!) is { } given ? Decibels.ToRatio(given) : fallbackMw,
        };
        dbm = new NumberSetting($"{key}_dbm", 0, Math.Round(Decibels.FromRatio(leastMw)), 60, $"In place of {mw.Name}.")
        {
            Live = true,
            Or = mayBeZero ? double.NegativeInfinity : null,
            Replaces = mw,
            DerivedFrom = $"{mw.Name} in dBm",
            Derive = scenario => scenario.Get(mw) > 0 ? Math.Round(Decibels.FromRatio(scenario.Get(mw)), 9) : double.NegativeInfinity,
        };
        return (mw, dbm);
    }
}
