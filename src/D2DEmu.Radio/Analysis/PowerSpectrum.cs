using System.Runtime.InteropServices;

namespace D2DEmu.Radio;

/// <summary>
/// How much weight (a probability, or an expected number of transmitters) arrives at each mean received power.
/// A spectrum folds an integral over positions and link lengths into one list, which then serves every SINR.
/// </summary>
internal sealed class PowerSpectrum
{
    /// <summary>Weight is split between two levels so as to keep its mean ln(power), which errs by about step²/12 of a result.</summary>
    private const double Step = 0.02;

    public PowerSpectrum(IEnumerable<(double PowerMw, double Weight)> parts)
    {
        var weights = new Dictionary<int, double>();
        foreach (var (powerMw, weight) in parts.Where(part => part is { PowerMw: > 0, Weight: > 0 }))
        {
            var place = Math.Log(powerMw) / Step;
            var below = (int)Math.Floor(place);
            CollectionsMarshal.GetValueRefOrAddDefault(weights, below, out _) += weight * (below + 1 - place);
            CollectionsMarshal.GetValueRefOrAddDefault(weights, below + 1, out _) += weight * (place - below);
        }

        Levels = [.. weights.OrderBy(level => level.Key).Select(level => (Math.Exp(level.Key * Step), level.Value))];
        Weight = Levels.Sum(level => level.Weight);
    }

    public double Weight { get; }

    /// <summary>From the faintest to the strongest.</summary>
    public (double PowerMw, double Weight)[] Levels { get; }

    /// <summary>Σ weight·(1 − E[e^(−s·power·|h|²)]), which under Rayleigh fading is Σ weight·s·power/(1 + s·power).</summary>
    public double Harm(double s)
    {
        var sum = 0.0;
        foreach (var (powerMw, weight) in Levels)
        {
            sum += weight * s * powerMw / (1 + (s * powerMw));
        }

        return sum;
    }
}
