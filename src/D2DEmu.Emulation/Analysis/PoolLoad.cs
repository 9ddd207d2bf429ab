using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;
using MathNet.Numerics.Distributions;

namespace D2DEmu.Emulation.Analysis;

/// <summary>How full a PSCCH pool will be, if no receiver skips a report. Any two senders of the network can share, however far apart.</summary>
internal sealed class PoolLoad(WorldPlan world, PoolPlan pool)
{
    private readonly int resources = pool.Layout.Resources;

    // A share of the periods in which a link has a report to send.
    private readonly double activity =
        Math.Min(1, world.Scenario.Get(PoolKeys.PeriodMs) / world.Scenario.Get(SignalingKeys.ReportPeriodMs));

    /// <summary>In one period, the guard ring's included.</summary>
    public double Senders => activity * world.ExpectedLinks;

    /// <summary>The chance that a report shares its resource. Under <c>scheduled</c>, a cell's links count as spread evenly.</summary>
    public double ChanceOfSharing
    {
        get
        {
            var cells = pool.Selection == PoolSelection.Scheduled ? world.Layout.Sites.Count : 0;
            return cells == 0 ? 1 - ChanceOfNoneAmong(1) : 1 - (ChanceOfNoneInCell(cells) * ChanceOfNoneAmong(1 - (1.0 / cells)));
        }
    }

    // A link sees the same Poisson number of others as there are links, and one fewer than a fixed number.
    private double PoissonLinks => world.Scenario.IsGiven(LinkKeys.Count) ? 0 : world.DensityPerM2 * world.Layout.Field.AreaM2;

    private double FixedOthers => Math.Max(0, world.ExpectedLinks - PoissonLinks - 1);

    /// <summary>The chance that no link, among this share of the other links, draws a given resource.</summary>
    private double ChanceOfNoneAmong(double share) =>
        Math.Exp(-share * PoissonLinks * activity / resources) * Math.Pow(1 - (activity / resources), share * FixedOthers);

    private double ChanceOfNoneInCell(int cells)
    {
        var (mean, fixedLinks) = (PoissonLinks / cells, 1 + (int)(FixedOthers / cells));
        return mean == 0 ? ChanceOfNoneWith(fixedLinks) : Enumerable.Range(0, (int)(mean + (8 * Math.Sqrt(mean)) + 8))
            .Sum(count => Poisson.PMF(mean, count) * ChanceOfNoneWith(fixedLinks + count));
    }

    /// <summary>With this many links in the cell, some resources have one user more than the others.</summary>
    private double ChanceOfNoneWith(int links)
    {
        var (users, fuller) = Math.DivRem(links, resources);
        var onFuller = (double)fuller * (users + 1) / links;
        return (onFuller * Math.Pow(1 - activity, users)) + ((1 - onFuller) * Math.Pow(1 - activity, Math.Max(0, users - 1)));
    }
}
