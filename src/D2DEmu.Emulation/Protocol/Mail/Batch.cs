using System.Runtime.CompilerServices;

namespace D2DEmu.Emulation;

/// <summary>What arrives of one kind in one TTI, in the order in which it was sent. It is emptied and used again.</summary>
internal abstract class Batch
{
    public int Count { get; protected set; }

    public void Clear() => Count = 0;
}

internal sealed class Batch<T> : Batch
{
    private T[] items = [];

    public Span<T> Items => items.AsSpan(0, Count);

    /// <summary>A place for one more, which may hold anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Next()
    {
        if (Count == items.Length)
        {
            Grow();
        }

        return ref items[Count++];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Array.Resize(ref items, Math.Max(2, 2 * Count));
}
