namespace D2DEmu.Emulation.Scenarios;

internal enum ModeRule
{
    Range,
    Loss,
    Cellular,
    Direct,
}

/// <summary>The keys of <c>[links]</c> that select a pair's mode, and those of <c>[cell]</c> that relay it.</summary>
internal static class ModeKeys
{
    private static readonly Condition ByLoss = new("links.mode_selection is \"loss\"", scenario => scenario.Get(Selection!) == ModeRule.Loss);

    public static readonly ChoiceSetting<ModeRule> Selection = Choice.Of("links.mode_selection", ModeRule.Range,
        "A pair is cellular when it is too long; also when its loss to the eNB is the smaller; always; or never.", live: true);

    public static readonly NumberSetting BiasDb = new("links.mode_bias_db", 0, -300, 300,
        "A pair is cellular when its own loss exceeds that to the eNB by more than this.")
    { Live = true, Matters = [ByLoss] };

    public static readonly NumberSetting HysteresisDb = new("links.mode_hysteresis_db", 2, 0, 100,
        "A pair leaves the direct mode this far above mode_bias_db, and returns this far below.")
    { Live = true, Matters = [When.Timed, ByLoss] };

    public static readonly FlagSetting Relay = new("cell.relay", false, "Whether a pair in the state cellular sends through its eNB.")
    {
        DerivedFrom = "true if links.mode_selection is, or becomes, \"loss\" or \"cellular\"",
        Derive = scenario => scenario.Get(Selection) is ModeRule.Loss or ModeRule.Cellular || scenario.Parts.Events.Any(
            change => change is ScriptedEvent.Set set && set.Changes.Any(made => made.Value is ModeRule.Loss or ModeRule.Cellular)),
        Matters = [new("links.mode_selection or an algorithm at the eNB lets a pair be cellular",
            (scenario, kind) => scenario.Get(Selection) != ModeRule.Direct || kind.IsControlled || scenario.Parts.OwnEnb is not null)],
    };

    public static readonly NumberSetting RelayDelayMs = new("cell.relay_delay_ms", 5, 0, Limits.TimeMs,
        "The time from a relayed packet's decoding at the eNB to its delivery.")
    {
        Live = true,
        Matters = [When.Timed, new("cell.relay is true, and traffic comes in packets",
            (scenario, kind) => scenario.Get(Relay) && (scenario.HasQueues() || kind.IsLive))],
    };

    /// <summary>The settings once an event has changed some. A cell that relays goes on doing so, whatever the selection becomes.</summary>
    public static Scenario After(this Scenario scenario, ScriptedEvent.Set set) =>
        scenario.With(set.Changes) is var next && scenario.Get(Relay) && !next.Get(Relay) ? next.With(new Assignment(Relay, true, default)) : next;
}
