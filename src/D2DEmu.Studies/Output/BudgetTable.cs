using static System.FormattableString;

namespace D2DEmu.Studies;

/// <summary>The link budget as people read it, in <c>check</c> and in the report.</summary>
internal static class BudgetTable
{
    public static readonly string[] Header = ["Link budget", "D2D link at R_D", "CUE at the cell's edge"];

    public static IEnumerable<string[]> Rows(Scenario scenario)
    {
        LinkBudget[] budgets = [LinkBudget.OfLink(scenario), LinkBudget.OfCue(scenario)];
        string[] Row(string name, Func<LinkBudget, string> cell) =>
            [name, cell(budgets[0]), scenario.HasCues() ? cell(budgets[1]) : "-"];
        PathModel Paths(LinkBudget budget) => new(budget.Path.SettingsIn(scenario));

        yield return Row("Model", budget => scenario.Get(budget.Path.Model));
        yield return Row("Distance", budget => Invariant($"{budget.DistanceM} m"));
        yield return Row("Power", budget => Decibels(budget.PowerDbm, "dBm"));
        if (budgets.Any(budget => scenario.Get(budget.Path.GainDb) != 0))
        {
            yield return Row("Antenna gain", budget => Decibels(scenario.Get(budget.Path.GainDb), "dB"));
        }

        yield return Row("Path loss", budget => Decibels(budget.LossDb + scenario.Get(budget.Path.GainDb), "dB"));
        yield return Row("Noise", budget => Decibels(budget.NoiseDbm, "dBm"));
        yield return Row("Mean SNR", budget => Decibels(budget.SnrDb, "dB"));
        if (budgets.Any(budget => Paths(budget).ShadowingDb > 0))
        {
            yield return Row("Shadowing", budget => Decibels(Paths(budget).ShadowingDb, "dB"));
        }

        if (budgets.Any(budget => Paths(budget).HasRandomLos))
        {
            yield return Row("Line of sight", budget => Paths(budget) is { HasRandomLos: true } paths
                ? Invariant($"{100 * paths.LosProbability(budget.DistanceM):0}% have {GainOfLos(paths, budget.DistanceM):0.0} dB more")
                : "-");
        }
    }

    /// <summary>The CSV of <c>check --loss-at</c>. The losses leave out <c>gain_db</c>.</summary>
    public static void WriteLosses(CsvWriter csv, Scenario scenario, IEnumerable<double> distancesM)
    {
        csv.Header("path", "distance_m", "los_db", "nlos_db", "los_probability");
        foreach (var distanceM in distancesM)
        {
            foreach (var path in PathKeys.Both)
            {
                var model = new PathModel(path.SettingsIn(scenario));
                csv.Text(path.Name).Exact(distanceM).Number(model.Loss.Los.DbAt(distanceM)).Number(model.Loss.Nlos.DbAt(distanceM))
                    .Number(model.LosProbability(distanceM)).EndRow();
            }
        }
    }

    private static double GainOfLos(PathModel paths, double distanceM) => paths.Loss.Nlos.DbAt(distanceM) - paths.Loss.Los.DbAt(distanceM);

    private static string Decibels(double value, string unit) =>
        double.IsFinite(value) ? Invariant($"{Math.Round(value, 1) + 0.0:0.0} {unit}") : value > 0 ? "infinite" : "none";
}
