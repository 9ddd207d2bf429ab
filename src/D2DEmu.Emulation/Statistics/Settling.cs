using System.Globalization;
using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static D2DEmu.Emulation.Statistics.Counter;

namespace D2DEmu.Emulation.Statistics;

/// <summary>Finds a run whose figures still hold its start: the halves of the measured time differ by much, and beyond chance.</summary>
/// <param name="wholes">Each replication's measured time.</param>
/// <param name="firstHalves">The earlier half of each; empty for drops.</param>
internal sealed class Settling(Scenario scenario, IReadOnlyList<Tally> wholes, IReadOnlyList<Tally> firstHalves)
{
    public const string Code = "not-settled";

    // Several metrics are tested at each of a sweep's points, so chance must be very unlikely.
    private const double Chance = 1e-4;
    private const double LeastRelativeChange = 0.05, LeastChangeOfShare = 0.02, LeastShareEstablishing = 0.02;

    // A difference between two runs counts from a thousandth of the figure, and has faded or vanished once only these shares are left.
    private const double LeastRelativeDifference = 1e-3, Faded = 0.2, Vanished = 0.01;

    private static readonly Metric[] Watched =
        [PacketMetrics.Goodput, Metrics.D2DSuccess, Metrics.D2DCoverage, Metrics.CellularCoverage, Metrics.SumRate, Metrics.MeanPower];

    private static readonly Metric Establishing = Metrics.Timed.Single(metric => metric.Name == "establishing_fraction");

    private Half Earlier => field ??= new(firstHalves);

    private Half Later => field ??= new([.. wholes.Zip(firstHalves, Rest)]);

    /// <summary>An event, a route or a file makes one time differ from another on purpose.</summary>
    private bool CanBeJudged => wholes.Count > 0 && firstHalves.Count == wholes.Count
        && scenario.Parts.Events.Count == 0 && scenario.Parts.Datagrams is null
        && !scenario.IsGiven(MobilityFileKeys.File) && scenario.Get(MobilityKeys.DriftMps) == 0
        && !scenario.GivenSettings.Any(setting => setting is LogSetting log && log != PacketKeys.Curves && scenario.Get(log) is not null)
        && !scenario.Parts.Cues.Any(cue => cue.At is Placement.Route)
        && !scenario.Parts.Links.Any(link => link.Tx is Placement.Route || link.Rx is Placement.Route || link.GainLog is not null
            || link.Packets.Any(own => own.Setting == PacketKeys.Log));

    /// <param name="batches">The batches of the first replication, which serve if it is the only one.</param>
    public IEnumerable<Warning> Warnings(IReadOnlyList<Tally> batches)
    {
        if (!CanBeJudged)
        {
            return [];
        }

        var changed = Watched.FirstOrDefault(metric => IsLarge(metric, Earlier.Of(metric), Later.Of(metric)) && IsBeyondChance(
            Earlier.Of(metric) - Later.Of(metric), wholes.Count > 1 ? ErrorOf(ChangesLeftOut(metric)) : ErrorOfBatches(batches, metric)));

        // Links that wait for their first grant need no test of chance, so a few replications show them too.
        changed ??= Earlier.Of(Establishing) > LeastShareEstablishing + (3 * Later.Of(Establishing)) ? Establishing : null;
        return changed is null ? [] : [About(changed.Name, Earlier.Of(changed), Later.Of(changed))];
    }

    /// <summary>Paired differences are known so closely that a remnant of the start, too small for one run, looks significant.</summary>
    public IEnumerable<Warning> WarningsAgainst(Settling baseline, Func<Metric, Estimate> differenceIn) =>
        !CanBeJudged || !baseline.CanBeJudged ? [] : (
            from metric in Watched
            let first = Earlier.Of(metric) - baseline.Earlier.Of(metric)
            let second = Later.Of(metric) - baseline.Later.Of(metric)
            where Math.Abs(first) > LeastRelativeDifference * Later.Of(metric) && Math.Abs(second) < Faded * Math.Abs(first)
            where differenceIn(metric) is { Low: > 0 } or { High: < 0 }
            where Math.Abs(second) < Vanished * Math.Abs(first) || IsBeyondChance(first - second,
                ErrorOf([.. ChangesLeftOut(metric).Zip(baseline.ChangesLeftOut(metric), (ours, theirs) => ours - theirs)]))
            select About($"the difference in {metric.Name}", first, second)).Take(1);

    private static Warning About(string what, double first, double second) => new(Code,
        $"the run has not settled: {what} is {Show(first)} in the first half of the measured time and {Show(second)} in the second, so it "
        + $"depends on how the run started. Raise {RunKeys.WarmupMs.Key}, and {RunKeys.DurationMs.Key} with it.",
        RunKeys.WarmupMs, RunKeys.DurationMs);

    /// <summary>The first half less the second, with each replication left out in turn.</summary>
    private double[] ChangesLeftOut(Metric metric) =>
        [.. Earlier.LeavingOneOut(metric).Zip(Later.LeavingOneOut(metric), (first, second) => first - second)];

    private static bool IsLarge(Metric metric, double first, double second) =>
        Math.Abs(first - second) > Math.Max(LeastRelativeChange * Math.Max(first, second), metric.IsShare ? LeastChangeOfShare : 0);

    private static bool IsBeyondChance(double change, (double StandardError, int Freedom)? error) =>
        error is var (standardError, freedom) && Math.Abs(change) > standardError * StudentT.InvCDF(0, 1, freedom, 1 - (Chance / 2));

    // Counts of few outcomes can agree in a handful of replications by chance, which would pass for certainty.
    private static (double StandardError, int Freedom)? ErrorOf(double[] leftOut) => leftOut.Length < FewSamples.Enough ? null
        : (leftOut.PopulationStandardDeviation() * Math.Sqrt(leftOut.Length - 1), leftOut.Length - 1);

    /// <summary>From the later half alone, whose spread the start does not inflate. Null unless the batches are independent.</summary>
    private (double StandardError, int Freedom)? ErrorOfBatches(IReadOnlyList<Tally> batches, Metric metric)
    {
        if (batches.Count < Batches.Fewest || When.Moving.Holds(scenario, default) || scenario.HasQueues()
            || (scenario.Get(ChannelKeys.Fading) == FadingKind.Clarke
                && !(scenario.Get(ChannelKeys.DopplerHz) * batches[0][TimeMs] >= 1000)))
        {
            return null;
        }

        double[] later = [.. batches.Skip(batches.Count / 2).Select(metric.Formula)];
        return (later.StandardDeviation() * Math.Sqrt((1.0 / later.Length) + (1.0 / (batches.Count / 2))), later.Length - 1);
    }

    private static Tally Rest(Tally whole, Tally part)
    {
        var rest = new Tally();
        rest.SetToDifference(whole, part);
        return rest;
    }

    private static string Show(double value) => value.ToString(Math.Abs(value) >= 100 ? "N0" : "G3", CultureInfo.InvariantCulture);

    private sealed class Half(IReadOnlyList<Tally> units)
    {
        private readonly Tally total = Tally.Pool(units);

        public double Of(Metric metric) => metric.Formula(total);

        public double[] LeavingOneOut(Metric metric) => new Jackknife(units, total).LeavingOneOut(metric);
    }
}
