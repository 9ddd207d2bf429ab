namespace D2DEmu.Radio;

/// <summary>A binary tree over devices in which every node is a compact patch of the plane. A node comes before its children.</summary>
/// <param name="leafSize">The most devices in a leaf. Leaves are full where they can be.</param>
internal sealed class SpatialTree(int leafSize)
{
    private const int CurveBits = 15;

    private readonly List<Patch> patches = [];
    private long[] order = [];
    private int[] slots = [], places = [];
    private int size;

    public ReadOnlySpan<Patch> Patches => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(patches);

    /// <summary>Every device, in the order of the leaves.</summary>
    public ReadOnlySpan<int> Slots => slots.AsSpan(0, size);

    /// <summary>For each member, in the order given, its place among the <see cref="Slots"/>.</summary>
    public ReadOnlySpan<int> Places => places.AsSpan(0, size);

    /// <summary>A patch, and all patches within it.</summary>
    public ReadOnlySpan<Patch> Within(int patch) => Patches.Slice(patch, (2 * ((patches[patch].Count + leafSize - 1) / leafSize)) - 1);

    public ReadOnlySpan<int> SlotsOf(in Patch patch) => slots.AsSpan(patch.First, patch.Count);

    /// <summary>The largest patches that have no more than so many devices. Each device is in one of them.</summary>
    public List<int> LargestOf(int devices)
    {
        List<int> found = [];
        for (var i = 0; i < patches.Count; i++)
        {
            if (patches[i].Count <= devices)
            {
                found.Add(i);
                i += Within(i).Length - 1;
            }
        }

        return found;
    }

    public void Build(ReadOnlySpan<int> members, float[] x, float[] y)
    {
        patches.Clear();
        size = members.Length;
        if (members.IsEmpty)
        {
            return;
        }

        if (order.Length < members.Length)
        {
            order = new long[2 * members.Length];
            (slots, places) = (new int[order.Length], new int[order.Length]);
        }

        var box = Box.Around(members, x, y);
        var scale = ((1 << CurveBits) - 1) / Math.Max(1, Math.Max(box.Right - box.Left, box.Top - box.Bottom));
        for (var i = 0; i < members.Length; i++)
        {
            order[i] = (AlongHilbertCurve((int)((x[members[i]] - box.Left) * scale), (int)((y[members[i]] - box.Bottom) * scale)) << 32)
                | (uint)i;
        }

        order.AsSpan(0, members.Length).Sort();
        for (var i = 0; i < members.Length; i++)
        {
            slots[i] = members[(int)order[i]];
            places[(int)order[i]] = i;
        }

        Split(0, members.Length, x, y);
    }

    /// <summary>Any stretch of this curve stays in a compact patch.</summary>
    private static long AlongHilbertCurve(int x, int y)
    {
        var along = 0L;
        for (var bit = CurveBits - 1; bit >= 0; bit--)
        {
            var (right, up) = ((x >> bit) & 1, (y >> bit) & 1);
            along = (along << 2) | (uint)((3 * right) ^ up);

            // The lower quadrants hold the curve mirrored on a diagonal; masks spare two unpredictable branches.
            var lower = up - 1;
            var swap = (x ^ y) & lower;
            var flip = -right & lower;
            (x, y) = (x ^ swap ^ flip, y ^ swap ^ flip);
        }

        return along;
    }

    private Box Split(int first, int count, float[] x, float[] y)
    {
        var index = patches.Count;
        patches.Add(default);
        Box box;
        var second = 0;
        if (count <= leafSize)
        {
            box = Box.Around(slots.AsSpan(first, count), x, y);
        }
        else
        {
            var half = (count + leafSize - 1) / leafSize / 2 * leafSize;
            box = Split(first, half, x, y);
            second = patches.Count;
            box = box.Join(Split(first + half, count - half, x, y));
        }

        var (meanX, meanY) = (box.SumX / count, box.SumY / count);
        var corner = new Point(Math.Max(meanX - box.Left, box.Right - meanX), Math.Max(meanY - box.Bottom, box.Top - meanY));
        var spread = Math.Max(0, (box.SumSquares / count) - (meanX * meanX) - (meanY * meanY));
        patches[index] = new Patch((float)meanX, (float)meanY, (float)corner.Length, (float)spread, first, count, second);
        return box;
    }

    private readonly record struct Box(float Left, float Right, float Bottom, float Top, double SumX, double SumY, double SumSquares)
    {
        public static Box Around(ReadOnlySpan<int> members, float[] x, float[] y)
        {
            var box = Of(x[members[0]], y[members[0]]);
            foreach (var slot in members[1..])
            {
                box = box.Join(Of(x[slot], y[slot]));
            }

            return box;
        }

        public Box Join(in Box other) => new(
            float.MinNative(Left, other.Left), float.MaxNative(Right, other.Right), float.MinNative(Bottom, other.Bottom),
            float.MaxNative(Top, other.Top), SumX + other.SumX, SumY + other.SumY, SumSquares + other.SumSquares);

        private static Box Of(float x, float y) => new(x, x, y, y, x, y, new Point(x, y).LengthSquared);
    }
}

/// <summary>A node of a <see cref="SpatialTree"/>.</summary>
/// <param name="X">The x of the centroid of the patch's devices.</param>
/// <param name="Y">The centroid's y.</param>
/// <param name="RadiusM">No device of the patch is further from the centroid.</param>
/// <param name="SpreadM2">The devices' mean squared distance from the centroid.</param>
/// <param name="First">Where the devices begin in the tree's order.</param>
/// <param name="SecondChild">The first child is the next node; zero for a leaf.</param>
internal readonly record struct Patch(float X, float Y, float RadiusM, float SpreadM2, int First, int Count, int SecondChild)
{
    public bool IsLeaf => SecondChild == 0;
}
