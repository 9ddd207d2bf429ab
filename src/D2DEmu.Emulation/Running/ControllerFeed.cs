using System.Runtime.InteropServices;

namespace D2DEmu.Emulation;

/// <summary>Asks a user's controller for the powers of the established links, and passes them on as commands.</summary>
internal sealed class ControllerFeed(IController controller)
{
    private readonly List<Link> established = [];
    private readonly List<float> powersMw = [];

    public void Decide(ReadOnlySpan<Link> links, int now)
    {
        established.Clear();
        foreach (var link in links)
        {
            // Picking a power is what establishes a link, or times it out.
            link.Tx.PowerMw(now);
            if (link.Tx.IsEstablished)
            {
                established.Add(link);
            }
        }

        CollectionsMarshal.SetCount(powersMw, established.Count);
        controller.Decide(now, CollectionsMarshal.AsSpan(established), CollectionsMarshal.AsSpan(powersMw));
        for (var i = 0; i < established.Count; i++)
        {
            // Adding zero turns −0 into 0, which the digest would tell apart and a trace would not.
            established[i].Tx.OnCommand(new PowerCommand(now, powersMw[i] + 0f), now);
        }
    }
}
