using System.Buffers;
using System.Runtime.CompilerServices;

namespace D2DEmu.Studies;

/// <summary>The sizes of a snapshot's arrays: K links, M CUEs and B bands.</summary>
internal readonly record struct SnapshotSize(int Links, int Cues, int Bands)
{
    /// <summary>The length of an axis, given its letter or its digit.</summary>
    public int Of(char axis) => axis switch { 'K' => Links, 'M' => Cues, 'B' => Bands, _ => axis - '0' };

    public long Count(string axes)
    {
        var count = 1L;
        foreach (var axis in axes)
        {
            count *= Of(axis);
        }

        return count;
    }

    /// <summary>The numbers in all arrays of one drop.</summary>
    public long Total()
    {
        var total = 0L;
        foreach (var array in DropSnapshot.Arrays)
        {
            total += Count(array.Axes);
        }

        return total;
    }
}

/// <summary>One settled drop of one cell: its true gains and positions, and what the scheme made of them.</summary>
/// <param name="Size">Its own, which another drop may not have.</param>
/// <param name="Values">The <see cref="Arrays"/>, one after the other.</param>
internal readonly record struct DropSnapshot(SnapshotSize Size, float[] Values)
{
    /// <summary>Each with its axes, and its type as NumPy names it.</summary>
    public static readonly (string Name, string Axes, string Type)[] Arrays =
    [
        ("gain", "KB", Npz.Float), ("to_enb", "KB", Npz.Float), ("from_cues", "KM", Npz.Float), ("from_links", "KBK", Npz.Float),
        ("mean_gain", "K1", Npz.Float), ("mean_to_enb", "K1", Npz.Float), ("mean_from_cues", "KM", Npz.Float),
        ("mean_from_links", "K1K", Npz.Float),
        ("tx", "K2", Npz.Float), ("rx", "K2", Npz.Float), ("present", "K", Npz.Bool), ("in_cell", "K", Npz.Bool),
        ("resource", "K", Npz.Int), ("power_mw", "K", Npz.Float), ("sinr", "K", Npz.Float),
        ("cue_gain", "M", Npz.Float), ("mean_cue_gain", "M", Npz.Float), ("cue_at", "M2", Npz.Float),
        ("cue_max_power_mw", "M", Npz.Float), ("cue_power_mw", "M", Npz.Float), ("cue_sinr", "M", Npz.Float),
    ];

    public static SnapshotSize SizeOf(Network world) =>
        new(world.Pairs.Count, world.Cues.Count, world.Channel.FadesPerResource ? world.Cues.Count : 1);

    public static DropSnapshot Of(Drop drop)
    {
        var size = SizeOf(drop.World);

        // Pinned, so that the collector does not copy the whole set from one generation to the next.
        var values = GC.AllocateArray<float>((int)size.Total(), pinned: true);
        var rest = values.AsSpan();
        WriteGains(drop.World, size, ref rest);
        WriteLinks(drop, size.Links, ref rest);
        WriteCues(drop.World, size.Cues, rest);
        return new DropSnapshot(size, values);
    }

    private static Span<float> Take(scoped ref Span<float> rest, int count)
    {
        var taken = rest[..count];
        rest = rest[count..];
        return taken;
    }

    private static void WriteGains(Network world, SnapshotSize size, ref Span<float> rest)
    {
        var slots = new int[size.Links + size.Cues];
        for (var i = 0; i < slots.Length; i++)
        {
            slots[i] = i < size.Links ? world.Pairs[i].Slot : world.Cues[i - size.Links].Slot;
        }

        // The first CUE's receiver is the eNB.
        var rows = (size.Links + 1) * Lanes.Blocks(slots.Length) * Lanes.Count;
        var heard = ArrayPool<float>.Shared.Rent(rows * (1 + size.Bands));
        world.Channel.CrossGainsAmong(slots, size.Links + 1, size.Bands, heard.AsSpan(0, rows), heard.AsSpan(rows));
        Arrange(world, size, heard.AsSpan(rows), areMeans: false, ref rest);
        Arrange(world, size with { Bands = 1 }, heard, areMeans: true, ref rest);
        ArrayPool<float>.Shared.Return(heard);
    }

    /// <summary>Writes gain, to_enb, from_cues and from_links, or their twins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Arrange(Network world, SnapshotSize size, scoped ReadOnlySpan<float> heard, bool areMeans, ref Span<float> rest)
    {
        var ((links, cues, bands), channel) = (size, world.Channel);
        var width = Lanes.Blocks(links + cues) * Lanes.Count;
        var own = Take(ref rest, links * bands);
        var toEnb = Take(ref rest, links * bands);
        var fromCues = Take(ref rest, links * cues);
        var fromLinks = Take(ref rest, links * bands * links);
        for (var link = 0; link < links; link++)
        {
            var slot = world.Pairs[link].Slot;
            for (int band = 0, row = link * bands; band < bands; band++, row++)
            {
                own[row] = areMeans ? channel.ImposedGain(slot) ?? channel.MeanGain(slot) : channel.TrueGain(slot, band);
                toEnb[row] = heard[(((links * bands) + band) * width) + link];
                heard.Slice(row * width, links).CopyTo(fromLinks[(row * links)..]);
                fromLinks[(row * links) + link] = 0;
            }

            for (var cue = 0; cue < cues; cue++)
            {
                var row = (link * bands) + (bands > 1 ? cue : 0);
                fromCues[(link * cues) + cue] = world.Cues[cue].Present ? heard[(row * width) + links + cue] : 0;
            }
        }
    }

    private static void WriteLinks(Drop drop, int links, ref Span<float> rest)
    {
        var ends = Take(ref rest, 4 * links);
        var columns = Take(ref rest, 5 * links);
        var pairs = drop.Radio.Pairs;
        for (var link = 0; link < links; link++)
        {
            var pair = drop.World.Pairs[link];
            (ends[2 * link], ends[(2 * link) + 1]) = ((float)pair.TxAt.X, (float)pair.TxAt.Y);
            (ends[2 * (links + link)], ends[(2 * (links + link)) + 1]) = ((float)pair.RxAt.X, (float)pair.RxAt.Y);
            columns[link] = 1;
            columns[links + link] = pair.Where.InCell ? 1 : 0;
            columns[(2 * links) + link] = drop.IsDirect(pair) ? pairs.Resource[pair.Slot] : RadioPairs.NoResource;
            columns[(3 * links) + link] = pairs.PowerMw[pair.Slot];
            columns[(4 * links) + link] = pairs.Sinr[pair.Slot];
        }
    }

    private static void WriteCues(Network world, int cues, Span<float> columns)
    {
        var channel = world.Channel;
        for (var i = 0; i < cues; i++)
        {
            if (world.Cues[i] is { Present: true } cue)
            {
                (columns[i], columns[cues + i]) = (channel.Pairs.Gain[cue.Slot], channel.MeanGain(cue.Slot));
                (columns[2 * (cues + i)], columns[(2 * (cues + i)) + 1]) = ((float)cue.At.X, (float)cue.At.Y);
                columns[(4 * cues) + i] = world.UsualPowerMw(cue);
                columns[(5 * cues) + i] = channel.Pairs.PowerMw[cue.Slot];
                columns[(6 * cues) + i] = channel.Pairs.Sinr[cue.Slot];
            }
        }
    }
}
