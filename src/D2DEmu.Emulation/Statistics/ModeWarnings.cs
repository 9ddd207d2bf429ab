using D2DEmu.Emulation.Scenarios;

namespace D2DEmu.Emulation.Statistics;

/// <summary>What a run measured about its pairs' modes that makes its figures mislead.</summary>
internal static class ModeWarnings
{
    private const double MostSilenced = 0.05;

    public static IEnumerable<Warning> In(Scenario scenario, Tally total)
    {
        if (total[Counter.CellularTtis] / total[Counter.LinkTtis] is > MostSilenced and var share
            && scenario.HasPackets() && !scenario.Get(ModeKeys.Relay))
        {
            yield return new("cellular-is-silent", FormattableString.Invariant($"Pairs were in the state cellular for {100 * share:0}% of the ")
                + "time, and sent nothing then, which lowers goodput and delivery. Set cell.relay = true to send their packets through the eNB.",
                ModeKeys.Relay);
        }
    }
}
