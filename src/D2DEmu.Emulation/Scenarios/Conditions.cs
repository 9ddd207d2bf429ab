using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary>How a scenario is used, which decides what its keys can do.</summary>
/// <param name="IsTimed">False for drops.</param>
/// <param name="IsControlled">Whether a user's algorithm picks the powers.</param>
/// <param name="IsLive">Whether the scenario runs in the console, where a bridge may be open.</param>
internal readonly record struct RunKind(bool IsTimed, bool IsControlled = false, bool IsLive = false);

/// <summary>Something without which a setting has no effect.</summary>
/// <param name="Words">What completes "has no effect unless …".</param>
/// <param name="IsOfCommand">Whether the command decides the condition. A file serves every command, so a file's keys are exempt.</param>
internal sealed record Condition(string Words, Func<Scenario, RunKind, bool> Holds, bool IsOfCommand = false)
{
    public Condition(string words, Func<Scenario, bool> holds)
        : this(words, (scenario, _) => holds(scenario))
    {
    }

    /// <summary>This condition, with an exception that is too rare to be put in the warning's words.</summary>
    public Condition Or(Func<Scenario, bool> exception) =>
        this with { Holds = (scenario, kind) => exception(scenario) || Holds(scenario, kind) };
}

/// <summary>The conditions of <see cref="Setting.Matters"/>. The keys of a power control are named by its scheme instead.</summary>
internal static class When
{
    public static readonly Condition Timed = new("the run is timed, which drops are not", (_, kind) => kind.IsTimed, IsOfCommand: true);

    public static readonly Condition Drops = new("drops are taken", (_, kind) => !kind.IsTimed, IsOfCommand: true);

    public static readonly Condition Protocol = new("signaling.mode is \"protocol\": \"ideal\" has no messages",
        scenario => scenario.Get(SignalingKeys.Mode) == SignalingMode.Protocol);

    public static readonly Condition Pool = new("signaling.sidelink.medium is \"pool\"",
        scenario => scenario.Get(PoolKeys.Medium) == SidelinkMedium.Pool);

    public static readonly Condition RandomLinks = new("links are placed at random, with links.density_per_m2 above 0", HasRandomLinks);

    public static readonly Condition Freeway = new("links.placement is \"freeway\"", IsFreeway);

    public static readonly Condition Uniform = new("links.placement is \"uniform\"", scenario => !IsFreeway(scenario));

    public static readonly Condition File = new("there is a mobility.file", scenario => scenario.IsGiven(MobilityFileKeys.File));

    public static readonly Condition Walking = new("mobility.model is \"walk\" or \"waypoint\"", Walks);

    public static readonly Condition Drifting = new("mobility.drift_mps is above 0", scenario => scenario.Get(MobilityKeys.DriftMps) > 0);

    public static readonly Condition Moving = new("devices move, or links have a lifetime", scenario =>
        scenario.Get(MobilityKeys.Model) != MobilityModel.Still || double.IsFinite(scenario.Get(LinkKeys.LifetimeMs))
        || scenario.Parts.Links.Any(link => link.Tx is Placement.Route || link.Rx is Placement.Route)
        || scenario.Parts.Cues.Any(cue => cue.At is Placement.Route));

    public static readonly Condition SeveralCells = new("there are several cells", scenario => scenario.Get(CellKeys.Sites) > 1);

    public static readonly Condition Hexagons = new("cell.sites is 7 or more, in hexagons", IsHexagonal);

    public static readonly Condition GuardRing = new("links are placed at random or come from a mobility file, without wrap-around",
        scenario => (HasRandomLinks(scenario) || scenario.IsGiven(MobilityFileKeys.File) || (HasLayouts(scenario) && Walks(scenario)))
            && !Wraps(scenario));

    public static readonly Condition SeveralResources = new("a cell has several CUEs", scenario =>
        scenario.Get(CellKeys.Cues) > 1 || scenario.Parts.Cues.Count > scenario.Get(CellKeys.Sites)
        || scenario.Get(CellKeys.Allocation).MakesCues);

    public static readonly Condition GivenCues = new(
        "cell.allocation is \"farthest\", \"random\" or \"balanced\": \"one-to-one\" makes a CUE for each link",
        scenario => !scenario.Get(CellKeys.Allocation).MakesCues);

    public static readonly Condition Sensing = new("cell.allocation is \"sensing\"",
        scenario => scenario.Get(CellKeys.Allocation).IsSensed);

    public static readonly Condition FractionalCues = new("cell.cue_control is \"fractional\"",
        scenario => scenario.Get(CellKeys.CueControl) == CueControlRule.Fractional);

    public static readonly Condition Fading = new("there is fading", scenario => scenario.Get(ChannelKeys.Fading) != FadingKind.None);

    public static readonly Condition Clarke = new("channel.fading is \"clarke\"",
        scenario => scenario.Get(ChannelKeys.Fading) == FadingKind.Clarke);

    public static readonly Condition Shadowing = new("there is shadowing", scenario => PathKeys.Both.Any(path => IsShadowed(path, scenario)));

    // A carrier at which the speed gives the Doppler frequency that is set shows that both are meant.
    public static readonly Condition Carrier = new("channel.doppler_hz is \"auto\", or a path-loss model depends on it", scenario =>
        double.IsNaN(scenario.Get(ChannelKeys.DopplerHz))
        || (Walks(scenario) && scenario.DopplerHzAt(scenario.Get(MobilityKeys.SpeedMps)) / scenario.Get(ChannelKeys.DopplerHz) is > 0.9 and < 1.1)
        || PathKeys.Both.Any(path => path.ModelIn(scenario) != LossModelKind.PowerLaw && !scenario.IsGiven(path.LossDb)));

    public static readonly Condition Bandwidth = new("there is a noise figure, or packets", (scenario, kind) =>
        kind.IsLive || scenario.HasPackets()
        || scenario.IsGiven(ChannelKeys.NoiseFigureDb) || scenario.IsGiven(ChannelKeys.EnbNoiseFigureDb));

    public static bool HasRandomLinks(Scenario scenario) => scenario.Get(LinkKeys.DensityPerM2) > 0;

    public static bool IsFreeway(Scenario scenario) => scenario.Get(LinkKeys.Placement) == LinkPlacement.Freeway;

    public static bool HasLayouts(Scenario scenario) => scenario.IsGiven(LinkKeys.Layouts);

    public static bool Walks(Scenario scenario) => scenario.Get(MobilityKeys.Model) is MobilityModel.Walk or MobilityModel.Waypoint;

    public static bool HasGuardRing(Scenario scenario) => scenario.Get(CellKeys.GuardM) > 0 && !Wraps(scenario);

    public static bool Wraps(Scenario scenario) => IsHexagonal(scenario) && scenario.Get(CellKeys.WrapAround);

    /// <summary>A 3GPP model has shadowing and a random line of sight of its own.</summary>
    public static bool IsShadowed(PathKeys path, Scenario scenario) =>
        path.Is3gppIn(scenario) || path.SettingsIn(scenario).ShadowingDb > 0;

    private static bool IsHexagonal(Scenario scenario) => scenario.Get(CellKeys.Sites) > 1 && scenario.Parts.Enbs.Count == 0;
}
