using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;
using static System.FormattableString;

namespace D2DEmu.Emulation.Rules;

/// <summary>Where a matching, or a user's algorithm at the eNB, loses to something else than the delay that is being studied.</summary>
internal static class EnbWarnings
{
    private const double LeastToleranceDb = 1;

    public static IEnumerable<Warning> In(WorldPlan plan, Scheme scheme)
    {
        var scenario = plan.Scenario;
        if ((scenario.Parts.OwnEnb ?? (scheme as MatchingScheme)?.Needs) is not { } needs)
        {
            yield break;
        }

        if (scheme is Matching && scenario.Get(PowerKeys.ToleranceDb) < LeastToleranceDb && FadingChanges(plan))
        {
            yield return new("matching-without-margin", "matching leaves one of each CUE and link only "
                + $"{scenario.Show(PowerKeys.ToleranceDb)} above its target, and the fading moves on before any command arrives. So "
                + "coverage falls with no delay at all, and more delay then looks harmless. Set power.tolerance_db to 3 or so.",
                PowerKeys.ToleranceDb);
        }

        if (needs.Gains != EnbGains.None && AboutShadowing(plan) is { } outrun)
        {
            yield return outrun;
        }

        var down = ControlChannelKeys.Downlink;
        Setting[] uneven = [.. new Setting[] { down.Loss, down.JitterMs, down.DelayLog, down.RateBps! }.Where(scenario.IsChanged)];
        if (scheme is MatchingScheme && uneven.Length > 0)
        {
            yield return new("commands-out-of-step", $"With {string.Join(" and ", uneven.Select(key => key.Key))}, some devices may still "
                + "follow an old command when others have the new one. Two links then share a resource, or a link meets a CUE's power that "
                + "was meant for another. The loss in coverage has this cause too, and not only the age of the gains.", uneven);
        }
    }

    private static bool FadingChanges(WorldPlan plan) => plan.Scenario.Get(ChannelKeys.Fading) switch
    {
        FadingKind.Iid => true,
        FadingKind.Clarke =>
            plan.Scenario.Get(ChannelKeys.DopplerHz) is var hz && (double.IsNaN(hz) ? MovementWarnings.SpeedMps(plan) > 0 : hz > 0),
        _ => false,
    };

    private static Warning? AboutShadowing(WorldPlan plan)
    {
        var (scenario, timing) = (plan.Scenario, plan.Timing);
        var ageMs = ControlChannelKeys.Uplink.MeanDelayMs(scenario) + ControlChannelKeys.Downlink.MeanDelayMs(scenario)
            + ReportTiming.IntervalMs(scenario) + timing.TtiMs;

        // Devices move in steps, so gains that are younger than a step still meet a whole one now and then.
        var movedM = MovementWarnings.SpeedMps(plan) * Math.Max(ageMs, scenario.Get(MobilityKeys.StepMs)) / 1000;
        var path = PathKeys.Both.Where(path => When.IsShadowed(path, scenario)).MinBy(path => path.SettingsIn(scenario).ShadowingDistanceM);
        if (path?.SettingsIn(scenario).ShadowingDistanceM is not { } distanceM || movedM <= distanceM)
        {
            return null;
        }

        var key = scenario.IsGiven(path.ShadowingDistanceM) ? path.ShadowingDistanceM : ChannelKeys.ShadowingDistanceM;
        return new("shadowing-outrun", Invariant($"Between a measurement and the end of its command, devices move up to {movedM:0.##} m, ")
            + $"which is beyond {scenario.Show(key)}. Their shadowing is then new, like fading, and even mean gains are wrong when they "
            + "are used. For timed runs, give the shadowing a real distance, such as 25 m.", key);
    }
}
