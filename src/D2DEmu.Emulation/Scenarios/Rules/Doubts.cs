using D2DEmu.Radio;

namespace D2DEmu.Emulation;

/// <summary>Settings that are allowed, but whose results would surprise someone who had not been warned.</summary>
internal static class Doubts
{
    public static double MeanDelayMs(Scenario scenario, ControlChannelKeys keys) => (scenario.Get(keys.JitterMs) / 2)
        + (scenario.Get(keys.DelayLog) is { } log
            ? scenario.Inputs().DelayLog(log).Where(double.IsFinite).DefaultIfEmpty().Average()
            : scenario.Get(keys.DelayMs));

    public static IEnumerable<string> AboutRun(Scenario scenario)
    {
        var timing = new Timing(scenario);
        foreach (var change in scenario.Parts.Events.Where(change => timing.TtisIn(change.AtMs) >= timing.Ttis))
        {
            yield return change.Origin.Error($"the event at {Plain.Show(change.AtMs)} ms never fires: the run has ended by then.").Message;
        }

        var model = scenario.Get(MobilityKeys.Model);
        if (model is MobilityModel.Walk or MobilityModel.Waypoint && scenario.Parts.Links.Count > 0
            && scenario.Get(LinkKeys.DensityPerM2) == 0)
        {
            yield return $"mobility.model = \"{Choice.Word(model)}\" moves randomly placed devices only. "
                + "Give a listed link waypoints to move it.";
        }

        var anyRoute = scenario.Parts.Links.Any(link => link.Tx is Placement.Route || link.Rx is Placement.Route);
        if (double.IsNaN(scenario.Get(ChannelKeys.DopplerHz)) && model == MobilityModel.Still && !anyRoute)
        {
            yield return "channel.doppler_hz is \"auto\" and no link moves, so the fading stands still.";
        }
    }

    public static IEnumerable<string> AboutChannel(WorldPlan plan)
    {
        if (!plan.IsExact && plan.Scenario.Get(PowerKeys.Scheme) == Schemes.Centralized)
        {
            yield return "Centralized control aims only power.tolerance_db above the target, and summing far interference by area errs by "
                + "more than that, so its coverage comes out too low. Use channel.interference = \"exact\", or a wider tolerance.";
        }
    }

    public static IEnumerable<string> AboutSettings(Scenario scenario)
    {
        if (scenario.Get(LinkKeys.LifetimeMs) < scenario.Get(MobilityKeys.StepMs))
        {
            yield return "links.lifetime_ms is shorter than mobility.step_ms, so every link lives for one whole step instead.";
        }

        if (scenario.Get(SignalingKeys.Mode) == SignalingMode.Ideal)
        {
            yield break;
        }

        var logs = ControlChannelKeys.Channels.Select(keys => scenario.Get(keys.DelayLog)).OfType<LogSource>();
        foreach (var doubt in logs.SelectMany(log => scenario.Inputs().DelayLogWarnings(log)).Distinct())
        {
            yield return doubt;
        }

        if (scenario.Get(SignalingKeys.TimeoutMs) < scenario.Get(SignalingKeys.ReportPeriodMs))
        {
            yield return "signaling.timeout_ms is shorter than report_period_ms, so links time out between reports.";
        }

        if (scenario.Get(PowerKeys.Scheme) == Schemes.Sddpc && scenario.Get(PowerKeys.Update) == UpdateRule.TwoWay
            && Instability(scenario) is { } warning)
        {
            yield return warning;
        }
    }

    private static string? Instability(Scenario scenario)
    {
        var timing = new Timing(scenario);
        var (delayMs, periodMs) =
            (timing.MsAt(timing.TtisIn(MeanDelayMs(scenario, ControlChannelKeys.Sidelink))), scenario.Get(SignalingKeys.ReportPeriodMs));
        var step = new DeviceRules(scenario, scenario).SoftDroppingAt(scenario.CellValues(1).Target).Step;
        var limit = SoftDropping.StepLimit((long)(delayMs / periodMs));

        // Rounding must not decide the case η = 1 with one report under way, which lies exactly on the limit.
        if (step < limit - 1e-9)
        {
            return null;
        }

        var firstUnstable = Enumerable.Range(1, int.MaxValue).First(underWay => step >= SoftDropping.StepLimit(underWay) - 1e-9);
        var safeMs = timing.TtiMs * (Math.Floor(delayMs / firstUnstable / timing.TtiMs) + 1);
        return FormattableString.Invariant($"SDDPC's two-way loop is unstable and will oscillate: with a sidelink delay of {delayMs} ms ")
            + FormattableString.Invariant(
                $"and a report every {periodMs} ms, the stability limit is η < {limit:0.###}, and η is {step:0.###}. ")
            + FormattableString.Invariant(
                $"Set power.update = \"delay-compensated\" or \"predictive\", or signaling.report_period_ms to {safeMs} or more.");
    }
}
