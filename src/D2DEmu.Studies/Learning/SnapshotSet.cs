using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace D2DEmu.Studies;

/// <summary>Gathers a <see cref="DropSnapshot"/> of each drop, and writes them as arrays whose first axis is the drop.</summary>
internal sealed class SnapshotSet
{
    public const double MostBytes = 2e9;

    private const int FloatsPerWrite = 1 << 16;

    private readonly Scenario scenario;
    private readonly DropSnapshot[] drops;

    /// <param name="scenario">It has passed its checks.</param>
    /// <exception cref="BadInputException">Its drops cannot be told as such arrays, or are too many.</exception>
    public SnapshotSet(Scenario scenario)
    {
        this.scenario = scenario;
        var plan = new WorldPlan(Drop.Frozen(scenario));
        scenario.Require(plan.Layout.Sites.Count == 1, "snapshots are of one cell, and this scenario has several.", CellKeys.Sites);
        scenario.Require(!scenario.Get(ModeKeys.Relay),
            "snapshots have no place for the uplinks of relayed pairs. Set cell.relay = false.", ModeKeys.Relay, ModeKeys.Selection);
        scenario.Require(plan.IsExact, "here far transmitters are summed by area, so a snapshot's SINRs would not be those of its gains. "
            + "Set channel.interference = \"exact\".", ChannelKeys.Interference);

        var first = new Network(plan, scenario.DrawsOf(0));
        first.Populate(0);

        // A Poisson count is hardly ever four standard deviations above its mean.
        var random = plan.DensityPerM2 * (plan.Layout.Field.AreaM2 - (scenario.IsGiven(LinkKeys.Count) ? CellArea.MeanM2(scenario) : 0));
        var most = plan.Arrivals is null ? plan.ExpectedLinks + (4 * Math.Sqrt(Math.Max(0, random))) : first.Pairs.Count;
        CheckSize(DropSnapshot.SizeOf(first) with { Links = (int)Math.Round(most) });
        drops = new DropSnapshot[scenario.Get(RunKeys.Drops)];
    }

    public void Take(long index, Drop drop) => drops[index] = DropSnapshot.Of(drop);

    /// <summary>Call it once every drop is taken.</summary>
    public void WriteTo(Stream file)
    {
        var most = new SnapshotSize(
            drops.Max(drop => drop.Size.Links), drops.Max(drop => drop.Size.Cues), drops.Max(drop => drop.Size.Bands));
        var starts = new int[drops.Length];
        using var npz = new Npz(file);
        foreach (var (name, axes, type) in DropSnapshot.Arrays)
        {
            using var stream = npz.Begin(name, type, [drops.Length, .. axes.Select(axis => (long)most.Of(axis))]);
            var count = (int)most.Count(axes);
            var perWrite = Math.Max(1, FloatsPerWrite / Math.Max(1, count));
            var buffer = new float[perWrite * count];
            for (var first = 0; first < drops.Length; first += perWrite)
            {
                var taken = Math.Min(perWrite, drops.Length - first);
                Array.Fill(buffer, type == Npz.Int ? RadioPairs.NoResource : 0);
                for (var i = 0; i < taken; i++)
                {
                    starts[first + i] += Pad(drops[first + i], starts[first + i], axes, most, buffer.AsSpan(i * count, count));
                }

                stream.Write(Convert(buffer.AsSpan(0, taken * count), type));
            }
        }

        npz.Add("noise_mw", scenario.NoiseMw());
        npz.Add("enb_noise_mw", scenario.EnbNoiseMw());
        npz.Add("max_power_mw", scenario.Get(LinkKeys.MaxPowerMw));
    }

    /// <summary>Copies one array of a drop into the corner of a larger one, and gives the numbers copied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Pad(DropSnapshot drop, int start, string axes, SnapshotSize most, Span<float> padded)
    {
        var values = drop.Values.AsSpan(start, (int)drop.Size.Count(axes));
        if (values.Length == padded.Length)
        {
            values.CopyTo(padded);
            return values.Length;
        }

        var (width, paddedWidth) = (drop.Size.Of(axes[^1]), most.Of(axes[^1]));
        var (height, paddedHeight) = axes.Length > 1 ? (drop.Size.Of(axes[^2]), most.Of(axes[^2])) : (1, 1);
        for (var row = 0; row * width < values.Length; row++)
        {
            values.Slice(row * width, width).CopyTo(padded[(((row / height * paddedHeight) + (row % height)) * paddedWidth)..]);
        }

        return values.Length;
    }

    /// <summary>In place.</summary>
    private static Span<byte> Convert(Span<float> values, string type)
    {
        var bytes = MemoryMarshal.AsBytes(values);
        var integers = MemoryMarshal.Cast<float, int>(values);
        for (var i = 0; type == Npz.Int && i < values.Length; i++)
        {
            integers[i] = (int)values[i];
        }

        for (var i = 0; type == Npz.Bool && i < values.Length; i++)
        {
            bytes[i] = (byte)values[i];
        }

        return type == Npz.Bool ? bytes[..values.Length] : bytes;
    }

    private void CheckSize(SnapshotSize size)
    {
        var (each, count) = ((double)sizeof(float) * size.Total(), scenario.Get(RunKeys.Drops));
        scenario.Require(each * count <= MostBytes, FormattableString.Invariant(
            $"{count:N0} snapshots of up to {size.Links} links, the guard ring's included, would take about {each * count / 1e9:0.0} GB, ")
            + FormattableString.Invariant($"and the limit is {MostBytes / 1e9} GB. Take at most {Math.Floor(MostBytes / each):N0} drops ")
            + "for each run.seed, or fewer links.", RunKeys.Drops);
    }
}
