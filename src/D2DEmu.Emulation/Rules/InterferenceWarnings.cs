using D2DEmu.Emulation.Scenarios;
using D2DEmu.Emulation.Schemes;
using D2DEmu.Emulation.World;
using D2DEmu.Radio;
using static System.FormattableString;

namespace D2DEmu.Emulation.Rules;

/// <summary>Sums of interference that leave out more than the figures can bear.</summary>
internal static class InterferenceWarnings
{
    private const double MostLeftOut = 0.2;

    public static IEnumerable<Warning> In(WorldPlan plan, Scheme scheme)
    {
        if (!plan.IsExact && scheme.NeedsExactInterference)
        {
            yield return new("approximate-interference", "This scheme aims only power.tolerance_db above the target, and summing "
                + "far interference by area errs by more than that, so its coverage comes out too low. Use channel.interference = "
                + "\"exact\", or a wider tolerance.", PowerKeys.ToleranceDb, ChannelKeys.Interference);
        }

        if (When.Wraps(plan.Scenario) && AboutWrapping(plan) is { } text)
        {
            yield return new("wrap-too-small", text, CellKeys.Sites);
        }
    }

    // Of the interference from beyond one cell of an endless lattice, a share of N^(1 − α/2) comes from beyond N cells.
    private static string? AboutWrapping(WorldPlan plan)
    {
        var (sites, loss) = (plan.Layout.Sites.Count, PathKeys.Enb.AssumedIn(plan.Scenario));
        var edgeM = plan.Scenario.Get(CellKeys.RadiusM) * Math.Sqrt(sites);
        var exponent = Math.Log2(loss.Over(2 * edgeM) / loss.Over(edgeM));
        double LeftOut(int cells) => Math.Min(1, Math.Pow(cells, 1 - (exponent / 2)));

        var enough = Enumerable.Range(1, 40).Select(HexagonalGrid.CellsIn).FirstOrDefault(cells => LeftOut(cells) <= MostLeftOut);
        return LeftOut(sites) <= MostLeftOut ? null
            : Invariant($"Wrapped cells hear only the nearest copy of each transmitter. At a path-loss exponent of {exponent:0.##}, {sites} ")
                + Invariant($"cells miss roughly {100 * LeftOut(sites):0}% of an endless network's interference from other cells, so ")
                + (enough > 0 ? $"coverage comes out too high. Set cell.sites to {enough} or more." : "coverage falls as cell.sites grows.");
    }
}
