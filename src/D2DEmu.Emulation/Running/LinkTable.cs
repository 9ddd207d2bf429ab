using System.Runtime.InteropServices;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>The links of a replication: in the order of the world's pairs, and by slot.</summary>
internal sealed class LinkTable
{
    private readonly List<Link> inOrder = [];
    private Link?[] bySlot = [];
    private int[] reportTtis = [];
    private int formed, removed;

    public ReadOnlySpan<Link> InOrder
    {
        get
        {
            PurgeReleased();
            return CollectionsMarshal.AsSpan(inOrder);
        }
    }

    /// <summary>Null where a slot is free or a CUE's.</summary>
    public ReadOnlySpan<Link?> BySlot => bySlot;

    /// <summary>By slot, when the report was measured on which the link last picked its power.</summary>
    public int[] ReportTtis => reportTtis;

    public Link this[int slot] => bySlot[slot]!;

    public Link Add(Pair pair, DeviceRules rules, int resources, int now, Func<Link, Route?> routeOf)
    {
        if (pair.Slot >= bySlot.Length)
        {
            Array.Resize(ref bySlot, Lanes.Blocks(pair.Slot + 1 + (pair.Slot / 8)) * Lanes.Count);
            Array.Resize(ref reportTtis, bySlot.Length);
        }

        inOrder.Add(bySlot[pair.Slot] = new Link(formed++, pair, rules, resources, now, routeOf));
        return inOrder[^1];
    }

    public Link Remove(Pair pair)
    {
        var link = this[pair.Slot];
        bySlot[pair.Slot] = null;

        // A run in which nobody asks for the list must not keep its dead links either.
        if (++removed > inOrder.Count / 2)
        {
            PurgeReleased();
        }

        return link;
    }

    private void PurgeReleased()
    {
        if (removed > 0)
        {
            inOrder.RemoveAll(link => link.Pair.Released);
            removed = 0;
        }
    }
}
