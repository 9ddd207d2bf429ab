using D2DEmu.Emulation.Scenarios;
using D2DEmu.Radio;

namespace D2DEmu.Emulation.Analysis;

/// <summary>What the paper's forms and the exact ones both take for granted.</summary>
internal static class Assumptions
{
    /// <exception cref="BadInputException">Some path's loss is not d^α, so that the forms have nothing to say.</exception>
    public static void RequirePowerLaw(Scenario scenario)
    {
        if (PathKeys.Both.FirstOrDefault(path => path.AssumedIn(scenario).Curve is not null) is { } other)
        {
            throw scenario.OriginOf(other.ModelIn(scenario) == LossModelKind.PowerLaw ? other.GainDb : other.Model).Error(
                "the closed forms hold for the power law d^−α alone, with no other model and no gain_db. `d2demu drops` serves for any.");
        }
    }

    /// <summary>The first assumption that a scenario breaks, as a sentence; null if it breaks none.</summary>
    public static string? FirstBrokenBy(Scenario scenario) => scenario switch
    {
        _ when scenario.Get(CellKeys.Sites) > 1 || scenario.Parts.Enbs.Count > 0 => "The forms describe a single cell around the origin.",
        _ when scenario.Parts.Links.Count > 0 || scenario.Parts.Cues.Count > 0 || scenario.IsGiven(MobilityFileKeys.File) =>
            "The forms need devices placed at random, not listed or read from a file.",
        _ when When.HasLayouts(scenario) || When.IsFreeway(scenario) => "The forms need devices spread evenly over the cell.",
        _ when scenario.Get(MobilityKeys.Model) == MobilityModel.Waypoint =>
            "The forms need uniform positions, and random waypoint crowds the middle of the cell.",
        _ when scenario.Get(ChannelKeys.Fading) == FadingKind.None => "The forms need Rayleigh fading.",
        _ when PathKeys.Both.Any(path => path.SettingsIn(scenario).ShadowingDb > 0) => "The forms leave out shadowing.",
        _ when scenario.IsGiven(LinkKeys.Count) => "The forms need a Poisson number of links, and links.count fixes it.",
        _ when !scenario.HasCues() => "The forms need CUEs.",
        _ when scenario.Get(ModeKeys.Selection) is ModeRule.Loss or ModeRule.Cellular => "The forms have no pairs that go through the eNB.",
        _ when new CueControl(scenario).IsFractional => "The forms need CUEs of a fixed power.",
        _ when scenario.EnbNoiseMw() != scenario.NoiseMw() => "The forms give the eNB the devices' noise.",
        _ when scenario.Get(CellKeys.TargetDb) != scenario.Get(PowerKeys.TargetDb) => "The forms give CUEs and links one target.",
        _ when scenario.PowerParameters().OpenLoopGoesByEnb => "The forms do not cover power.open_loop_loss = \"enb\".",
        _ when scenario.Get(CellKeys.Allocation).MakesCues =>
            "The forms need a fixed number of CUEs, and under one-to-one allocation it follows the number of links.",
        _ when scenario.Get(CellKeys.Cues) > 1 && scenario.Get(CellKeys.Allocation) is var allocation
            and not (FarthestAllocation or RandomAllocation or BalancedAllocation) =>
            $"The forms do not cover cell.allocation = \"{allocation}\".",
        _ => null,
    };

    /// <summary>Whether a link's resource has nothing to do with where the link is.</summary>
    public static bool ThinsIndependently(Scenario scenario) =>
        scenario.Get(CellKeys.Cues) == 1 || scenario.Get(CellKeys.Allocation) is RandomAllocation;

    public static PoissonCell CellOf(Scenario scenario) => new()
    {
        Device = scenario.PowerParameters(),
        Values = scenario.CellValues((int)scenario.Get(CellKeys.Cues)),
        RadiusM = scenario.Get(CellKeys.RadiusM),
        GuardM = scenario.Get(CellKeys.GuardM),
        CuePowerMw = scenario.Get(CellKeys.CuePowerMw),
        NoiseMw = scenario.NoiseMw(),
        EstimationError = scenario.Get(ChannelKeys.EstimationError),
        HasFixedLinks = scenario.Get(LinkKeys.Distance) == LinkDistance.Fixed,
    };
}
