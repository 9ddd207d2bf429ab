using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Controllers;

/// <summary>Runs an <see cref="IEnbControl"/> for a replication, or one for each drop of a batch.</summary>
/// <param name="make">Makes one.</param>
/// <param name="replication">The replication's number.</param>
/// <param name="fault">Makes the exception for a message and its cause.</param>
internal sealed class EnbPluginController(Func<IEnbControl> make, int replication, Func<string, Exception?, Exception> fault)
    : ObservingController(replication)
{
    private (int Replication, IEnbControl Control)? current;

    /// <summary>Asks an instance that is made for this alone.</summary>
    public static EnbNeeds NeedsOf(Func<IEnbControl> make, Func<string, Exception?, Exception> fault)
    {
        EnbNeeds needs;
        try
        {
            var control = make();
            needs = new EnbNeeds(control.Gains, control.Fading);
            (control as IDisposable)?.Dispose();
        }
        catch (Exception error)
        {
            throw fault($"The eNB's control {PluginController.Threw(error, "when it was made")}", error);
        }

        return Enum.IsDefined(needs.Gains) ? needs
            : throw fault($"The eNB's control asked for the gains {needs.Gains}, which do not exist.", null);
    }

    public override void Dispose()
    {
        try
        {
            EndCurrent();
        }
        catch (Exception error)
        {
            throw Fault(PluginController.Threw(error, "when it was disposed"), error);
        }
    }

    protected override CellDecision Choose(CellView cell)
    {
        try
        {
            if (current?.Replication != cell.Replication)
            {
                EndCurrent();
                current = (cell.Replication, make());
            }

            return current.Value.Control.Decide(cell) ?? new CellDecision();
        }
        catch (Exception error)
        {
            throw Fault(PluginController.Threw(error, CellMistakes.Where(cell, Drop is not null)), error);
        }
    }

    protected override Exception Fault(string deed, Exception? cause = null) => fault($"The eNB's control {deed}", cause);

    private void EndCurrent()
    {
        var ended = current?.Control;
        current = null;
        (ended as IDisposable)?.Dispose();
    }
}
