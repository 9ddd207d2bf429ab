using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>What eNBs with perfect knowledge would decide. Drops, <c>ideal</c> mode and a warm start use it.</summary>
internal static class Truth
{
    /// <summary>A grant for each of the world's pairs, given the site that serves each.</summary>
    public static Grant[] Grants(World world, int[] sites, int tti)
    {
        var rule = world.Plan.Scenario.Get(CellKeys.Allocation);
        var grants = new Grant[sites.Length];
        foreach (var cell in Enumerable.Range(0, sites.Length).GroupBy(i => sites[i]))
        {
            var cues = world.CuesOf(cell.Key);
            var allocator = new Allocator(
                rule, world.Layout.Surface, cues.Count, [.. cues.Where(cue => cue.Present).Select(cue => (cue.Resource, cue.At))]);
            var resources = allocator.Assign(
                [.. cell.Select(i => world.Pairs[i]).Select(pair => new Applicant(pair.RxAt, pair.Where.InCell, pair.Lot))]);
            var next = 0;
            foreach (var i in cell)
            {
                grants[i] = new Grant(tti, cell.Key, resources[next++], (float)world.Layout.DistanceTo(cell.Key, world.Pairs[i].TxAt));
            }
        }

        return grants;
    }

    /// <summary>The centralized powers of the links in these slots, which share the CUE's resource.</summary>
    public static double[] CentralPowers(World world, Cue cue, IEnumerable<int> linkSlots, CentralGoal goal)
    {
        int[] slots = [cue.Slot, .. linkSlots];
        var row = new float[slots.Length];
        var gains = new double[slots.Length * slots.Length];
        for (var receiver = 0; receiver < slots.Length; receiver++)
        {
            world.Channel.GainsInto(slots[receiver], slots, row);
            for (var transmitter = 0; transmitter < slots.Length; transmitter++)
            {
                gains[(receiver * slots.Length) + transmitter] = transmitter > 0 || cue.Present ? row[transmitter] : 0;
            }
        }

        return goal.Solve(slots.Length - 1, gains);
    }
}

/// <summary>What centralized control aims for.</summary>
internal sealed class CentralGoal(Scenario scenario)
{
    private readonly double cuePowerMw = scenario.Get(CellKeys.CuePowerMw), maxPowerMw = scenario.Get(LinkKeys.MaxPowerMw);
    private readonly double noiseMw = scenario.NoiseMw(), target = Decibels.ToRatio(scenario.Get(PowerKeys.TargetDb));

    // With no tolerance at all, rounding in the single-precision channel would put half of the links just below β.
    private readonly double headroom = Decibels.ToRatio(Math.Max(0.002, scenario.Get(PowerKeys.ToleranceDb)));

    public double[] Solve(int links, double[] gains) =>
        CentralizedControl.Solve(links, gains, cuePowerMw, noiseMw, target * headroom, target, maxPowerMw);
}
