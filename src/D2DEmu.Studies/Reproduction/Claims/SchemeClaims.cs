using static D2DEmu.Studies.Check;
using static D2DEmu.Studies.ClaimWords;

namespace D2DEmu.Studies;

using static PaperSetup;

/// <summary>The claims about the paper's own schemes and their parameters.</summary>
internal sealed class SchemeClaims(PaperRuns runs)
{
    private const string SparseOnly = "in the sparse network";

    public IEnumerable<Claim> Judge() =>
        [SddpcCoverage(), Protection(), MarginSweep(), MuSweep(), MoreCues(), StaticEfficiency(), SddpcEfficiency(), Convergence()];

    private Claim SddpcCoverage()
    {
        var (sparse, dense) = (runs.D2D(Sddpc.Sparse()), runs.D2D(Sddpc));
        return new(2, "SDDPC covers 0.90 of D2D links in the sparse network and 0.88 in the dense one.",
            "Both within 0.05. Failing that, one of them.", $"{Fixed(sparse)} and {Fixed(dense)}.",
            Matches(sparse, 0.90) & Matches(dense, 0.88))
        { Conditions = [(SparseOnly, Matches(sparse, 0.90)), ("in the dense network", Matches(dense, 0.88))] };
    }

    private Claim Protection()
    {
        Check Leads(PaperSetup setup, PaperSetup rival, int db) => Beats(runs.Cellular(setup, db), runs.Cellular(rival, db));
        Check InOrder(int db) => Leads(Edppc, Dppc, db) & Leads(Sddpc, Edppc, db);
        return new(5, "EDPPC protects the cellular user better than DPPC, and SDDPC does so best.",
            "In cellular coverage, EDPPC leads DPPC by 1%, and SDDPC leads EDPPC by 1%. Failing that, the same at some targets.",
            $"{PerScheme(setup => Fixed(runs.Cellular(setup)))}. EDPPC leads DPPC {AtSomeTargets(db => Leads(Edppc, Dppc, db)).Words}, "
            + $"and SDDPC leads EDPPC {AtSomeTargets(db => Leads(Sddpc, Edppc, db)).Words}.", InOrder(0))
        { Conditions = [AtSomeTargets(InOrder)] };
    }

    private Claim MarginSweep()
    {
        var (least, most) = (PaperPlan.Margins[0], PaperPlan.Margins[^1]);
        var (dppc, edppc) = (TradeOff(Dppc with { Margin = least }, Dppc with { Margin = most }),
            TradeOff(Edppc with { Margin = least }, Edppc with { Margin = most }));
        return new(7, "A larger ε lowers cellular coverage and raises D2D coverage.",
            "Both move that way from ε = 0.1 to 0.9, under DPPC and under EDPPC. Failing that, under one of them.",
            $"DPPC: {dppc.Words}. EDPPC: {edppc.Words}.", dppc.Check & edppc.Check)
        { Conditions = [("under DPPC", dppc.Check), ("under EDPPC", edppc.Check)] };
    }

    private Claim MuSweep()
    {
        var (most, least) = (Edppc with { Mu = PaperPlan.Mus[0] }, Edppc with { Mu = PaperPlan.Mus[^1] });
        return new(8, "A smaller μ raises cellular coverage and lowers D2D coverage.", "Both move that way from μ = 0.005 to 0.0001.",
            $"EDPPC: {Coverages(most, least)}.", TradeOff(least, most).Check);
    }

    private Claim MoreCues()
    {
        static PaperSetup One(PaperSetup setup) => setup with { Cues = 1 };
        Measured Change(Metric metric, PaperSetup setup) => runs.Measure(metric, setup).Over(runs.Measure(metric, One(setup)));
        var raises = All(Proposed.Select(setup =>
            AtLeast(Change(Metrics.CellularCoverage, setup), 0) & AtLeast(Change(Metrics.D2DCoverage, setup), 0)));
        return new(9, "A larger M raises both coverages, and costs 15% of spectral efficiency.",
            "From M = 1 to 2, under each scheme, both coverages rise and spectral efficiency per resource falls by 10 to 20%.",
            $"Both coverages rise under {(raises.IsMet ? "every" : "not every")} scheme (DPPC: {Coverages(One(Dppc), Dppc)}). "
            + $"Spectral efficiency per resource: {PerScheme(setup => Percent(Change(Metrics.SpectralEfficiency, setup)))}. "
            + $"The cell's sum rate: {PerScheme(setup => Percent(Change(Metrics.SumRate, setup)))}.",
            raises & All(Proposed.Select(setup => About(Change(Metrics.SpectralEfficiency, setup), -0.15))));
    }

    private Claim StaticEfficiency()
    {
        Check Split(PaperSetup dppc, PaperSetup edppc, int db = 0) =>
            Beats(Power(edppc, db), Power(dppc, db)) & Beats(Spectral(dppc, db), Spectral(edppc, db));
        string Found(PaperSetup dppc, PaperSetup edppc) =>
            $"{Percent(Power(edppc).Over(Power(dppc)))} in power efficiency "
            + $"and {Percent(Spectral(edppc).Over(Spectral(dppc)))} in spectral efficiency";
        return new(10, "EDPPC is more power-efficient than DPPC, and DPPC is more spectrally efficient.",
            "Each leads by 1%. Failing that, the same in the sparse network, or at some targets.",
            $"EDPPC against DPPC: {Found(Dppc, Edppc)}. In the sparse network: {Found(Dppc.Sparse(), Edppc.Sparse())}.", Split(Dppc, Edppc))
        { Conditions = [(SparseOnly, Split(Dppc.Sparse(), Edppc.Sparse())), AtSomeTargets(db => Split(Dppc, Edppc, db))] };
    }

    private Claim SddpcEfficiency()
    {
        Check KeepsUp(PaperSetup sddpc, int db = 0) =>
            AtLeast(Spectral(sddpc, db).Over(Spectral(Dppc, db)), -LeastLead) & AtLeast(Power(sddpc, db).Over(Power(Dppc, db)), -LeastLead);
        string Found(PaperSetup sddpc) => $"{Percent(Spectral(sddpc).Over(Spectral(Dppc)))} and {Percent(Power(sddpc).Over(Power(Dppc)))}";
        var others = PaperPlan.BetaMaxesDb.Select(db => (Words: $"with β_max = {TomlValue.Show(db)} dB", Setup: Sddpc with { BetaMaxDb = db }))
            .ToArray();
        return new(11, "SDDPC is both spectrally efficient and power-efficient.",
            "It is at most 1% behind DPPC in each. Failing that, the same with another β_max, or at some targets.",
            $"Spectral and power efficiency against DPPC: {Found(Sddpc)}; "
            + $"{string.Join("; ", others.Select(other => $"{other.Words}, {Found(other.Setup)}"))}.", KeepsUp(Sddpc))
        { Conditions = [.. others.Select(other => (other.Words, KeepsUp(other.Setup))), AtSomeTargets(db => KeepsUp(Sddpc, db))] };
    }

    private Claim Convergence()
    {
        Measured Updates(double? toleranceDb, int db = 0) =>
            runs.Measure(Metrics.Iterations, Sddpc with { Cues = 3, ToleranceDb = toleranceDb }, db);
        var looser = PaperPlan.TolerancesDb.Select(db => (Words: $"within {TomlValue.Show(db)} dB", Updates: Updates(db))).ToArray();
        var targets = AtSomeTargets(db => About(Updates(null, db), 3));
        return new(13, "SDDPC converges in about 3 iterations at M = 3.",
            "2 to 4 updates per link. Failing that, the same at a looser tolerance, or at some targets.",
            $"{Fixed(Updates(null), 1)} updates to come within 0.1 dB (2 to 4 {targets.Words}); "
            + $"{string.Join(", ", looser.Select(other => $"{Fixed(other.Updates, 1)} {other.Words}"))}.", About(Updates(null), 3))
        { Conditions = [.. looser.Select(other => ($"a link stops {other.Words} of its target", About(other.Updates, 3))), targets] };
    }

    /// <summary>Whether the louder setup takes coverage from the cellular user and gives it to the links.</summary>
    private (string Words, Check Check) TradeOff(PaperSetup quieter, PaperSetup louder) => (Coverages(quieter, louder),
        AtLeast(runs.Cellular(quieter), runs.Cellular(louder)) & AtLeast(runs.D2D(louder), runs.D2D(quieter)));

    private string Coverages(PaperSetup from, PaperSetup to) =>
        $"cellular {Step(runs.Cellular(from), runs.Cellular(to), 3)}, D2D {Step(runs.D2D(from), runs.D2D(to), 3)}";

    private Measured Spectral(PaperSetup setup, int db = 0) => runs.Measure(Metrics.SpectralEfficiency, setup, db);

    private Measured Power(PaperSetup setup, int db = 0) => runs.Measure(Metrics.PowerEfficiency, setup, db);
}
