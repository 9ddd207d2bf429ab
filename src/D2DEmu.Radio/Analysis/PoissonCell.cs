namespace D2DEmu.Radio;

/// <summary>The network that the formulas describe: one cell, uniform CUEs, Poisson links and Rayleigh fading.</summary>
internal sealed record PoissonCell
{
    public required PowerParameters Device { get; init; }

    public required CellValues Values { get; init; }

    /// <summary>R_C.</summary>
    public required double RadiusM { get; init; }

    public required double GuardM { get; init; }

    /// <summary>p0.</summary>
    public required double CuePowerMw { get; init; }

    public required double NoiseMw { get; init; }

    public required double EstimationError { get; init; }

    /// <summary>Whether every link is R_D long.</summary>
    public required bool HasFixedLinks { get; init; }

    /// <summary>qλ·π·R_C².</summary>
    public double LinksPerResource => Values.DensityPerResource * Math.PI * RadiusM * RadiusM;
}
