using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;
using static System.FormattableString;

namespace D2DEmu.Emulation.Rules;

/// <summary>Movement that is allowed, but does not do what it seems to.</summary>
internal static class MovementWarnings
{
    private const int DevicesSampled = 50;

    public static IEnumerable<Warning> In(WorldPlan plan, bool timed)
    {
        var scenario = plan.Scenario;
        var (model, isRandom) = (scenario.Get(MobilityKeys.Model), When.HasRandomLinks(scenario));
        if (model == MobilityModel.Waypoint && isRandom && When.HasGuardRing(scenario))
        {
            yield return new("waypoint-crowding", "Random waypoint crowds the middle of the field, so it draws the guard ring's links into "
                + "the cell, which is then denser than links.density_per_m2 says. To keep the density, set mobility.model = \"walk\", or "
                + "cell.guard_m = 0.", LinkKeys.DensityPerM2, MobilityKeys.Model, CellKeys.GuardM);
        }

        if (!timed)
        {
            yield break;
        }

        if (scenario.Get(CellKeys.Allocation).IsSensed && scenario.Get(CellKeys.SensingPeriodMs) > scenario.Get(RunKeys.DurationMs))
        {
            yield return new("sensing-too-slow", $"{scenario.Show(CellKeys.SensingPeriodMs)} outlasts {scenario.Show(RunKeys.DurationMs)}, "
                + "so most links never leave their random start, and the figures are nearly those of \"random\". Shorten the period, or "
                + "lengthen the run and its warm-up.", CellKeys.SensingPeriodMs, RunKeys.DurationMs);
        }

        if (When.Walks(scenario) && scenario.Parts.Links.Count > 0 && !isRandom && plan.Layouts is null)
        {
            yield return new("listed-links-still", $"mobility.model = \"{Choice.Word(model)}\" moves randomly placed devices only. "
                + "Give a listed link waypoints to move it.", MobilityKeys.Model);
        }

        var isFixed = plan.FixedLength;
        if (plan.Step.DriftMps > 0 && isRandom && (isFixed || scenario.Get(MobilityKeys.TetherM) > plan.MaxRangeM))
        {
            yield return new("drift-in-step", "Drifting receivers do not begin evenly spread over their tether, so all links grow and "
                + "shrink in step, and the figures swing with them. For a steady spread, "
                + (isFixed ? "set links.distance = \"disk\" and " : "") + "leave mobility.tether_m at links.max_range_m.",
                [.. isFixed ? new[] { LinkKeys.Distance } : [], MobilityKeys.TetherM, LinkKeys.MaxRangeM]);
        }

        if (scenario.Get(LinkKeys.LifetimeMs) < scenario.Get(MobilityKeys.StepMs))
        {
            yield return new("lifetime-below-step", "links.lifetime_ms is shorter than mobility.step_ms, so every link lives for one "
                + "whole step instead.", LinkKeys.LifetimeMs, MobilityKeys.StepMs);
        }

        if (scenario.Get(ChannelKeys.Fading) == FadingKind.Clarke && AboutDoppler(plan) is { } text)
        {
            yield return new("doppler-mismatch", text, ChannelKeys.DopplerHz);
        }
    }

    /// <summary>Of a typical device.</summary>
    public static double SpeedMps(WorldPlan plan) =>
        Math.Max(plan.Step.SpeedMps, Median([.. plan.LinkRoutes.Select(MeanSpeedMps), .. SpeedsInFile(plan)]));

    private static string? AboutDoppler(WorldPlan plan)
    {
        var scenario = plan.Scenario;
        var dopplerHz = scenario.Get(ChannelKeys.DopplerHz);
        if (double.IsNaN(dopplerHz))
        {
            return scenario.Get(MobilityKeys.Model) == MobilityModel.Still && plan.LinkRoutes.Count == 0
                ? "channel.doppler_hz is \"auto\" and no link moves, so the fading stands still."
                : null;
        }

        var speedMps = SpeedMps(plan);
        return scenario.DopplerHzAt(speedMps) is var impliedHz && impliedHz > 4 * dopplerHz && dopplerHz > 0
            ? Invariant($"A speed of {speedMps:0.#} m/s amounts to a Doppler frequency of {impliedHz:0} Hz, but the fading goes on at ")
                + Invariant($"{dopplerHz} Hz, so reports stay fresh too long. Set channel.doppler_hz, to \"auto\" if it should follow the speed.")
            : null;
    }

    private static double Median(List<double> values) => values.Count == 0 ? 0 : values.Order().ElementAt(values.Count / 2);

    private static double MeanSpeedMps(Placement.Route route) => route.Waypoints is [var first, .., var last]
        ? 1000 * route.Waypoints.Zip(route.Waypoints.Skip(1), (from, to) => from.At.DistanceTo(to.At)).Sum() / (last.TimeMs - first.TimeMs)
        : 0;

    // The speeds of some devices, each in the middle of its time in the run.
    private static IEnumerable<double> SpeedsInFile(WorldPlan plan)
    {
        const double SpanS = 0.01;
        var devices = plan.Movement?.Devices.Count ?? 0;
        for (var device = 0; device < devices; device += Math.Max(1, devices / DevicesSampled))
        {
            var (fromS, toS) = plan.Movement!.Lifespan(device);
            var atS = (Math.Max(0, fromS) + Math.Min(plan.Timing.MsAt(plan.Timing.Ttis) / 1000, toS)) / 2;
            if (plan.Movement.TryLocate(device, atS, out var here) && plan.Movement.TryLocate(device, atS + SpanS, out var there))
            {
                yield return here.DistanceTo(there) / SpanS;
            }
        }
    }
}
