using System.Buffers.Binary;

namespace D2DEmu.Files;

/// <summary>
/// A growing list of numbers that loses nothing and takes little room: none while they are evenly spaced decimals, two to four bytes
/// each while they are short decimals, and eight otherwise. It is a mutable struct, since a file may hold millions of them.
/// </summary>
internal struct PackedNumbers
{
    private const int ChunkBits = 6;
    private const int ChunkLength = 1 << ChunkBits;
    private const int FirstChunkGrowth = 8;
    private const int MostDecimals = 9;
    private const byte WholeDouble = 8;

    /// <summary>Each number less the first, in units of the last decimal place; or its own bits.</summary>
    private byte[][]? chunks;
    private int first;
    private int step;
    private byte decimals;
    private byte width;

    public int Count { get; private set; }

    private static ReadOnlySpan<double> Scales => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

    public readonly double this[int index]
    {
        get
        {
            var bytes = width == 0 ? [] : chunks![index >> ChunkBits].AsSpan((index & (ChunkLength - 1)) * width);
            return width == WholeDouble ? BinaryPrimitives.ReadDoubleLittleEndian(bytes) : (first + width switch
            {
                0 => (long)step * index,
                2 => BinaryPrimitives.ReadInt16LittleEndian(bytes),
                3 => bytes[0] | (BinaryPrimitives.ReadInt16LittleEndian(bytes[1..]) << 8),
                _ => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            }) / Scales[decimals];
        }
    }

    public void Add(double value)
    {
        while (!TryAdd(value))
        {
            var roomier = IsExact(value, out _) ? new PackedNumbers { decimals = decimals, width = Wider() }
                : decimals < MostDecimals ? new PackedNumbers { decimals = (byte)(decimals + 1), width = width }
                : new PackedNumbers { width = WholeDouble };
            for (var i = 0; i < Count; i++)
            {
                roomier.Add(this[i]);
            }

            this = roomier;
        }
    }

    /// <summary>In a rising list, the last index whose value is at most this; -1 if there is none.</summary>
    public readonly int Floor(double value)
    {
        var (low, high) = (-1, Count - 1);
        if (width == 0 && step > 0)
        {
            var guess = (int)Math.Clamp(((value * Scales[decimals]) - first) / step, 0, high);
            (low, high) = (Math.Max(-1, guess - 2), Math.Min(high, guess + 1));
        }

        while (low < high)
        {
            var middle = (low + high + 1) >> 1;
            (low, high) = this[middle] <= value ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private readonly byte Wider() => width switch { 0 => 2, 2 => 3, 3 => 4, _ => WholeDouble };

    private readonly bool IsExact(double value, out long units)
    {
        units = (long)Math.Round(value * Scales[decimals]);
        return units is >= int.MinValue and <= int.MaxValue && units / Scales[decimals] == value;
    }

    private bool TryAdd(double value)
    {
        var word = BitConverter.DoubleToInt64Bits(value);
        if (width != WholeDouble)
        {
            if (!IsExact(value, out var units))
            {
                return false;
            }

            first = Count == 0 ? (int)units : first;
            word = units - first;
            step = Count == 1 ? (int)word : step;
            if (width == 0 ? word != (long)step * Count : Math.Abs(word) >= 1L << ((8 * width) - 1))
            {
                return false;
            }
        }

        if (width > 0)
        {
            Store(word);
        }

        Count++;
        return true;
    }

    private void Store(long word)
    {
        var (chunk, place) = (Count >> ChunkBits, (Count & (ChunkLength - 1)) * width);
        if (chunks is null || chunk == chunks.Length)
        {
            Array.Resize(ref chunks, chunk + 1 + (chunk / 2));
        }

        if (place == 0 || place == chunks[chunk].Length)
        {
            Array.Resize(ref chunks[chunk], chunk == 0 ? place + (FirstChunkGrowth * width) : ChunkLength * width);
        }

        for (var i = 0; i < width; i++)
        {
            chunks[chunk][place + i] = (byte)(word >> (8 * i));
        }
    }
}
