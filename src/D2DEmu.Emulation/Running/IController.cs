using D2DEmu.Emulation.Messages;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// A user's power control for one replication, in place of the scheme's. <c>power.scheme</c> still sets the range of mode selection.
/// </summary>
internal interface IController : IDisposable
{
    /// <summary>Decides for each established link, once per TTI.</summary>
    /// <param name="run">Between the two halves of a TTI.</param>
    /// <param name="links">Of each link, only the id, the name and what its transmitter knows may be passed on.</param>
    /// <param name="decisions">To be filled.</param>
    /// <exception cref="RunStoppedException">The controller cannot go on.</exception>
    void Decide(IRunView run, ReadOnlySpan<Link> links, Span<Decision> decisions);
}
