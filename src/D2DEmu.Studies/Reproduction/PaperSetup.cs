namespace D2DEmu.Studies;

/// <summary>One curve of the paper: a scheme in a network, at any target. What is not given keeps its default.</summary>
/// <param name="Scheme">A value of <c>power.scheme</c>.</param>
internal sealed record PaperSetup(string Scheme)
{
    /// <summary>Stands for M = K in <see cref="Cues"/>.</summary>
    public const int CuePerLink = 0;

    public const double SparsePerM2 = 2e-5;

    public static readonly PaperSetup Dppc = new("dppc");
    public static readonly PaperSetup Edppc = new("edppc");
    public static readonly PaperSetup Sddpc = new("sddpc");
    public static readonly PaperSetup OnOff = new("on-off");
    public static readonly PaperSetup UnsureOnOff = OnOff with { EstimationError = 0.5 };
    public static readonly PaperSetup Centralized = new("centralized");
    public static readonly PaperSetup MaxPower = new("max-power");
    public static readonly PaperSetup OpenLoop = new("open-loop");

    /// <summary>The paper's own schemes.</summary>
    public static IReadOnlyList<PaperSetup> Proposed => [Dppc, Edppc, Sddpc];

    public int Cues { get; init; } = 2;

    public bool IsSparse { get; init; }

    public bool HasFixedLinks { get; init; }

    public double? EstimationError { get; init; }

    public double? Margin { get; init; }

    public double? Mu { get; init; }

    public double? ToleranceDb { get; init; }

    public double? BetaMaxDb { get; init; }

    /// <summary>As a legend names it.</summary>
    public string Name => Scheme switch
    {
        "dppc" or "edppc" or "sddpc" => Scheme.ToUpperInvariant(),
        "max-power" => "No power control",
        _ => char.ToUpperInvariant(Scheme[0]) + Scheme[1..] + (EstimationError is { } error ? $", error {TomlValue.Show(error)}" : ""),
    };

    public PaperSetup Sparse() => this with { IsSparse = true };

    /// <summary>The geometry under which the paper's figures for its baselines come out: one CUE, and every link R_D long.</summary>
    public PaperSetup AsInThePaper() => this with { Cues = 1, HasFixedLinks = true };

    public Scenario At(int targetDb)
    {
        (Setting Setting, object? Value)[] changes =
        [
            (PowerSchemes.Key, Scheme),
            (PowerKeys.TargetDb, targetDb),
            Cues == CuePerLink ? (CellKeys.Allocation, "one-to-one") : (CellKeys.Cues, Cues),
            (LinkKeys.DensityPerM2, IsSparse ? SparsePerM2 : null),
            (LinkKeys.Distance, HasFixedLinks ? "fixed" : null),
            (ChannelKeys.EstimationError, EstimationError),
            (PowerKeys.Margin, Margin),
            (PowerKeys.Mu, Mu),
            (PowerKeys.ToleranceDb, ToleranceDb),
            (PowerKeys.BetaMaxDb, BetaMaxDb),
        ];
        return Scenario.Default.With(
            changes.Where(change => change.Value is not null).Select(change => Settings.Assign(change.Setting.Key, change.Value!, default)));
    }
}
