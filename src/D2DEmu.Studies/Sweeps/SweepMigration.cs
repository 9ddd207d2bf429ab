namespace D2DEmu.Studies;

/// <summary>Takes up a sweep that an earlier release stored, and keeps the pieces that this one would compute alike.</summary>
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

        var (store, redone) = (new SweepStore(earlier.Folder, plan), new OrderedDictionary<string, int>());
        foreach (var point in sweep.Points)
        {
            var reason = then.Points[point.Index] != earlier.Plan.Points[point.Index] ? "a file of your algorithm has changed"
                : ReasonToRedo(point, release, earlier);
            foreach (var file in earlier.FilesOf(point.Index))
            {
                if (reason is null)
                {
                    store.Write(store.NameOf(point.Index, Path.GetFileName(file)), File.ReadAllText(file));
                }
                else
                {
                    redone[reason] = redone.GetValueOrDefault(reason) + 1;
                }
            }
        }

        // The plan changes last, so a migration that is killed begins again.
        SweepStore.Begin(store.Folder, plan);
        return
        [
            $"Taking up a sweep that d2demu {earlier.Plan.Version} began.",
            .. redone.Select(entry => $"Doing {Wording.Count(entry.Value, "stored piece")} again, since {entry.Key}."),
        ];
    }

    private static string? ReasonToRedo(SweepPoint point, EarlierRelease release, SweepStore earlier)
    {
        var (scenario, isTimed, isOf110) = (point.Scenario, !earlier.Plan.Drops, earlier.Plan.Version == "1.1.0");
        var hasPackets = isTimed && scenario.HasPackets();

        // The count of drops that were cut off is not worth their work. It stays undefined instead.
        var needed = isTimed ? Metrics.Of(scenario) : Metrics.Drops.Except([Metrics.CutOff]);
        var lacking = release.Lacking(needed, hasPackets).Select(metric => metric.Name).ToList();
        return isOf110 && hasPackets ? "goodput and link adaptation have been corrected"
            : lacking.Count > 0 ? $"that version did not keep the sums behind {string.Join(", ", lacking)}"
            : release.Reading != Reading.Latest && InputFiles.NamedBy(scenario).Count > 0 ? "that version may have misread the input files"
            : null;
    }
}
