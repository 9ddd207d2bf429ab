using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace D2DEmu.Emulation.Media;

/// <summary>Holds items until their TTI, in the order of adding. A SimSharp event for each would cost more than the channel.</summary>
internal sealed class Calendar<T>
{
    private const int NearTtis = 64;

    // The next TTIs lie in a ring. A TTI's array is reused at once, which keeps it in the cache.
    private readonly Day[] near = new Day[NearTtis];
    private readonly Dictionary<int, List<T>> far = [];
    private readonly Stack<T[]> spare = new();
    private T[]? lent;
    private int taken;

    /// <summary>A place for one more item. The place may hold stale data until the caller fills it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Add(int tti, int now)
    {
        ref var day = ref near[tti & (NearTtis - 1)];
        return ref tti - now < NearTtis && day.Count < day.Items?.Length ? ref day.Items[day.Count++] : ref MakeRoom(tti, now);
    }

    /// <summary>The items of a TTI. Call this for each TTI in turn; the span is valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Take(int tti)
    {
        taken = tti;
        ref var day = ref near[tti & (NearTtis - 1)];
        var items = day.Items.AsSpan(0, day.Count);
        if (day.Items is not null)
        {
            if (lent is not null)
            {
                spare.Push(lent);
            }

            lent = day.Items;
            day = default;
        }

        return far.Count == 0 ? items : WithFar(tti, items);
    }

    /// <summary>By TTI. Plain loops, since the runtime would compile a query anew for each kind of message.</summary>
    public IEnumerable<T> Waiting()
    {
        SortedSet<int> ttis = [.. Enumerable.Range(taken + 1, NearTtis), .. far.Keys];
        foreach (var tti in ttis)
        {
            for (var i = 0; far.TryGetValue(tti, out var early) && i < early.Count; i++)
            {
                yield return early[i];
            }

            for (var i = 0; tti <= taken + NearTtis && i < near[tti % NearTtis].Count; i++)
            {
                yield return near[tti % NearTtis].Items![i];
            }
        }
    }

    private ref T MakeRoom(int tti, int now)
    {
        if (tti - now >= NearTtis)
        {
            var list = CollectionsMarshal.GetValueRefOrAddDefault(far, tti, out _) ??= [];
            list.Add(default!);
            return ref CollectionsMarshal.AsSpan(list)[^1];
        }

        ref var day = ref near[tti % NearTtis];
        if (day.Items is not null || !spare.TryPop(out day.Items))
        {
            Array.Resize(ref day.Items, Math.Max(4, 2 * day.Count));
        }

        return ref day.Items[day.Count++];
    }

    // What was added from afar was added first.
    private Span<T> WithFar(int tti, Span<T> items)
    {
        if (!far.Remove(tti, out var list))
        {
            return items;
        }

        list.AddRange(items);
        return CollectionsMarshal.AsSpan(list);
    }

    private struct Day
    {
        public T[]? Items;
        public int Count;
    }
}
