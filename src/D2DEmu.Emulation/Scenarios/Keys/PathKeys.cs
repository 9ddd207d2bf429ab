using D2DEmu.Radio;

namespace D2DEmu.Emulation.Scenarios;

/// <summary><c>[channel.d2d]</c> and <c>[channel.enb]</c>.</summary>
internal sealed class PathKeys(string name, string paths)
{
    // In the order of LossModelKind.
    private static readonly string[] Models =
        ["power-law", "log-distance", "3gpp-d2d", "3gpp-v2v-urban", "3gpp-v2v-highway", "3gpp-uma", "3gpp-umi"];

    public static readonly PathKeys D2D = new("d2d", "between two devices, a CUE's to a receiver included");
    public static readonly PathKeys Enb = new("enb", "to an eNB");

    public static IReadOnlyList<PathKeys> Both => [D2D, Enb];

    public string Name => name;

    public ChoiceSetting<string> Model { get; } =
        new($"channel.{name}.model", Models[0], $"The path loss of every path {paths}.", Models) { Live = true, MarksDefault = true };

    public NumberSetting LossDb { get; } = new($"channel.{name}.loss_db", 0, 0, 300, "Of log-distance: the loss at reference_m.")
    { IsOptional = true, Live = true, DerivedFrom = "that of free space" };

    public NumberSetting ReferenceM { get; } = new($"channel.{name}.reference_m", 1, 0.001, 100_000,
        "Of log-distance: 1000 for a formula with d in km.")
    { IsOptional = true, Live = true, DerivedFrom = "1" };

    public NumberSetting Exponent { get; } = new($"channel.{name}.exponent", 4, 0.5, 8,
        "Of log-distance: a tenth of the loss per decade, so 3.76 for 37.6·log d.")
    { IsOptional = true, Live = true, DerivedFrom = "channel.path_loss_exponent" };

    public NumberSetting HeightM { get; } = new($"channel.{name}.height_m", 0, 0, 100_000,
        "Of log-distance: how far one end is above the other. The loss is that of √(d² + height²).")
    { Live = true };

    public ChoiceSetting<LineOfSight> Los { get; } = Choice.Of($"channel.{name}.los", LineOfSight.Random,
        "Of the 3GPP models: which paths have line of sight. \"random\" goes by the model's chance.", live: true,
        matters: [new($"channel.{name}.model is a 3GPP model", scenario => Named(name).Is3gppIn(scenario))]);

    public NumberSetting GainDb { get; } = new($"channel.{name}.gain_db", 0, -100, 60, "Antenna gains less other losses.") { Live = true };

    public NumberSetting ShadowingDb { get; } = new($"channel.{name}.shadowing_db", 0, 0, 20,
        "Standard deviation of log-normal shadowing, with line of sight and without.")
    { IsOptional = true, Live = true, DerivedFrom = "a 3GPP model's own, else channel.shadowing_db" };

    public NumberSetting ShadowingDistanceM { get; } = new($"channel.{name}.shadowing_distance_m", 25, 0.1, 100_000,
        "Decorrelation distance of shadowing, and of line of sight.")
    { IsOptional = true, Live = true, DerivedFrom = "channel.shadowing_distance_m", Matters = [new("these paths have shadowing", scenario => When.IsShadowed(Named(name), scenario))] };

    public IReadOnlyList<Setting> All => [Model, LossDb, ReferenceM, Exponent, HeightM, Los, GainDb, ShadowingDb, ShadowingDistanceM];

    public LossModelKind ModelIn(Scenario scenario) => (LossModelKind)Array.IndexOf(Models, scenario.Get(Model));

    public bool Is3gppIn(Scenario scenario) => ModelIn(scenario) > LossModelKind.LogDistance;

    public double ExponentIn(Scenario scenario) => scenario.Given(Exponent) ?? scenario.Get(ChannelKeys.PathLossExponent);

    /// <summary>What a model does not use is left out, so that paths which behave alike have equal settings.</summary>
    public PathSettings SettingsIn(Scenario scenario)
    {
        var (model, carrierGhz) = (ModelIn(scenario), scenario.Get(ChannelKeys.CarrierGhz));
        var is3gpp = Is3gppIn(scenario);
        var referenceM = scenario.Given(ReferenceM) ?? 1;
        return new PathSettings(is3gpp ? 0 : ExponentIn(scenario))
        {
            Model = model,
            CarrierGhz = is3gpp ? carrierGhz : 0,
            LossDb = model == LossModelKind.LogDistance ? scenario.Given(LossDb) ?? LossModel.FreeSpaceDb(referenceM, carrierGhz) : 0,
            ReferenceM = referenceM,
            HeightM = scenario.Get(HeightM),
            Los = is3gpp ? scenario.Get(Los) : LineOfSight.Random,
            GainDb = scenario.Get(GainDb),
            ShadowingDb = scenario.Given(ShadowingDb) ?? (is3gpp ? null : scenario.Get(ChannelKeys.ShadowingDb)),
            ShadowingDistanceM = scenario.Given(ShadowingDistanceM) ?? scenario.Get(ChannelKeys.ShadowingDistanceM),
        };
    }

    /// <summary>The loss that a device takes these paths to have.</summary>
    public PathLoss AssumedIn(Scenario scenario) => new PathModel(SettingsIn(scenario)).Assumed(scenario.Get(ChannelKeys.PathLossExponent));

    private static PathKeys Named(string name) => Both.First(path => path.Name == name);
}
