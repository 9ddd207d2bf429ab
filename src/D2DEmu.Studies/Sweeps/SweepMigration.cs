namespace D2DEmu.Studies;

/// <summary>Takes up a sweep that an earlier release stored. Every piece of those lacks the CUEs' rates at least, and is done again.</summary>
internal static class SweepMigration
{
    /// <summary>Turns an earlier release's store into this build's, and returns lines for the user. Leaves any other alone.</summary>
    /// <exception cref="BadInputException">The stored sweep is another one.</exception>
    public static List<string> Run(OutputFolder output, Sweep sweep, SweepPlan plan)
    {
        if (SweepStore.Find(output.PathOf(SweepStore.Name)) is not { } earlier
            || EarlierRelease.Of(earlier.Plan.Version) is not { } release)
        {
            return [];
        }

        string FingerprintThen(SweepPoint point) => SweepPlan.Fingerprint(
            earlier.Plan.Build, release.Write(point.Scenario), point.Scenario, point.Algorithm, plan.Drops, path => plan.Inputs[path]);
        string[] points = [.. sweep.Points.Select(FingerprintThen)];
        var then = plan with { Version = earlier.Plan.Version, Build = earlier.Plan.Build, Points = points };
        if (then.DifferenceFrom(earlier.Plan) is { } difference)
        {
            throw SweepStore.Refusal(output, difference);
        }

        var redone = sweep.Points.SelectMany(point => earlier.FilesOf(point.Index).Select(_ => ReasonToRedo(point, release, earlier)))
            .CountBy(reason => reason).ToList();
        SweepStore.Begin(earlier.Folder, plan);
        return
        [
            $"Taking up a sweep that d2demu {earlier.Plan.Version} began.",
            .. redone.Select(entry => $"Doing {Wording.Count(entry.Value, "stored piece")} again, since {entry.Key}."),
        ];
    }

    private static string ReasonToRedo(SweepPoint point, EarlierRelease release, SweepStore earlier)
    {
        var hasPackets = !earlier.Plan.Drops && point.Scenario.HasPackets();
        var lacking = release.Lacking(earlier.Plan.Drops ? Metrics.Drops : Metrics.Of(point.Scenario), hasPackets);
        return hasPackets ? "goodput and link adaptation have been corrected"
            : $"that version did not keep the sums behind {string.Join(", ", lacking.Select(metric => metric.Name))}";
    }
}
