using System.Runtime.InteropServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>The links of a replication: in the order of the world's pairs, and by slot.</summary>
internal sealed class LinkTable
{
    private readonly List<Link> inOrder = [];
    private Link?[] bySlot = [];
    private bool anyRemoved;
    private int formed;

    public ReadOnlySpan<Link> InOrder
    {
        get
        {
            if (anyRemoved)
            {
                inOrder.RemoveAll(link => link.Pair.Released);
                anyRemoved = false;
            }

            return CollectionsMarshal.AsSpan(inOrder);
        }
    }

    /// <summary>One for each sixteen slots, as far as links have reached.</summary>
    public List<Dials> Dials { get; } = [];

    public Link this[int slot] => bySlot[slot]!;

    public Link Add(Pair pair, DeviceRules rules, int resources, int now)
    {
        while (Dials.Count * Lanes.Count <= pair.Slot)
        {
            Dials.Add(new Dials());
        }

        Array.Resize(ref bySlot, Dials.Capacity * Lanes.Count);
        var dials = Dials[pair.Slot / Lanes.Count];
        dials.InUse |= 1u << (pair.Slot % Lanes.Count);
        inOrder.Add(bySlot[pair.Slot] = new Link(formed++, pair, rules, resources, now, dials));
        return inOrder[^1];
    }

    public Link Remove(Pair pair)
    {
        var link = this[pair.Slot];
        link.Tx.Dials.InUse &= ~(1u << (pair.Slot % Lanes.Count));
        link.Tx.Dials.EndRoutine(pair.Slot % Lanes.Count);
        (bySlot[pair.Slot], anyRemoved) = (null, true);
        return link;
    }
}
