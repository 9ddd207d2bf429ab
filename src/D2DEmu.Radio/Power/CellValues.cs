namespace D2DEmu.Radio;

/// <summary>What the eNB owns and broadcasts.</summary>
/// <param name="DensityPerResource">qλ, in links per m².</param>
/// <param name="MinimumGain">G_min, as a ratio.</param>
/// <param name="Target">β, as a ratio.</param>
internal readonly record struct CellValues(double DensityPerResource, double MinimumGain, double Target);
