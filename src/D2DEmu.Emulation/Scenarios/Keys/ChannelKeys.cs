using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

internal enum InterferenceSum
{
    Auto,
    Exact,
    Approximate,
}

/// <summary><c>[channel]</c>.</summary>
internal static class ChannelKeys
{
    public static readonly NumberSetting PathLossExponent = new("channel.path_loss_exponent", 4, 2, 8,
        "α: under the power law, a path's mean gain is d^−α. The gates of DPPC and on-off use it under every model.")
    { AboveMin = true, Live = true };

    public static readonly NumberSetting NoiseDbm = new("channel.noise_dbm", -112.4, -300, 60, "Noise power σ² in one resource.")
    {
        Or = double.NegativeInfinity,
        Live = true,
        Derive = scenario => scenario.Given(NoiseFigureDb!) is { } figureDb
            ? RadioSettings.ThermalNoiseDbm(scenario.Get(LinkKeys.BandwidthHz)) + figureDb
            : -112.4,
    };

    public static readonly NumberSetting NoiseFigureDb = new("channel.noise_figure_db", 0, 0, 60,
        "In place of noise_dbm: σ² is this above the thermal noise, −174 dBm/Hz over links.bandwidth_hz.")
    { IsOptional = true, Live = true, Replaces = NoiseDbm };

    public static readonly NumberSetting EnbNoiseFigureDb = new("channel.enb_noise_figure_db", 0, 0, 60,
        "The noise figure of eNBs. Without it they have the devices' σ².")
    { IsOptional = true, Live = true };

    public static readonly ChoiceSetting<FadingKind> Fading = Choice.Of("channel.fading", FadingKind.Clarke,
        "How Rayleigh fading goes on in time.", live: true);

    public static readonly FlagSetting FadingPerResource = new("channel.fading_per_resource", false,
        "Whether each path fades independently on each resource.")
    { Live = true, Matters = [When.Fading, When.SeveralResources] };

    /// <summary>NaN stands for "auto".</summary>
    public static readonly NumberSetting DopplerHz = new("channel.doppler_hz", 5.6, 0, 100_000,
        "Doppler frequency of clarke fading; \"auto\" takes each device's from its speed.")
    { Or = "auto", Live = true, Matters = [When.Timed, When.Clarke] };

    public static readonly NumberSetting CarrierGhz = new("channel.carrier_ghz", 2, 0.001, 1000,
        "Carrier frequency, for the path-loss models and doppler_hz = \"auto\".")
    { Live = true, Matters = [When.Carrier] };

    public static readonly NumberSetting EstimationError = new("channel.estimation_error", 0, 0, 1,
        "Share of the fading's power that a link cannot see in its own gain.")
    { Live = true, Matters = [When.Fading], IsOfSchemes = true };

    public static readonly NumberSetting ShadowingDb = new("channel.shadowing_db", 0, 0, 20,
        "Standard deviation of log-normal shadowing, where the model has none of its own.")
    { Live = true };

    public static readonly NumberSetting ShadowingDistanceM = new("channel.shadowing_distance_m", 25, 0.1, 100_000,
        "How far one end of a path moves for the correlation of its shadowing to fall to 1/e.")
    { Live = true, Matters = [When.Shadowing] };

    public static readonly ChoiceSetting<InterferenceSum> Interference = Choice.Of("channel.interference", InterferenceSum.Auto,
        "Whether far transmitters are summed one by one or by area; \"auto\" is exact up to 1,000 links (centralized: 10,000).");

    public static IReadOnlyList<Setting> All =>
    [
        PathLossExponent, NoiseDbm, NoiseFigureDb, EnbNoiseFigureDb, Fading, FadingPerResource, DopplerHz, CarrierGhz, EstimationError,
        ShadowingDb, ShadowingDistanceM, Interference, .. PathKeys.D2D.All, .. PathKeys.Enb.All,
    ];
}
