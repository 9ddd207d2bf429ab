using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Rules;

/// <summary>Settings that are each allowed, but not together.</summary>
internal static class Contradictions
{
    public static void InLayout(Scenario scenario)
    {
        var (sites, enbs, cues) = (scenario.Get(CellKeys.Sites), scenario.Parts.Enbs.Count, scenario.Parts.Cues.Count);
        if (enbs > 0)
        {
            scenario.Require(sites == enbs, $"cell.sites is {sites}, but there are {enbs} [[enb]] tables.", CellKeys.Sites);
        }
        else if (HexagonalGrid.RingsFor((int)sites) is var rings && HexagonalGrid.CellsIn(rings) != sites)
        {
            throw scenario.OriginOf(CellKeys.Sites).Error($"cell.sites must fill whole rings of hexagons, and {sites} does not. "
                + $"Take {HexagonalGrid.CellsIn(rings - 1)} or {HexagonalGrid.CellsIn(rings)}, or list [[enb]] tables.");
        }

        scenario.Require(cues == 0 || !scenario.IsGiven(CellKeys.Cues) || scenario.Get(CellKeys.Cues) == Math.Max(1, cues / sites),
            $"cell.cues is {scenario.Get(CellKeys.Cues)}, but the number of [[cue]] tables is {cues}.", CellKeys.Cues);
        scenario.Require(cues == 0 || !scenario.Get(CellKeys.Allocation).MakesCues,
            "cell.allocation = \"one-to-one\" makes one CUE per link, so CUEs cannot be listed.", CellKeys.Allocation);
    }

    public static void InSettings(Scenario scenario, bool timed)
    {
        scenario.RequireAtMost(PowerKeys.BetaMinDb, PowerKeys.BetaMaxDb, PowerKeys.TargetDb);
        scenario.RequireAtMost(LinkKeys.MaxRangeM, LinkKeys.ReleaseRangeM);
        LinkBudgetRules.Check(scenario);
        FreewayRules.InSettings(scenario, timed);
        scenario.Require(scenario.HasCues() || !scenario.Get(ModeKeys.Relay),
            "a relayed pair sends with the CUEs' power, which is 0. Give cell.cue_power_mw a value, or start with cell.relay = false.",
            CellKeys.CuePowerMw);

        // The defaults of these two keys must not block a scheme that does not use them, even where a file writes them out.
        if (scenario.IsChanged(scenario.AsGiven(LinkKeys.MinPowerMw)))
        {
            scenario.RequireAtMost(LinkKeys.MinPowerMw, LinkKeys.MaxPowerMw);
        }

        if (scenario.IsChanged(LinkKeys.MinRangeM))
        {
            scenario.RequireBelow(LinkKeys.MinRangeM, LinkKeys.MaxRangeM);
        }

        var scheme = scenario.NewScheme();
        scheme.Check();
        scenario.Require(!scenario.Get(CellKeys.Allocation).IsSensed || scheme is not CentralScheme,
            $"power.scheme = \"{scenario.Get(PowerSchemes.Key)}\" plans for the resources that the eNB has granted, and under "
            + "cell.allocation = \"sensing\" links move without telling it. Take another allocation, such as \"greedy\", or a scheme "
            + "that runs in the links.", CellKeys.Allocation, PowerSchemes.Key);
        var (model, hasFile) = (scenario.Get(MobilityKeys.Model), scenario.IsGiven(MobilityFileKeys.File));
        scenario.Require(hasFile || model != MobilityModel.File, "mobility.model is \"file\", but there is no mobility.file.",
            MobilityKeys.Model);
        scenario.Require(!hasFile || model == MobilityModel.File,
            $"mobility.model is \"{Choice.Word(model)}\", but a mobility.file is given.", MobilityKeys.Model);
        if (timed)
        {
            InTimes(scenario);
            PoolPlan.Check(scenario);
            if (MobilityStep.Of(scenario).DriftMps > 0)
            {
                scenario.RequireAtMost(LinkKeys.MaxRangeM, MobilityKeys.TetherM);
            }
        }
    }

    public static void InChange(ScriptedEvent.Set set, Scenario before, Scenario after)
    {
        if (set.Changes.FirstOrDefault(change => !change.Setting.Live) is { } fixedOne)
        {
            throw fixedOne.Origin.Error($"{fixedOne.Setting.Key} cannot change while the network runs.");
        }

        after.Require(before.Get(ModeKeys.Relay) == after.Get(ModeKeys.Relay),
            "this selection needs a cell that relays, and a cell cannot begin to while it runs. Start with cell.relay = true.",
            ModeKeys.Selection);

        after.Require(before.Get(CellKeys.Allocation).MakesCues == after.Get(CellKeys.Allocation).MakesCues,
            "cell.allocation cannot change to or from \"one-to-one\", which decides the number of CUEs.", CellKeys.Allocation);
        after.Require(When.HasLayouts(before) == When.HasLayouts(after),
            "the links come from links.layouts, so their density cannot be set. Add and remove links by name.", LinkKeys.DensityPerM2);
    }

    private static void InTimes(Scenario scenario)
    {
        var timing = new Timing(scenario);
        scenario.RequireBelow(RunKeys.WarmupMs, RunKeys.DurationMs);
        scenario.Require(timing.WarmupTtis < timing.Ttis || timing.Ttis == Timing.Never,
            "run.warmup_ms leaves no whole TTI of run.duration_ms to measure.", RunKeys.WarmupMs);
        foreach (var span in (NumberSetting[])[RunKeys.WindowMs, MobilityKeys.StepMs])
        {
            scenario.Require(double.IsInteger(scenario.Get(span) / timing.TtiMs),
                $"{scenario.Show(span)} must be a whole number of TTIs of {TomlValue.Show(timing.TtiMs)} ms.", span, RunKeys.TtiMs);
        }

        foreach (var period in (NumberSetting[])
            [SignalingKeys.BroadcastPeriodMs, SignalingKeys.LocationPeriodMs, SignalingKeys.SyncPeriodMs, SignalingKeys.ReportPeriodMs])
        {
            scenario.Require(scenario.Get(period) >= timing.TtiMs,
                $"{scenario.Show(period)} may not be shorter than one TTI of {TomlValue.Show(timing.TtiMs)} ms.", period);
        }
    }
}
