namespace D2DEmu.Radio;

/// <summary>
/// Places the links longest first. Each goes to the resource on which Σ log2(1 + SINR), over the CUE and the links so far, grows most
/// or falls least. Links count at P_max and CUEs at p0, under the <see cref="AssumedBudget"/>.
/// </summary>
internal sealed class GreedyAllocation() : JointAllocation("greedy")
{
    public override bool IsCostly => true;

    public override int[] Solve(AllocationCell cell, IReadOnlyList<Applicant> links)
    {
        var (budget, chosen) = (cell.Budget, new int[links.Count]);
        var groups = cell.Cues.Select(cue => new List<User>
        {
            new(cell, cue.At, cell.Enb, budget.CuePowerMw, budget.EnbLoss) { UnwantedMw = budget.EnbNoiseMw },
        }).ToArray();
        foreach (var (i, link) in links.Index().OrderByDescending(link => cell.Surface.Distance(link.Item.Tx, link.Item.Rx)))
        {
            var newcomer = new User(cell, link.Tx, link.Rx, budget.MaxPowerMw, budget.Loss) { UnwantedMw = budget.NoiseMw };
            var best = Enumerable.Range(0, groups.Length).MaxBy(group => Growth(groups[group], newcomer));
            foreach (var user in groups[best])
            {
                user.UnwantedMw += user.HeardMw(newcomer);
                newcomer.UnwantedMw += newcomer.HeardMw(user);
            }

            groups[best].Add(newcomer);
            chosen[i] = cell.Cues[best].Resource;
        }

        return chosen;
    }

    /// <summary>The factor by which Π (1 + SINR) grows, which ranks the resources as the sum of logarithms does.</summary>
    private static double Growth(List<User> group, User newcomer)
    {
        var (growth, interferenceMw) = (1.0, 0.0);
        foreach (var user in group)
        {
            growth *= (1 + user.SinrWith(user.HeardMw(newcomer))) / (1 + user.SinrWith(0));
            interferenceMw += newcomer.HeardMw(user);
        }

        return growth * (1 + newcomer.SinrWith(interferenceMw));
    }

    /// <summary>A link, or a CUE with the eNB as its receiver.</summary>
    private sealed class User(AllocationCell cell, Point tx, Point rx, double powerMw, PathLoss lossToRx)
    {
        private double? signalMw;

        /// <summary>Noise, and the interference of the users placed so far.</summary>
        public double UnwantedMw { get; set; }

        private Point Tx => tx;

        private double PowerMw => powerMw;

        public double HeardMw(User sender) => sender.PowerMw / lossToRx.Over(cell.Surface.Distance(sender.Tx, rx));

        public double SinrWith(double moreMw) => Math.Min((signalMw ??= HeardMw(this)) / (UnwantedMw + moreMw), RadioChannel.HighestSinr);
    }
}
