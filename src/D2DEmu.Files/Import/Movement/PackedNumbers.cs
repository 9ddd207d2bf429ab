namespace D2DEmu.Files;

/// <summary>
/// A growing list of numbers that loses nothing and takes little room: none while they are evenly spaced decimals, four bytes each
/// while they are short decimals, and eight otherwise. It is a mutable struct, since a file may hold a million of them.
/// </summary>
internal struct PackedNumbers
{
    private const int ChunkBits = 6;
    private const int ChunkLength = 1 << ChunkBits;
    private const int MostDecimals = 9;
    private const int Wide = MostDecimals + 1;

    private int[][]? chunks;
    private int decimals;
    private int first;
    private int step;

    public int Count { get; private set; }

    private static ReadOnlySpan<double> Scales => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

    public readonly double this[int index] => decimals == Wide
        ? BitConverter.Int64BitsToDouble(((long)Word(2 * index) << 32) | (uint)Word((2 * index) + 1))
        : (chunks is null ? first + ((long)step * index) : Word(index)) / Scales[decimals];

    public void Add(double value)
    {
        while (!TryAdd(value))
        {
            var finer = new PackedNumbers { decimals = decimals + 1 };
            for (var i = 0; i < Count; i++)
            {
                finer.Add(this[i]);
            }

            this = finer;
        }
    }

    /// <summary>In a rising series, the last index whose value is at most this; -1 if there is none.</summary>
    public readonly int Floor(double value)
    {
        var (low, high) = (-1, Count - 1);
        if (chunks is null && step > 0)
        {
            var guess = (int)Math.Clamp(((value * Scales[decimals]) - first) / step, 0, high);
            (low, high) = (guess - 2 < 0 ? -1 : guess - 2, Math.Min(high, guess + 1));
        }

        while (low < high)
        {
            var middle = (low + high + 1) >> 1;
            (low, high) = this[middle] <= value ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private readonly int Word(int index) => chunks![index >> ChunkBits][index & (ChunkLength - 1)];

    private bool TryAdd(double value)
    {
        if (decimals == Wide)
        {
            var bits = BitConverter.DoubleToInt64Bits(value);
            Store(2 * Count, (int)(bits >> 32));
            Store((2 * Count++) + 1, (int)bits);
            return true;
        }

        var units = Math.Round(value * Scales[decimals]);
        if (Math.Abs(units) > int.MaxValue || units / Scales[decimals] != value)
        {
            return false;
        }

        (first, step) = Count == 0 ? ((int)units, 0) : Count == 1 ? (first, (int)(units - first)) : (first, step);
        if (chunks is not null || units != first + ((long)step * Count))
        {
            for (var i = chunks is null ? 0 : Count; i < Count; i++)
            {
                Store(i, first + (step * i));
            }

            Store(Count, (int)units);
        }

        Count++;
        return true;
    }

    private void Store(int index, int word)
    {
        var (chunk, place) = (index >> ChunkBits, index & (ChunkLength - 1));
        if (chunks is null || chunk == chunks.Length)
        {
            Array.Resize(ref chunks, chunk + 1 + (chunk / 2));
        }

        if (place == 0 || place == chunks[chunk].Length)
        {
            Array.Resize(ref chunks[chunk], chunk == 0 ? place + 16 : ChunkLength);
        }

        chunks[chunk][place] = word;
    }
}
