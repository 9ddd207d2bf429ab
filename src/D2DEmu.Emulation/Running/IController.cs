using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Running;

/// <summary>
/// A user's algorithm for one replication. It is asked about cells if <see cref="ScenarioParts.OwnEnb"/> is set. Otherwise it is asked
/// about links, in place of the scheme, and <c>power.scheme</c> only sets the range of mode selection.
/// </summary>
internal interface IController : IDisposable
{
    /// <summary>Decides for each established link, once per TTI.</summary>
    /// <param name="run">Between the two halves of a TTI.</param>
    /// <param name="links">Of each link, only the id, the name and what its transmitter knows may be passed on.</param>
    /// <param name="decisions">To be filled.</param>
    /// <exception cref="RunStoppedException">The controller cannot go on.</exception>
    void Decide(IRunView run, ReadOnlySpan<Link> links, Span<Decision> decisions);

    /// <summary>Decides for one cell. The answer has been checked against the view.</summary>
    /// <exception cref="RunStoppedException">It cannot go on.</exception>
    CellDecision Decide(CellView cell) => new();
}
