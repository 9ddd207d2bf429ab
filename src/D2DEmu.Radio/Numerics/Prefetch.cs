using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace D2DEmu.Radio;

/// <summary>
/// Asks the processor for memory that will be read soon. A city does not fit in its caches, and would otherwise spend much of its time
/// waiting. A prefetch is only a hint: it reads nothing, and any address is harmless.
/// </summary>
internal static unsafe class Prefetch
{
    private const int LineBytes = 64;

    /// <summary>The cache lines some way past an item of an array that is read in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Beyond<T>(in T item, int lines = 1) => At((byte*)Unsafe.AsPointer(in item) + (32 * lines * LineBytes), lines);

    /// <summary>The first cache lines of an object.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fields(object? item, int lines) => At((byte*)Unsafe.As<object?, nint>(ref item), lines);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void At(byte* first, int lines)
    {
        for (var line = 0; Sse.IsSupported && line < lines; line++)
        {
            Sse.Prefetch0(first + (line * LineBytes));
        }
    }
}
