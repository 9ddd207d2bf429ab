using System.Numerics;
using System.Runtime.CompilerServices;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Running;

/// <summary>Prefetches some of sixteen neighbouring slots: first their links, and a while later the links' transmitters.</summary>
internal static class LanePrefetch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Links(LinkTable table, int firstSlot, uint lanes)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            Prefetch.Fields(table.BySlot[firstSlot + BitOperations.TrailingZeroCount(lanes)], 3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transmitters(LinkTable table, int firstSlot, uint lanes)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            table.BySlot[firstSlot + BitOperations.TrailingZeroCount(lanes)]?.PrefetchTx();
        }
    }
}
