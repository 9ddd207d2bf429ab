using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Controllers;

/// <summary>Checks what a user's algorithm at the eNB has decided.</summary>
internal static class CellMistakes
{
    /// <summary>For messages: the cell, and the time in a run or the number of a drop.</summary>
    public static string Where(CellView cell, bool isDrop) =>
        $"for cell {cell.Site} {(isDrop ? $"of drop {cell.Replication}" : $"at {TomlValue.Show(cell.TimeMs)} ms")}";

    /// <summary>What is wrong, as words that follow "gave"; null if nothing is.</summary>
    public static string? In(CellDecision decision, CellView cell)
    {
        var (links, cues) = (cell.Links.Count, cell.Cues.Count);
        return WrongLength(decision.Resources, "resources", links, "link") ?? WrongLength(decision.PowersMw, "powers", links, "link")
            ?? WrongLength(decision.Cellular, "modes", links, "link") ?? WrongLength(decision.CuePowersMw, "powers of CUEs", cues, "CUE")
            ?? WrongPower(decision.PowersMw, Link) ?? WrongPower(decision.CuePowersMw, resource => $"the CUE of resource {resource}")
            ?? decision.Resources?.Select((resource, place) => resource < 0 || resource >= cues
                ? $"{Link(place)} resource {resource}. Those of its cell are 0 to {cues - 1}."
                : null).FirstOrDefault(mistake => mistake is not null);

        string Link(int place) => $"link {TomlValue.Show(cell.Links[place].Name)}";
    }

    private static string? WrongLength<T>(IReadOnlyList<T>? list, string what, int length, string owner) =>
        list is null || list.Count == length ? null
            : $"a list of {what} of length {list.Count}. It must have {length}: one for each {owner}.";

    private static string? WrongPower(IReadOnlyList<double?>? powersMw, Func<int, string> nameOf) =>
        powersMw?.Select((powerMw, place) => powerMw is { } mw && (!double.IsFinite(mw) || mw < 0)
            ? $"{nameOf(place)} a power of {TomlValue.Show(mw)} mW. A power is finite and at least 0."
            : null).FirstOrDefault(mistake => mistake is not null);
}
