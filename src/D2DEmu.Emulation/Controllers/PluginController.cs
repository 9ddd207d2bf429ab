using System.Diagnostics;

namespace D2DEmu.Emulation.Controllers;

/// <summary>Runs an <see cref="IPowerControl"/> for each established link.</summary>
/// <param name="make">Makes one link's power control.</param>
/// <param name="fault">Makes the exception for a message and its cause.</param>
internal sealed class PluginController(Func<IPowerControl> make, int replication, Func<string, Exception?, Exception> fault)
    : ObservingController(replication)
{
    private readonly Dictionary<int, IPowerControl> controls = [];

    /// <summary>The rest of a sentence about a user's class that threw, with the place in its source.</summary>
    public static string Threw(Exception error, string occasion)
    {
        var source = new StackTrace(error, fNeedFileInfo: true).GetFrames().FirstOrDefault(frame => frame.GetFileName() is not null);
        var place = source is null || source.GetMethod()?.Module == typeof(PluginController).Module
            ? ""
            : $" ({Path.GetFileName(source.GetFileName())}:{source.GetFileLineNumber()})";
        return $"threw {error.GetType().Name} {occasion}{place}: {error.Message}";
    }

    public override void Dispose()
    {
        foreach (var id in controls.Keys.ToList())
        {
            End(id);
        }
    }

    protected override void Choose(int now, ReadOnlySpan<Observation> links, ReadOnlySpan<int> ended, Span<Proposal> proposals)
    {
        foreach (var id in ended)
        {
            End(id);
        }

        for (var i = 0; i < links.Length; i++)
        {
            try
            {
                var control = links[i].IsFirst ? controls[links[i].Id] = make() : controls[links[i].Id];
                proposals[i] = new Proposal(control.PowerMw(links[i]), control.ChooseResource(links[i]));
            }
            catch (Exception error)
            {
                throw Fault(Threw(error, $"for {Proposal.Where(links[i], Drop)}"), error);
            }
        }
    }

    protected override Exception Fault(string deed, Exception? cause = null) => fault($"The power control {deed}", cause);

    private void End(int id)
    {
        try
        {
            controls.Remove(id, out var control);
            (control as IDisposable)?.Dispose();
        }
        catch (Exception error)
        {
            throw Fault(Threw(error, "when it was disposed"), error);
        }
    }
}
