namespace D2DEmu.Studies;

/// <summary>An episode's true gains, powers and SINRs, among its rows and then its CUEs. An empty row has zeros.</summary>
internal static class Truth
{
    /// <summary>In all environments together, which makes 100 MB.</summary>
    public const int MostGains = 25_000_000;

    public static int GainsOf(PowerTask task, int environments, string option) =>
        (double)task.Pairs * task.Pairs * environments <= MostGains ? task.Pairs * task.Pairs
        : throw new Origin(option).Error($"the gains among {task.Pairs} links and CUEs, in {Wording.Count(environments, "environment")}, "
            + $"are more than {MostGains}.");

    /// <summary>The gains, then the powers in mW, then the SINRs.</summary>
    public static float[] State(PowerTask task, Episode episode)
    {
        var (gains, count, pairs) = (GainsOf(task, 1, "state()"), task.Pairs, episode.Run.World.Channel.Pairs);
        var state = new float[gains + (2 * count)];
        AddGains(task, episode.Run, episode.Rows, state.AsSpan(0, gains));
        foreach (var (place, slot) in Places(task, episode.Run, episode.Rows))
        {
            state[gains + place] = pairs.PowerMw[slot];
            state[gains + count + place] = pairs.PowerMw[slot] > 0 ? pairs.Sinr[slot] : 0;
        }

        return state;
    }

    /// <summary>Adds the present gains by [receiver, transmitter], each on the resource of its receiver.</summary>
    public static void AddGains(PowerTask task, IRunView run, LinkRows rows, Span<float> sums)
    {
        var (places, channel, count) = (Places(task, run, rows), run.World.Channel, task.Pairs);
        var (slots, heard) = (places.Select(pair => pair.Slot).ToArray(), new float[places.Count]);
        foreach (var (receiver, slot) in places)
        {
            channel.GainsInto(slot, slots, heard);
            for (var i = 0; i < slots.Length; i++)
            {
                // The channel gives an own path as its pair estimates it.
                sums[(receiver * count) + places[i].Place] += slots[i] == slot ? channel.Pairs.Gain[slot] : heard[i];
            }
        }
    }

    private static List<(int Place, int Slot)> Places(PowerTask task, IRunView run, LinkRows rows) =>
    [
        .. rows.Links.ToArray().Index().Where(row => row.Item is not null).Select(row => (row.Index, row.Item!.Slot)),
        .. run.World.Cues.Where(cue => cue.Present).Select(cue => (task.Rows + task.PlaceOf(cue), cue.Slot)),
    ];
}
