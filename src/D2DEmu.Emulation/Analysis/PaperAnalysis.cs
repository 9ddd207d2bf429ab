using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.Statistics;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Analysis;

/// <summary>Applies the paper's closed forms to a scenario.</summary>
internal static class PaperAnalysis
{
    public const string GatingTarget = "gating_target_db";
    public const string CueDistance = "cue_distance_m";

    public static Prediction Of(Scenario scenario)
    {
        var (cell, scheme, cues) = (Assumptions.CellOf(scenario), scenario.Get(PowerSchemes.Key), (int)scenario.Get(CellKeys.Cues));
        var law = (scheme.Make(scenario) as StaticScheme)?.Law;
        var cueDistanceM = Assumptions.ThinsIndependently(scenario) ? DiskDistances.Mean(cell.RadiusM)
            : cues == 2 ? DiskDistances.PapersMeanToFartherOfTwo(cell.RadiusM)
            : DiskDistances.MeanToFarthest(cell.RadiusM, cues);
        var forms = new PaperForms(cell, law is Edppc, cueDistanceM);
        var (target, rate) = (cell.Values.Target, new Lazy<double>(forms.ErgodicRateBpsHz));

        var none = Assumptions.FirstBrokenBy(scenario) ?? scenario switch
        {
            _ when law is not (Dppc or Edppc) =>
                $"The paper has closed forms for dppc and edppc only, not for {scheme}.{(law is null ? "" : " Try --exact.")}",
            _ when cell.HasFixedLinks => "The paper's forms need receivers uniform within max_range_m. Try --exact.",
            _ when cell.EstimationError > 0 && forms.Threshold > 0 => "The paper's forms gate on the true gain. Try --exact.",
            _ => null,
        };
        var noDistance = none ?? (cues > 1 && scenario.Get(CellKeys.Allocation) is BalancedAllocation
            ? "The paper's D2D forms need the mean distance to the sharing CUE, which has no formula under balanced allocation."
            : null);
        var noOptimum = law is Edppc ? none ?? "The paper optimises the gate for dppc only; edppc gates at g_min_db." : none;
        var noLinks = cell.LinksPerResource > 0 ? null : "There are no links.";

        PredictedValue[] values =
        [
            new(Metrics.CellularCoverage, none, () => forms.CellularCoverage(target)),
            new(Metrics.D2DCoverage, noDistance, () => forms.D2DCoverage(target)),
            new(Metrics.D2DSuccess, noDistance, () => forms.TransmitProbability * forms.D2DCoverage(target)),
            new(Metrics.TransmitFraction, none, () => forms.TransmitProbability),
            new(Metrics.SumRate, noDistance, () => cues * forms.TransmittingLinks * rate.Value),
            new(Metrics.SpectralEfficiency, noDistance, () => forms.TransmittingLinks * rate.Value),
            new(Metrics.Links, none, () => cues * cell.LinksPerResource),
            SharedValues.ErgodicRate(noDistance, () => rate.Value),
            SharedValues.TransmissionCapacity(noDistance, forms.TransmissionCapacityBpsHz),
            SharedValues.PowerMoment(none, () => forms.PowerMoment),
            SharedValues.GainThreshold(none, () => forms.Threshold),
            new("optimal_transmit_probability", "Optimal transmit probability", noOptimum, () => forms.TransmitProbability),
            new(GatingTarget, "Gating starts at (dB)", noOptimum ?? noLinks, () => Decibels.FromRatio(forms.GatingTarget)),
            new("retuned_sum_rate_bps_hz", "Retuned sum rate per resource (bit/s/Hz)", noOptimum ?? noDistance, forms.RetunedSumRateBpsHz),
            new(CueDistance, "Mean distance to the CUE (m)", noDistance, () => cueDistanceM),
        ];
        return new Prediction(values, forms.CellularCoverage, forms.D2DCoverage);
    }
}
