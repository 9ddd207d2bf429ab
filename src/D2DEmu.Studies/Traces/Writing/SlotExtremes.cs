using System.Runtime.CompilerServices;

namespace D2DEmu.Studies;

/// <summary>The least and the most power and SINR of every slot's transmissions, so that a swing shows in a coarse trace.</summary>
internal sealed class SlotExtremes
{
    private LinkSpan[] spans = [];

    /// <summary>Starts a slot afresh for a new owner.</summary>
    public void Open(int slot)
    {
        if (slot >= spans.Length)
        {
            Array.Resize(ref spans, 2 * (slot + 1));
        }

        Take(slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(RadioPairs pairs)
    {
        // The path of a relayed pair has a slot that nobody opens, and that no row is about.
        for (var slot = 0; slot < Math.Min(pairs.Count, spans.Length); slot++)
        {
            var (powerMw, sinr) = (pairs.PowerMw[slot], pairs.Sinr[slot]);
            if (powerMw > 0)
            {
                ref var span = ref spans[slot];
                span = new LinkSpan(float.MinNative(span.LeastMw, powerMw), float.MaxNative(span.MostMw, powerMw),
                    float.MinNative(span.LeastSinr, sinr), float.MaxNative(span.MostSinr, sinr), 0);
            }
        }
    }

    /// <summary>A slot's extremes since they were last taken.</summary>
    public LinkSpan Take(int slot)
    {
        var span = spans[slot];
        spans[slot] = LinkSpan.Silence;
        return span;
    }
}
