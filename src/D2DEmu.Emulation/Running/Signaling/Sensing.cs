using D2DEmu.Emulation.World;

namespace D2DEmu.Emulation.Running;

/// <summary>The measurements of <c>cell.allocation = "sensing"</c> in a timed run.</summary>
internal sealed class Sensing(Network world)
{
    private double[] heardMw = [];

    /// <summary>Has a link's receiver measure every resource under this TTI's powers, and gives the one to report.</summary>
    public int QuietestFor(Link link)
    {
        Array.Resize(ref heardMw, world.CuesOf(link.Site).Count);
        world.Channel.InterferenceByResource(link.Slot, heardMw);
        return link.Rx.Sense(heardMw);
    }
}
