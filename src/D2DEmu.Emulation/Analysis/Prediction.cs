using D2DEmu.Emulation.Statistics;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Analysis;

/// <summary>One figure that a formula gives, or the reason why it gives none. The figure is computed on first use.</summary>
/// <param name="name">The figure's name in summary.json.</param>
/// <param name="label">The figure's name for people, with the unit.</param>
/// <param name="whyNot">Why the formula does not apply; null if it does.</param>
/// <param name="formula">Called only if the formula applies.</param>
internal sealed class PredictedValue(string name, string label, string? whyNot, Func<double> formula)
{
    public const string NoTransmissions = "No link transmits.";

    private readonly Lazy<double?> value = new(() => whyNot is null && formula() is var found && double.IsFinite(found) ? found : null);

    public PredictedValue(Metric metric, string? whyNot, Func<double> formula)
        : this(metric.Name, metric.Label, whyNot, formula)
    {
    }

    public string Name => name;

    public string Label => label;

    public double? Value => value.Value;

    public string? WhyNot => whyNot ?? (Value is null ? NoTransmissions : null);
}

/// <summary>What one family of formulas says of a scenario.</summary>
/// <param name="Values">The figures, which have the same names for every scenario.</param>
/// <param name="CellularCoverage">The coverage at any SINR, with the scheme still set for the scenario's target.</param>
/// <param name="D2DCoverage">The links' coverage, as <paramref name="CellularCoverage"/> is the CUEs'.</param>
internal sealed record Prediction(
    IReadOnlyList<PredictedValue> Values, Func<double, double> CellularCoverage, Func<double, double> D2DCoverage)
{
    public double? this[string name] => Values.First(value => value.Name == name).Value;

    /// <summary>The rows of coverage.csv.</summary>
    public IEnumerable<CoveragePoint> Coverage() => SinrHistogram.CoreThresholdsDb.Select(db =>
    {
        var d2d = At(db, Metrics.D2DCoverage, D2DCoverage);
        return new CoveragePoint(db, At(db, Metrics.CellularCoverage, CellularCoverage), d2d, d2d * this[Metrics.TransmitFraction.Name]);
    });

    private double? At(int db, Metric metric, Func<double, double> curve) => this[metric.Name] is null ? null : curve(Decibels.ToRatio(db));
}
