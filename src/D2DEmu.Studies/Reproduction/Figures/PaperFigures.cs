using static D2DEmu.Studies.PaperCurves;

namespace D2DEmu.Studies;

using static PaperSetup;

/// <summary>Every data figure of the paper, redrawn, and the same comparisons on equal geometry.</summary>
internal sealed class PaperFigures(PaperRuns runs)
{
    private static readonly ChartAxis Target = new("SINR target β (dB)", "target_db", PaperPlan.TargetsDb[0], PaperPlan.TargetsDb[^1], 6);
    private static readonly ChartAxis BothCoverages = new("Coverage probability", "coverage", 0, 1, 0.2);
    private static readonly Metric[] Coverages = [Metrics.CellularCoverage, Metrics.D2DCoverage];
    private static readonly PaperSetup[] Static = [Dppc, Edppc];

    private readonly PaperCurves curves = new(runs);

    public IEnumerable<(string Heading, PaperFigure[] Figures)> Sections() =>
    [
        ("The network", [SnapshotFigure.Of(runs.ScenarioOf(Dppc.Sparse(), 0))]),
        ("Formulas against drops",
            [.. Static.SelectMany(setup => Coverages.Select(metric => ClosedForm(setup, metric))), .. Static.Select(Exact)]),
        ("The parameters ε and μ", [.. Static.Select(MarginSweep), MuSweep()]),
        ("All schemes, with the baselines as the paper sets them", [.. AllSchemes(equalGeometry: false)]),
        ("All schemes on equal geometry", [.. AllSchemes(equalGeometry: true)]),
        ("The number of CUEs", [.. Coverages.Select(CueSweep), Iterations()]),
        ("Efficiency",
            [Efficiency(Metrics.SpectralEfficiency, "spectral-efficiency"), Efficiency(Metrics.PowerEfficiency, "power-efficiency")]),
    ];

    private PaperFigure ClosedForm(PaperSetup setup, Metric metric) => Figure(
        $"closed-form-{setup.Scheme}-{Word(metric)}", $"{metric.Label} under {setup.Name}, closed form against drops", "M = 2.",
        Axis(metric),
        () => new[] { setup.Sparse(), setup }.SelectMany((network, i) => new[]
        {
            Formula($"{Network(network)}, closed form", SeriesLook.At(i), db => PaperAnalysis.Of(network.At(db))[metric.Name]),
            curves.Simulated($"{Network(network)}, drops", SeriesLook.At(i), metric, network) with { Shape = SeriesShape.Markers },
        }));

    private PaperFigure Exact(PaperSetup scheme)
    {
        var setup = scheme with { Cues = 1 };

        // A prediction serves every target that leaves the gate where it is.
        var byGate = new Dictionary<double, Prediction>();
        double? ExactAt(Metric metric, int db)
        {
            var fresh = ExactAnalysis.Of(setup.At(db));
            var exact = byGate.TryAdd(fresh[SharedValues.Gate]!.Value, fresh) ? fresh : byGate[fresh[SharedValues.Gate]!.Value];
            var curve = metric == Metrics.D2DCoverage ? exact.D2DCoverage : exact.CellularCoverage;
            return exact[metric.Name] is null ? null : curve(Decibels.ToRatio(db));
        }

        var series = Coverages.SelectMany((metric, i) => new[]
        {
            Formula($"{Side(metric)}, closed form", SeriesLook.At(i) with { Dashes = SeriesLook.At(2 + i).Dashes },
                db => PaperAnalysis.Of(setup.At(db))[metric.Name]),
            Formula($"{Side(metric)}, exact form", SeriesLook.At(i), db => ExactAt(metric, db)),
            curves.Simulated($"{Side(metric)}, drops", SeriesLook.At(i), metric, setup) with { Shape = SeriesShape.Markers },
        });
        return Figure($"exact-form-{setup.Scheme}", $"Coverage under {setup.Name}, both kinds of formula against drops",
            "Dense network, M = 1. There is no exact D2D form where links are gated.", BothCoverages,
            () => series.Where(one => one.Points.Any(point => point.Y.Mean is not null)));
    }

    private PaperFigure MarginSweep(PaperSetup setup) =>
        Sweep($"margin-{setup.Scheme}", $"Coverage under {setup.Name} for three margins", "ε",
        PowerKeys.Margin, PaperPlan.Margins.Select(margin => setup with { Margin = margin }));

    private PaperFigure MuSweep() =>
        Sweep("mu-edppc", "Coverage under EDPPC for three values of μ", "μ", PowerKeys.Mu,
            PaperPlan.Mus.Select(mu => Edppc with { Mu = mu }));

    private PaperFigure Sweep(string name, string title, string symbol, NumberSetting setting, IEnumerable<PaperSetup> setups) => Figure(
        name, title, "Dense network, M = 2.", BothCoverages,
        () => Coverages.SelectMany(metric => setups.Select((setup, i) => curves.Simulated(
            $"{Side(metric)}, {symbol} = {TomlValue.Show(setup.At(0).Get(setting))}",
            Variant(SeriesLook.At(i), metric == Metrics.D2DCoverage ? 1 : 0), metric, setup))));

    private IEnumerable<PaperFigure> AllSchemes(bool equalGeometry)
    {
        PaperSetup[] baselines = [OnOff, UnsureOnOff, Centralized];
        PaperSetup[] setups = equalGeometry
            ? [.. Proposed, .. baselines, MaxPower, OpenLoop]
            : [.. Proposed, .. Proposed.Select(setup => setup with { Cues = 1 }), .. baselines.Select(setup => setup.AsInThePaper())];
        var geometry = equalGeometry
            ? "Every scheme has M = 2, and links up to 50 m long. Until its gate acts, on-off is the same as no power control."
            : "The three baselines have M = 1, and every link 50 m long; the other schemes' links are up to 50 m long.";
        return
            from metric in Coverages.Append(Metrics.D2DSuccess)
            from isSparse in (bool[])[false, true]
            let network = isSparse ? "sparse" : "dense"
            let counted = metric == Metrics.D2DCoverage ? " Silent links are not counted, so centralized control covers all that it admits."
                : metric == Metrics.D2DSuccess ? " Silent links count as failures." : ""
            select Figure(
                $"schemes-{Word(metric)}-{network}-{(equalGeometry ? "equal" : "paper")}", $"{metric.Label} in the {network} network",
                geometry + counted, Axis(metric),
                () => setups.Select(setup => equalGeometry || setup.HasFixedLinks
                    ? curves.Simulated(setup.Name, LookOf(setup), metric, setup with { IsSparse = isSparse })
                    : curves.AtCues(metric, setup with { IsSparse = isSparse })));
    }

    private PaperFigure CueSweep(Metric metric) => Figure(
        $"cues-{Word(metric)}", $"{metric.Label} for M = 1, 2 and K", "Dense network. Under M = K, each link has a CUE of its own.",
        Axis(metric),
        () => curves.Grid(metric, 1, 2, CuePerLink).Append(curves.Simulated($"{MaxPower.Name}, M = 2", LookOf(OnOff), metric, MaxPower)));

    private PaperFigure Iterations() => Figure(
        "sddpc-iterations", "SDDPC updates until no power moves",
        "Dense network; a link stops within 0.1 dB of its target, or at full power.",
        Axis(Metrics.Iterations),
        () => Enumerable.Range(1, 3)
            .Select(cues => curves.Simulated($"M = {cues}", SeriesLook.At(cues - 1), Metrics.Iterations, Sddpc with { Cues = cues })));

    private PaperFigure Efficiency(Metric metric, string name) => Figure(
        name, $"{metric.Label.Split(" (")[0]} of the D2D links", "Dense network, per shared resource.", Axis(metric),
        () => curves.Grid(metric, 1, 2, 3)
            .Append(curves.Simulated($"{OnOff.Name}, M = 1, 50 m links", LookOf(OnOff), metric, OnOff.AsInThePaper())));

    private static PaperFigure Figure(string name, string title, string note, ChartAxis y, Func<IEnumerable<ChartSeries>> series) =>
        new(name, note, () =>
        {
            ChartSeries[] drawn = [.. series()];
            return new Chart(title, Target, y, drawn) { SeriesPerGroup = drawn.Length > 4 ? 3 : drawn.Length == 4 ? 2 : 1 };
        });

    private static ChartAxis Axis(Metric metric) => metric.IsShare
        ? new($"{metric.Label} probability", metric.Name, 0, 1, 0.2)
        : metric == Metrics.PowerEfficiency ? new(metric.Label, metric.Name, 1e5, 1e7) { IsLog = true }
        : new(metric.Label, metric.Name, Min: 0);

    private static string Network(PaperSetup setup) => setup.IsSparse ? "Sparse" : "Dense";

    private static string Side(Metric metric) => metric.Label.Split(' ')[0];

    private static string Word(Metric metric) => metric.Name.Replace("_coverage", "", StringComparison.Ordinal).Replace('_', '-');
}
