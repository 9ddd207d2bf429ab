using D2DEmu.Emulation.Messages;
using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Controllers;

/// <summary>What a user's algorithm said for one link, before it is checked.</summary>
internal readonly record struct Proposal(double PowerMw, int? Resource = null)
{
    /// <summary>For messages: the time in a run, or the round of a drop.</summary>
    public static string When(double timeMs, double ttiMs, int? drop) =>
        drop is null ? $"at {TomlValue.Show(timeMs)} ms" : $"in round {(int)Math.Round(timeMs / ttiMs)} of drop {drop}";

    public static string Where(in Observation link, int? drop) =>
        $"link {TomlValue.Show(link.Name)} {When(link.TimeMs, link.Device.TtiMs, drop)}";

    /// <summary>What is wrong with the proposal, as the rest of a sentence about the algorithm; null if nothing is.</summary>
    public string? Mistake(in Observation link, int? drop = null) =>
        !double.IsFinite(PowerMw) || PowerMw < 0
            ? $"gave {Where(link, drop)} a power of {TomlValue.Show(PowerMw)} mW. A power is finite and at least 0."
        : Resource < 0 || Resource >= link.ResourceCount
            ? $"gave {Where(link, drop)} resource {Resource}. Those of its cell are 0 to {link.ResourceCount - 1}."
        : null;

    // Adding zero turns −0 into 0, which the digest would tell apart and a trace would not.
    public Decision ToDecision(in Observation link) => new((float)Math.Min(PowerMw, link.Device.MaxPowerMw) + 0f, Resource);
}
