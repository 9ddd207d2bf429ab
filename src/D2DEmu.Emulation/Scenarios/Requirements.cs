namespace D2DEmu.Emulation.Scenarios;

/// <summary>Refuses settings that contradict each other, at the line of the first that the user gave.</summary>
internal static class Requirements
{
    public static void Require(this Scenario scenario, bool holds, string cause, params Setting[] blamed)
    {
        if (!holds)
        {
            throw scenario.OriginOf(blamed).Error(cause);
        }
    }

    public static void RequireAtMost(this Scenario scenario, NumberSetting low, NumberSetting high, params Setting[] causes) =>
        scenario.Require(scenario.Get(low) <= scenario.Get(high), $"{scenario.Show(low)} may not exceed {scenario.Show(high)}.",
            [low, high, .. causes]);

    public static void RequireBelow(this Scenario scenario, NumberSetting low, NumberSetting high) =>
        scenario.Require(scenario.Get(low) < scenario.Get(high), $"{scenario.Show(low)} must be below {scenario.Show(high)}.", low, high);

    /// <summary>A key with its value, and with the rule behind a value that was not given.</summary>
    public static string Show(this Scenario scenario, NumberSetting setting) =>
        $"{scenario.AsGiven(setting).Key} ({TomlValue.Show(scenario.TomlOf(scenario.AsGiven(setting))!)}"
        + (scenario.IsGiven(setting) || setting.DerivedFrom is null ? ")" : $", being {setting.DerivedFrom})");
}
