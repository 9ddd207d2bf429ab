using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace D2DEmu.Radio;

/// <summary>Room for vectors that grows and is reused.</summary>
/// <param name="lasting">Whether the buffer is read often enough to be worth pinning on a cache line; a split load costs double.</param>
internal sealed class VectorBuffer(bool lasting)
{
    private float[] store = [];
    private int offset;
    private int length;

    public Span<Floats> Vectors => MemoryMarshal.Cast<float, Floats>(store.AsSpan(offset, length * Lanes.Count));

    /// <summary>All but one of some vectors on the stack, moved up to a cache line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Span<Floats> Aligned(Span<Floats> room)
    {
        var bytes = MemoryMarshal.AsBytes(room);
        return MemoryMarshal.Cast<byte, Floats>(bytes[(int)(-(nint)Unsafe.AsPointer(ref bytes[0]) & 63)..])[..(room.Length - 1)];
    }

    /// <summary>What was held before is lost, unless the size stays.</summary>
    public Span<Floats> Resize(int vectors)
    {
        if ((vectors + 1) * Lanes.Count > store.Length)
        {
            store = GC.AllocateUninitializedArray<float>((vectors + (vectors / 8) + 1) * Lanes.Count, pinned: lasting);
            offset = lasting ? (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(store, 0) & 63) / sizeof(float) : 0;
        }

        length = vectors;
        return Vectors;
    }
}
