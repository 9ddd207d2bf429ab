using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;
using static System.FormattableString;

namespace D2DEmu.Emulation.Rules;

/// <summary>Signaling that is allowed, but whose results would surprise someone who had not been warned.</summary>
internal static class SignalingWarnings
{
    private const int PathsSampled = 400;

    public static IEnumerable<Warning> In(WorldPlan plan, Scheme scheme)
    {
        var scenario = plan.Scenario;
        var ofLogs = ControlChannelKeys.Channels.SelectMany(keys =>
            Warning.OfFile(scenario.Get(keys.DelayLog) is { } log ? scenario.Inputs().DelayLogWarnings(log) : [], keys.DelayLog));
        var ofPool = PoolPlan.IsIn(scenario) ? AboutPool(scenario, scheme) : [];
        foreach (var warning in ofLogs.Concat(AboutTimeouts(scenario, scheme)).Concat(ofPool))
        {
            yield return warning;
        }

        if (scenario.Get(SignalingKeys.Distance) == DistanceKnowledge.Exact)
        {
            yield break;
        }

        if (plan.HasGainLogs)
        {
            yield return new("distance-from-gain-log", "A link with a gain_log estimates its distance from that gain, and goes cellular "
                + "while the gain is weak, which d2d_coverage leaves out. To go by its true length, set signaling.distance = \"exact\".",
                SignalingKeys.Distance);
        }

        if (When.IsShadowed(PathKeys.D2D, scenario) && ShareTakenForTooLong(plan, scheme) is >= 0.05 and var share)
        {
            yield return new("distance-from-shadowing", "Receivers estimate their distance from a shadowed gain, so about "
                + Invariant($"{100 * share:0}% of the links take themselves for too long and go cellular. d2d_coverage leaves these ")
                + "weakest links out, and so looks better; d2d_success counts them. To go by true lengths, set signaling.distance = "
                + "\"exact\".", SignalingKeys.Distance);
        }
    }

    private static IEnumerable<Warning> AboutTimeouts(Scenario scenario, Scheme scheme)
    {
        (NumberSetting Period, NumberSetting Timeout, string Outcome)[] pairs =
        [
            (SignalingKeys.ReportPeriodMs, SignalingKeys.LinkTimeoutMs, "links time out between reports"),
            (SignalingKeys.LocationPeriodMs, SignalingKeys.GrantTimeoutMs,
                "links forget d0 between grants and go on without it, which makes DPPC of EDPPC"),
            (SignalingKeys.LocationPeriodMs, SignalingKeys.CensusTimeoutMs,
                "the eNB forgets devices between their updates, and counts too few links"),
        ];
        return from pair in pairs
               where scenario.Get(pair.Period) > scenario.Get(pair.Timeout)
               where !pair.Timeout.IsOfSchemes || scheme.Uses(pair.Timeout)
               select new Warning("period-outlasts-timeout", $"{scenario.Show(pair.Period)} outlasts {scenario.Show(pair.Timeout)}, so "
                   + $"{pair.Outcome}. Shorten the period or lengthen that timeout.", pair.Period, pair.Timeout);
    }

    private static IEnumerable<Warning> AboutPool(Scenario scenario, Scheme scheme)
    {
        var (reportMs, timeoutMs) = (scenario.Get(SignalingKeys.ReportPeriodMs), scenario.Get(SignalingKeys.LinkTimeoutMs));
        var (period, gapMs) = (scenario.Show(PoolKeys.PeriodMs), ReportTiming.LongestGapMs(scenario));
        if (gapMs > timeoutMs && reportMs <= timeoutMs)
        {
            yield return new("period-outlasts-timeout", $"With {period}, reports can be {TomlValue.Show(gapMs)} ms apart, which outlasts "
                + $"{scenario.Show(SignalingKeys.LinkTimeoutMs)}, so links time out between reports. "
                + "Shorten the period or lengthen that timeout.", PoolKeys.PeriodMs, SignalingKeys.LinkTimeoutMs);
        }

        // A file may serve both media, and under a central scheme the key also paces the commands.
        var isTyped = scenario.IsGiven(SignalingKeys.ReportPeriodMs) && scenario.OriginOf(SignalingKeys.ReportPeriodMs).Line == 0;
        var usualMs = Scenario.Default.Get(SignalingKeys.ReportPeriodMs);
        if (isTyped && reportMs != usualMs && Math.Max(reportMs, usualMs) <= scenario.Get(PoolKeys.PeriodMs)
            && (scenario.Parts.OwnEnb ?? (scheme as EnbScheme)?.Needs) is null or { Gains: EnbGains.None })
        {
            yield return new("pool-sets-pace", "A pool carries one report of a link in each period, so "
                + $"{scenario.Show(SignalingKeys.ReportPeriodMs)} changes nothing: {period} sets the pace.",
                SignalingKeys.ReportPeriodMs, PoolKeys.PeriodMs);
        }
    }

    // Tries links all over the first replication's shadowing, without placing its network.
    private static double ShareTakenForTooLong(WorldPlan plan, Scheme scheme)
    {
        var draws = plan.Scenario.DrawsOf(0);
        var (channel, rules) = (new Network(plan, draws).Channel, new DeviceRules(scheme, plan.Scenario));
        return Enumerable.Range(0, PathsSampled).Average(i =>
        {
            var tx = Point.Heading(draws.Uniform(i)) * (10_000 * draws.Uniform(~i));
            var lengthM = plan.MaxRangeM * (plan.FixedLength ? 1 : Math.Sqrt((i + 0.5) / PathsSampled));
            var gain = channel.MeanGainBetween(tx, tx + (Point.Heading(draws.Uniform(PathsSampled + i)) * lengthM));
            return rules.Power.PathLoss.DistanceOf(Math.Max(gain, float.Epsilon)) > rules.Modes.LeaveRangeM ? 1.0 : 0;
        });
    }
}
