namespace D2DEmu;

/// <summary>
/// Your own power control for one link. A link gets a new instance each time it is established, so fields can hold its history.
/// Replications run on several threads: instances must share nothing that changes. An <see cref="IDisposable"/> instance is disposed
/// when its link ends.
/// </summary>
public interface IPowerControl
{
    /// <summary>Called once in each TTI, after that TTI's messages have arrived.</summary>
    /// <param name="link">All that the transmitter knows.</param>
    /// <returns>The power for this TTI in mW. Zero is silence, and the device's maximum caps it.</returns>
    double PowerMw(in Observation link);

    /// <summary>Called after each <see cref="PowerMw"/>.</summary>
    /// <param name="link">The observation that <see cref="PowerMw"/> was given.</param>
    /// <returns>The resource for this TTI, below <see cref="Observation.ResourceCount"/>; null for the one that the eNB granted.</returns>
    int? ChooseResource(in Observation link) => null;
}
