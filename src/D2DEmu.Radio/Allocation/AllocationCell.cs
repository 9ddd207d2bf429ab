namespace D2DEmu.Radio;

/// <summary>A link as an <see cref="Allocation"/> sees it.</summary>
/// <param name="InCell">Whether the link's transmitter is in the cell, and not in the guard ring.</param>
/// <param name="ResourceDraw">Uniform on (0, 1), drawn once for the link.</param>
internal readonly record struct Applicant(Point Tx, Point Rx, bool InCell, double ResourceDraw);

/// <summary>A cell as an <see cref="Allocation"/> sees it.</summary>
/// <param name="Surface">Measures distances, also under wrap-around.</param>
/// <param name="Resources">M.</param>
/// <param name="Cues">The CUEs whose positions are known, which may be fewer than M.</param>
/// <param name="Budget">What the eNB takes powers, losses and noise to be.</param>
internal sealed record AllocationCell(
    Surface Surface, Point Enb, int Resources, List<(int Resource, Point At)> Cues, AssumedBudget Budget);

/// <summary>The link budget without fading and shadowing.</summary>
/// <param name="Loss">L, between devices.</param>
/// <param name="EnbLoss">L_e, to the eNB.</param>
/// <param name="MaxPowerMw">P_max.</param>
/// <param name="CuePowerMw">p0.</param>
/// <param name="NoiseMw">At a receiver.</param>
/// <param name="EnbNoiseMw">At the eNB.</param>
internal sealed record AssumedBudget(
    PathLoss Loss, PathLoss EnbLoss, double MaxPowerMw, double CuePowerMw, double NoiseMw, double EnbNoiseMw);
