namespace D2DEmu.Radio;

/// <summary>
/// The paper's closed forms for DPPC and EDPPC. The forms take a resource's links for an independent thinning on the whole plane,
/// with powers that do not depend on position, and ignore noise and the power cap. Rates are per resource.
/// </summary>
internal sealed class PaperForms
{
    private const double LeastSinr = 1e-20;
    private const double GreatestSinr = 1e80;

    private readonly PoissonCell cell;
    private readonly double delta;
    private readonly double cueDistanceM;

    /// <summary>U^δ.</summary>
    private readonly double inverted;

    /// <summary>R_C²·V^δ / (R_D²·U^δ): how high EDPPC's bound near the eNB lies. DPPC has none.</summary>
    private readonly double headroom;

    /// <summary>The cue distance is D, the mean distance from a receiver to the CUE whose resource it shares.</summary>
    public PaperForms(PoissonCell cell, bool isEdppc, double cueDistanceM)
    {
        var device = cell.Device;
        (this.cell, this.cueDistanceM, delta) = (cell, cueDistanceM, device.PathLoss.Delta);
        inverted = Math.Pow(device.ReceivedPowerMw, delta);
        headroom = isEdppc ? Math.Pow(device.Mu, delta) * Math.Pow(cell.RadiusM / device.MaxRangeM, 2) : double.PositiveInfinity;

        StaticLaw law = isEdppc ? new Edppc(device) : new Dppc(device);
        Threshold = law.Threshold(cell.Values, knowsEnbDistance: true);
        TransmitProbability = Math.Exp(-Threshold * 2 * device.PathLoss.Over(device.MaxRangeM) / (2 + device.PathLoss.Exponent));

        var (smaller, larger) = (Math.Min(1, headroom), Math.Max(1, headroom));
        PowerMoment = device.MaxRangeM * device.MaxRangeM * inverted * ((smaller / 2) - (smaller * smaller / (6 * larger)));
    }

    /// <summary>Γ, as a ratio.</summary>
    public double Threshold { get; }

    /// <summary>P_tx = exp(−Γ·E[d^α]).</summary>
    public double TransmitProbability { get; }

    /// <summary>m = E[p^δ], in mW^δ.</summary>
    public double PowerMoment { get; }

    /// <summary>The target above which DPPC gates links: (2·sinc δ / (π·qλ·R_D²))^(1/δ).</summary>
    public double GatingTarget => Math.Pow(2 / OnOff.Crowding(cell.Device, cell.Values with { Target = 1 }), 1 / delta);

    /// <summary>λ̃·π·R_C².</summary>
    public double TransmittingLinks => cell.LinksPerResource * TransmitProbability;

    /// <summary>(1 − e^−x)/x, with x = θ·R_C²/p0^δ.</summary>
    public double CellularCoverage(double sinr)
    {
        var x = Theta(sinr, TransmitProbability) * cell.RadiusM * cell.RadiusM / Math.Pow(cell.CuePowerMw, delta);
        return x < 1e-6 ? 1 - (x / 2) : (1 - Math.Exp(-x)) / x;
    }

    public double D2DCoverage(double sinr) => D2DCoverage(sinr, TransmitProbability);

    /// <summary>(1/ln 2)·∫ coverage(x)/(1 + x) dx for one link, with P_tx held at the target's value.</summary>
    public double ErgodicRateBpsHz() => Rate(D2DCoverage, LeastSinr, GreatestSinr);

    /// <summary>λ̃·π·R_C²·log2(1 + β)·coverage(β).</summary>
    public double TransmissionCapacityBpsHz() => TransmittingLinks * Math.Log2(1 + cell.Values.Target) * D2DCoverage(cell.Values.Target);

    /// <summary>The paper's final sum rate for DPPC, which takes the optimal P_tx of each SINR under the integral.</summary>
    public double RetunedSumRateBpsHz()
    {
        var dppc = new Dppc(cell.Device);
        var kink = Math.Clamp(GatingTarget, LeastSinr, GreatestSinr);
        return Rate(CoveredLinks, LeastSinr, kink) + Rate(CoveredLinks, kink, GreatestSinr);

        double CoveredLinks(double sinr)
        {
            var share = dppc.TransmitProbability(cell.Values with { Target = sinr });
            return cell.LinksPerResource * share * D2DCoverage(sinr, share);
        }
    }

    private static double Rate(Func<double, double> coverage, double from, double to) =>
        Quadrature.OverDecades(sinr => coverage(sinr) / (1 + sinr), from, to) / Math.Log(2);

    /// <summary>θ = π·λ̃·β^δ·m / sinc δ.</summary>
    private double Theta(double sinr, double transmitProbability) =>
        Math.PI * cell.Values.DensityPerResource * transmitProbability * Math.Pow(sinr, delta) * PowerMoment / PortableMath.Sinc(delta);

    /// <summary>The mean of exp(−θ·Z^δ) / (1 + (β·p0·Z)^δ/D²), with Z = d^α/p.</summary>
    private double D2DCoverage(double sinr, double transmitProbability)
    {
        var fromLinks = Theta(sinr, transmitProbability) / inverted;
        var fromCue = Math.Pow(sinr * cell.CuePowerMw, delta) / (inverted * cueDistanceM * cueDistanceM);
        if (double.IsInfinity(headroom))
        {
            return At(1);
        }

        // (U·Z)^δ = max(1, y/headroom), where y = (d/R_D)²/(d0/R_C)² is a ratio of two uniforms, of density 1/(2·max(1, y)²).
        var unbounded = headroom < 1 ? headroom / 2 : 1 - (0.5 / headroom);
        var knee = Math.Max(1, headroom);
        return (unbounded * At(1)) + Quadrature.OverDecades(y => At(y / headroom) / 2, headroom, knee)
            + Quadrature.OverDecades(y => At(y / headroom) / (2 * y * y), knee, 1e9 * knee);

        double At(double backOff) => Math.Exp(-fromLinks * backOff) / (1 + (fromCue * backOff));
    }
}
