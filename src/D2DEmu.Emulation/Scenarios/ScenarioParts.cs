namespace D2DEmu.Emulation.Scenarios;

/// <summary>What a scenario holds besides its settings.</summary>
internal sealed record ScenarioParts
{
    /// <summary>The scenario's file as the user named it; null for a scenario made in code.</summary>
    public string? Name { get; init; }

    public IReadOnlyList<ListedEnb> Enbs { get; init; } = [];

    public IReadOnlyList<ListedCue> Cues { get; init; } = [];

    public IReadOnlyList<ListedLink> Links { get; init; } = [];

    /// <summary>In the order written, which settles ties in time.</summary>
    public IReadOnlyList<ScriptedEvent> Events { get; init; } = [];

    /// <summary>Reads the files that the scenario names.</summary>
    public IInputSource? Inputs { get; init; }

    /// <summary>Null unless some links' packets come from outside.</summary>
    public IDatagramSource? Datagrams { get; init; }

    /// <summary>Null unless a user's algorithm runs at the eNB. Its greeting decides this, and no scenario file can.</summary>
    public EnbNeeds? OwnEnb { get; init; }

    /// <summary>Null unless a Python policy asks for longer reports.</summary>
    public SurveyNeeds? Survey { get; init; }

    /// <summary>Whether runs take the fast path; null lets the build decide. The choice changes no result, and is never stored.</summary>
    public bool? FastPath { get; init; }
}
