namespace D2DEmu.Radio;

/// <summary>
/// Integrates the Laplace functional of the links' Poisson process over the finite disk, with noise, the power cap and the true chance
/// that a link transmits. The forms hold for any static law, where links take their resources independently of their positions.
/// </summary>
internal sealed class ExactForms
{
    private readonly PoissonCell cell;
    private readonly StaticLaw law;
    private readonly PathLoss pathLoss;

    /// <summary>Link lengths, each weighted by its probability and by the chance that such a link transmits.</summary>
    private readonly (double M, double Weight)[] lengths;

    private readonly Lazy<Listener> enb;
    private readonly Lazy<Listener[]> receivers;

    public ExactForms(PoissonCell cell, StaticLaw law)
    {
        (this.cell, this.law, pathLoss) = (cell, law, cell.Device.PathLoss);
        Threshold = law.Threshold(cell.Values, knowsEnbDistance: true);
        var rangeM = cell.Device.MaxRangeM;
        var all = cell.HasFixedLinks ? [(X: rangeM, Weight: 1.0)] : Quadrature.InDisk(rangeM);
        lengths = [.. all.Select(length => (length.X, length.Weight * ChanceToTransmit(length.X)))];
        enb = new(() => new Listener(Cues(0), Links(0), new PowerSpectrum([]), cell.NoiseMw));
        receivers =
            new(() => [.. ReceiverOffsets().Select(at => new Listener(Own(at.X, at.Weight), Links(at.X), Cues(at.X), cell.NoiseMw))]);
    }

    public double Threshold { get; }

    public double TransmitFraction => Threshold > 0 ? Math.Min(1, lengths.Sum(length => length.Weight)) : 1;

    /// <summary>The mean of a function of the power, over the transmitting links of the cell.</summary>
    public double MeanOverPowers(Func<double, double> of) => Quadrature.InDisk(cell.RadiusM)
        .Sum(tx => tx.Weight * lengths.Sum(length => length.Weight * of(law.PowerMw(length.M, tx.X)))) / TransmitFraction;

    public double CellularCoverage(double sinr) => enb.Value.Covered(sinr) / enb.Value.Weight;

    /// <summary>Holds only while no link is gated: a gate makes the own path's fading other than Rayleigh.</summary>
    public double D2DCoverage(double sinr) => MeanOverReceivers(receiver => receiver.Covered(sinr));

    /// <summary>The mean log2(1 + SINR) of a link. Holds only while no link is gated, as <see cref="D2DCoverage"/> does.</summary>
    public double ErgodicRateBpsHz() => MeanOverReceivers(receiver => receiver.RateBpsHz());

    private double MeanOverReceivers(Func<Listener, double> sum) =>
        receivers.Value.Sum(sum) / receivers.Value.Sum(receiver => receiver.Weight);

    /// <summary>The gate sees |ĥ|², which is exponential with mean 1 − e.</summary>
    private double ChanceToTransmit(double lengthM) =>
        Threshold > 0 ? Math.Exp(-Threshold * pathLoss.Over(lengthM) / (1 - cell.EstimationError)) : 1;

    /// <summary>Distances from the eNB at which the receiver of a link in the cell can lie.</summary>
    private IEnumerable<(double X, double Weight)> ReceiverOffsets()
    {
        var (innerM, outerM) = (Math.Abs(cell.RadiusM - cell.Device.MaxRangeM), cell.RadiusM + cell.Device.MaxRangeM);
        return Quadrature.Even(0, innerM / 4, 2).Concat(Quadrature.Even(innerM / 4, innerM, 3)).Concat(Quadrature.Even(innerM, outerM, 4));
    }

    /// <summary>The signal of the receivers in a thin ring around the eNB, from their transmitters within the cell.</summary>
    private PowerSpectrum Own(double offsetM, double ringWidthM) => new(
        from length in lengths
        from tx in Arc(cell.RadiusM, offsetM, length.M)
        select (law.PowerMw(length.M, tx.EnbDistanceM) * pathLoss.GainAt(length.M), offsetM * ringWidthM * length.Weight * tx.Angle));

    /// <summary>The one CUE of a resource, as heard at some distance from the eNB.</summary>
    private PowerSpectrum Cues(double offsetM) => new(
        from ring in Rings(cell.RadiusM, offsetM)
        let areaM2 = 2 * DiskDistances.HalfArc(cell.RadiusM, offsetM, ring.X) * ring.X * ring.Weight
        select (cell.CuePowerMw * pathLoss.GainAt(ring.X), areaM2 / (Math.PI * cell.RadiusM * cell.RadiusM)));

    /// <summary>The transmitters of a resource, guard ring included, as heard at some distance from the eNB.</summary>
    private PowerSpectrum Links(double offsetM) => new(
        from ring in Rings(cell.RadiusM + cell.GuardM, offsetM)
        let gain = pathLoss.GainAt(ring.X)
        from tx in Arc(cell.RadiusM + cell.GuardM, offsetM, ring.X)
        let links = cell.Values.DensityPerResource * ring.X * ring.Weight * tx.Angle
        from length in lengths
        select (law.PowerMw(length.M, tx.EnbDistanceM) * gain, links * length.Weight));

    private static IEnumerable<(double X, double Weight)> Rings(double diskRadiusM, double offsetM) =>
        Quadrature.Outward(diskRadiusM + offsetM, Math.Abs(diskRadiusM - offsetM));

    /// <summary>
    /// The points of a circle around a listener that lie within a disk around the eNB, and the angle that each stands for.
    /// </summary>
    private static IEnumerable<(double EnbDistanceM, double Angle)> Arc(double diskRadiusM, double offsetM, double circleRadiusM) =>
        from turn in Quadrature.Even(0, DiskDistances.HalfArc(diskRadiusM, offsetM, circleRadiusM), 2)
        select (double.Hypot(offsetM - (circleRadiusM * Math.Cos(turn.X)), circleRadiusM * Math.Sin(turn.X)), 2 * turn.Weight);

    /// <summary>What a receiver hears at one distance from the eNB. The sums carry the weight of the receiver's signal.</summary>
    private sealed class Listener(PowerSpectrum signal, PowerSpectrum links, PowerSpectrum cue, double noiseMw)
    {
        public double Weight => signal.Weight;

        public double Covered(double sinr) => signal.Levels.Sum(level => level.Weight * Laplace(sinr / level.PowerMw));

        /// <summary>E[ln(1 + S/I)] = ∫ (1 − E[e^(−sS)])·E[e^(−sI)] ds/s.</summary>
        public double RateBpsHz() => signal.Levels is [var faintest, .., var strongest]
            ? Quadrature.OverDecades(s => signal.Harm(s) * Laplace(s) / s, 1e-12 / strongest.PowerMw, 1e30 / faintest.PowerMw) / Math.Log(2)
            : 0;

        /// <summary>E[e^(−s·I)], for I the noise and all interference.</summary>
        private double Laplace(double s) =>
            Math.Exp((-s * noiseMw) - links.Harm(s)) * (cue.Weight > 0 ? 1 - (cue.Harm(s) / cue.Weight) : 1);
    }
}
