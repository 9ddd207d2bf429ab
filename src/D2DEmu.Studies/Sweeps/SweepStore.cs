namespace D2DEmu.Studies;

/// <summary>
/// A sweep's finished pieces, a file each, in the folder <see cref="Name"/> of its results. Every file appears whole or not at all,
/// and lies under its point's fingerprint, so any number of processes may add to the store and be killed at any moment.
/// </summary>
internal sealed class SweepStore(string folder, SweepPlan plan)
{
    public const string Name = "sweep-work";

    private const string PlanName = "plan.json";

    private readonly Dictionary<string, DateTime> inputTimes = plan.Inputs.Keys.ToDictionary(path => path, File.GetLastWriteTimeUtc);

    public string Folder => folder;

    public SweepPlan Plan => plan;

    /// <summary>Whether a folder holds a sweep's work, and no results but that sweep's.</summary>
    public static bool Resumes(string outputFolder) => File.Exists(Path.Combine(outputFolder, Name, PlanName))
        && (File.Exists(Path.Combine(outputFolder, ResultFiles.Sweep))
            || !ResultFiles.Names.Any(name => Path.Exists(Path.Combine(outputFolder, name))));

    /// <summary>The store as it stands, or null if it has no readable plan.</summary>
    public static SweepStore? Find(string folder) =>
        StoredJson.Read<SweepPlan>(Path.Combine(folder, PlanName)) is { } plan ? new SweepStore(folder, plan) : null;

    /// <summary>Takes up the folder's stored work, or starts afresh if there is none or <paramref name="force"/> says so.</summary>
    public static SweepStore Open(OutputFolder output, SweepPlan plan, bool force, IEnumerable<string> inputs)
    {
        var (folder, origin) = (output.PathOf(Name), new Origin($"--out {output.Name}"));
        var planPath = Path.Combine(folder, PlanName);
        if (File.Exists(planPath) && !force)
        {
            var difference = Find(folder) is { } stored ? plan.DifferenceFrom(stored.Plan) : "whose plan is damaged or of another version";
            return difference is null ? Begin(folder, plan) : throw Refusal(output, difference);
        }

        var entries = Directory.Exists(folder) ? new DirectoryInfo(folder).GetFileSystemInfos() : [];
        var obstacle = File.Exists(folder) || (!File.Exists(planPath) && entries.Any(entry => entry.Extension != ".tmp"))
            ? "was not written by d2demu"
            : inputs.Any(input => input.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
                ? "holds an input of this command"
                : null;
        if (obstacle is not null)
        {
            throw origin.Error($"its {Name} {obstacle}, and the sweep would replace it. Choose another folder; --force does not apply.");
        }

        foreach (var earlier in entries.OfType<DirectoryInfo>())
        {
            earlier.Delete(recursive: true);
        }

        return Begin(folder, plan);
    }

    public static BadInputException Refusal(OutputFolder output, string difference) => new Origin($"--out {output.Name}")
        .Error($"this folder holds a sweep {difference}. Add --force to discard it and start afresh, or choose another folder.");

    public PieceResult? Read(Piece piece) => PieceResult.Read(PathOf(NameOf(piece, "json")), piece.Count);

    public bool Has(Piece piece) => Read(piece) is not null;

    /// <summary>Runs a piece and stores it. Returns why it failed, if it did; a failure to store it is thrown.</summary>
    public string? Do(Piece piece, Scenario scenario, OwnAlgorithm? algorithm, IProgress<double>? progress, CancellationToken cancellation)
    {
        PieceResult result;
        try
        {
            result = piece.Run(scenario, algorithm, plan.Drops, progress, cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return error is OutOfMemoryException ? "out of memory." : error.Message;
        }

        // A file may be read more than once, so this result might be of other contents than its fingerprint says.
        if (InputFiles.NamedBy(scenario).Select(file => file.Path).Concat(algorithm?.Files ?? []).FirstOrDefault(HasChanged) is { } changed)
        {
            return $"{changed} changed while the sweep ran.";
        }

        Write(NameOf(piece, "json"), result.ToJson());
        return null;
    }

    public string NameOf(Piece piece, string extension) => NameOf(piece.Point, $"{piece.First}+{piece.Count}.{extension}");

    public string NameOf(int point, string file) => Path.Combine(plan.Points[point], file);

    public string PathOf(string name) => Path.Combine(folder, name);

    public void Write(string name, string text)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        }
        catch (Exception error) when (WriteFailure.Is(error))
        {
            throw WriteFailure.Of(PathOf(name), error);
        }

        AtomicFile.Write(PathOf(name), text);
    }

    /// <summary>The files of a point's finished pieces.</summary>
    public string[] FilesOf(int point) =>
        Directory.Exists(PathOf(plan.Points[point])) ? Directory.GetFiles(PathOf(plan.Points[point]), "*+*.json") : [];

    /// <summary>Removes what killed processes left half written. Call it when no task is at work any more.</summary>
    public void RemoveLeftovers() => TemporaryFiles.RemoveAbandoned(TemporaryFiles.In(folder, andBelow: true));

    /// <summary>Writes the plan. A sweep that resumes does so too, since its inputs may have moved.</summary>
    public static SweepStore Begin(string folder, SweepPlan plan)
    {
        var store = new SweepStore(folder, plan);
        store.Write(PlanName, StoredJson.Write(plan));
        return store;
    }

    private bool HasChanged(string input) =>
        File.GetLastWriteTimeUtc(input) != inputTimes.GetValueOrDefault(input)
            && SweepPlan.HashOfFile(input) != plan.Inputs.GetValueOrDefault(input);
}
