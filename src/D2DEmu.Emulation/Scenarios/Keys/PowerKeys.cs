namespace D2DEmu.Emulation.Scenarios;

internal enum UpdateRule
{
    RaiseOnly,
    TwoWay,
    DelayCompensated,
    Predictive,
}

internal enum StartPower
{
    Min,
    Dppc,
    Edppc,
}

internal enum OpenLoopLoss
{
    Own,
    Enb,
}

/// <summary><c>[power]</c>, apart from <c>scheme</c>, which stands beside the schemes.</summary>
internal static class PowerKeys
{
    public const double BetaMinAboveTargetDb = 1;
    public const double BetaMaxAboveTargetDb = 10;

    public static readonly NumberSetting TargetDb =
        new("power.target_db", 0, -60, 60, "SINR target β. Devices learn it by broadcast.") { Live = true };

    public static readonly NumberSetting Margin =
        new("power.margin", 0.5, 0, 100, "ε: DPPC and EDPPC send 1 + ε times the power needed.")
        { Live = true, IsOfSchemes = true };

    public static readonly NumberSetting Mu =
        new("power.mu", 0.0005, 1e-12, 1e6, "μ: the smaller, the more EDPPC backs off near the eNB.")
        { Live = true, IsOfSchemes = true };

    public static readonly NumberSetting GMinDb = new("power.g_min_db", -70, -300, 100,
        "G_min: the least own gain at which EDPPC transmits. Devices learn it by broadcast.")
    {
        Or = double.NegativeInfinity,
        Live = true,
        DerivedFrom = "-70 under the power law, else 2 dB below the assumed gain at max_range_m",
        Derive = scenario => PathKeys.D2D.ModelIn(scenario) == Radio.LossModelKind.PowerLaw ? -70 : -LinkBudget.OfLink(scenario).LossDb - 2,
        IsOfSchemes = true,
    };

    public static readonly NumberSetting BetaMinDb = new("power.beta_min_db", 1, -70, 70, "SDDPC's target at max_range_m.")
    {
        Live = true,
        DerivedFrom = "target_db + 1",
        Derive = scenario => scenario.Get(TargetDb) + BetaMinAboveTargetDb,
        IsOfSchemes = true,
    };

    public static readonly NumberSetting BetaMaxDb = new("power.beta_max_db", 10, -70, 70, "SDDPC's target at min_range_m.")
    {
        Live = true,
        DerivedFrom = "target_db + 10",
        Derive = scenario => scenario.Get(TargetDb) + BetaMaxAboveTargetDb,
        IsOfSchemes = true,
    };

    public static readonly NumberSetting ToleranceDb = new("power.tolerance_db", 0.1, 0, 30,
        "SDDPC leaves an SINR this near its target alone; centralized and matching aim this far above theirs.")
    { Live = true, IsOfSchemes = true };

    public static readonly ChoiceSetting<UpdateRule> Update =
        Choice.Of("power.update", UpdateRule.RaiseOnly, "How SDDPC acts on a report.", live: true,
        ofSchemes: true);

    public static readonly NumberSetting PredictiveMarginDb = new("power.predictive_margin_db", 1, 0, 30,
        "How far above its target SDDPC aims under update = \"predictive\".")
    { Live = true, IsOfSchemes = true };

    public static readonly ChoiceSetting<StartPower> Start = Choice.Of("power.start", StartPower.Min, "SDDPC's first power.", live: true,
        ofSchemes: true);

    public static readonly NumberSetting P0Dbm = new("power.p0_dbm", -65, -200, 60, "P0 of the open-loop scheme, and of tpc's first power.")
    { Live = true, IsOfSchemes = true };

    public static readonly NumberSetting Compensation = new("power.compensation", 0.8, 0, 1,
        "Share of the path loss that the open-loop scheme makes up for.")
    { Live = true, IsOfSchemes = true };

    public static readonly ChoiceSetting<OpenLoopLoss> OpenLoopLoss = Choice.Of("power.open_loop_loss", default(OpenLoopLoss),
        "Which loss the open-loop scheme goes by: the link's own, or that to the eNB, as on LTE's sidelink.", live: true,
        ofSchemes: true);

    public static readonly NumberSetting CueWeight = new("power.cue_weight", 1, 0, 1e6,
        "The weight of the CUE's rate under wmmse and fplinq; a link's is 1.")
    { Live = true, IsOfSchemes = true };

    public static readonly NumberSetting TpcMarginDb = new("power.tpc_margin_db", 3, -30, 30, "How far above β the tpc scheme aims.")
    { Live = true, IsOfSchemes = true };

    public static readonly NumberSetting Outage = new("power.outage", 0.001, 1e-8, 0.99,
        "The chance of missing β that reliable-matching allows a link.")
    { Live = true, IsOfSchemes = true };

    public static IReadOnlyList<Setting> All =>
    [
        TargetDb, Margin, Mu, GMinDb, BetaMinDb, BetaMaxDb, ToleranceDb, Update, PredictiveMarginDb, Start, P0Dbm, Compensation,
        OpenLoopLoss, CueWeight, TpcMarginDb, Outage,
    ];
}
