using System.Globalization;

namespace D2DEmu.Studies;

/// <summary>How far a trace holds one replication.</summary>
/// <param name="EndTti">Where it ended; if it never did, the end of its last whole window.</param>
/// <param name="Ended">False if the run was killed, or the disk filled up.</param>
/// <param name="Failure">Why it ended early, unless it was told to.</param>
internal sealed record StoredReplication(int Index, int EndTti, bool Ended, string? Failure);

/// <summary>A recorded run, open for reading. Nothing here simulates, or reads any other file.</summary>
internal sealed class Trace : IDisposable
{
    private readonly Dictionary<string, string> meta = [];
    private ILookup<int, Warning>? warnings;

    private Trace(TraceDatabase database)
    {
        Database = database;
        foreach (var row in database.Query("SELECT key, value FROM meta WHERE value IS NOT NULL"))
        {
            meta[row.Text(0)] = row.Text(1);
        }

        if (long.TryParse(meta.GetValueOrDefault("format"), CultureInfo.InvariantCulture, out var format) && format > TraceSchema.Format)
        {
            throw database.Newer(format);
        }

        Scenario = ReadScenario();
        (Timing, Migration) = (new Timing(Scenario), new Migration(this));
        Replications = ReadReplications();
        Inputs = new StoredInputs(database);
        Scenario = Scenario.With(Scenario.Parts with
        {
            Name = Name,
            OwnEnb = ReadEnbNeeds(),
            Survey = ReadSurveyNeeds(),
            Inputs = new InputFiles(Inputs.Open) { Reading = Reading },
            Datagrams = meta.TryGetValue(StoredDatagrams.MetaKey, out var bridged) ? new StoredDatagrams(this, bridged) : null,
        });

        // A run that 1.1.0 left unfinished may have pages that belong to no table. Its results are guarded by their checksums alone.
        if (Replications.All(replication => replication.Ended))
        {
            database.CheckPages();
        }
    }

    public TraceDatabase Database { get; }

    /// <summary>How its files were read. The first two releases did not store that, and only the second wrote mobility.format.</summary>
    public Reading Reading => int.TryParse(meta.GetValueOrDefault("reading"), CultureInfo.InvariantCulture, out var number) ? (Reading)number
        : Scenario.IsGiven(MobilityFileKeys.Format) ? Reading.Of110
        : Reading.Of100;

    /// <summary>The file as the user called it.</summary>
    public string Name => Database.Origin.Source!;

    /// <summary>Of the d2demu that recorded it.</summary>
    public string Version => meta.GetValueOrDefault("version", "unknown");

    /// <summary>Says so if another version recorded it, which may simulate the same scenario differently; otherwise null.</summary>
    public string? OtherVersion => Version == Product.Version ? null : $"d2demu {Version} recorded it, and this is {Product.Version}";

    /// <summary>The name of the scenario's file, if it had one.</summary>
    public string? ScenarioName => meta.GetValueOrDefault("name");

    public TraceLevel Level => meta.GetValueOrDefault("level") == Choice.Word(TraceLevel.Full) ? TraceLevel.Full : TraceLevel.Default;

    /// <summary>Whether a user's controller picked the powers.</summary>
    public bool IsControlled => meta.ContainsKey("controlled");

    /// <summary>What that controller was called; null if there was none.</summary>
    public string? Controller => IsControlled ? meta.GetValueOrDefault("controller", "of the user's own") : null;

    /// <summary>As the run began, without what was typed. It reads the stored copies of its files.</summary>
    public Scenario Scenario { get; }

    public Timing Timing { get; }

    public Migration Migration { get; }

    public StoredInputs Inputs { get; }

    /// <summary>Those that began, in order.</summary>
    public IReadOnlyList<StoredReplication> Replications { get; }

    /// <summary>How far the furthest replication got.</summary>
    public int EndTti => Replications.Select(replication => replication.EndTti).DefaultIfEmpty().Max();

    public bool IsPartial => Whole < Scenario.Get(RunKeys.Replications);

    /// <summary>Says how much there is of a partial trace; null for a whole one.</summary>
    public Warning? PartialWarning => !IsPartial ? null
        : new("partial-trace", $"{Name} is partial: "
        + (Scenario.Get(RunKeys.Replications) is > 1 and var planned && EndTti > 0
            ? $"it holds {Whole} of {planned} replications whole, and part of {Replications.Count - Whole}."
            : $"it holds {TomlValue.Show(Timing.MsAt(EndTti))} of {TomlValue.Show(Timing.MsAt(Timing.Ttis))} ms.")
        + (Replications.FirstOrDefault(replication => replication.Failure is not null) is { } failed ? $" The run stopped: {failed.Failure}"
            : Replications.Count > 0 && Replications.All(replication => replication.Ended) ? " The run was ended early."
            : " The run was killed, ran out of disk space, or is still going."));

    private int Whole =>
        Replications.Count(replication => replication.EndTti == Timing.Ttis && replication is { Ended: true, Failure: null });

    /// <param name="path">Absolute.</param>
    /// <param name="name">For messages.</param>
    /// <exception cref="BadInputException">It is missing, damaged, foreign or newer.</exception>
    public static Trace Open(string path, string name)
    {
        var database = new TraceDatabase(path, name);
        try
        {
            return new Trace(database);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>Whether a file is an SQLite database, and so either a trace or nothing that d2demu reads.</summary>
    public static bool Claims(string path)
    {
        try
        {
            Span<byte> start = stackalloc byte[16];
            using var file =
                new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path) is { Exists: true, Length: > 0 }
                ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0)
                : Stream.Null;
            return TraceDatabase.IsSqlite(start[..file.Read(start)]);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>The events that were typed during a replication, in the order in which they fired.</summary>
    public IReadOnlyList<ScriptedEvent> TypedEvents(StoredReplication replication)
    {
        var text = string.Concat(Database.RowsOf(TraceSchema.Events, replication.Index, "time_ms, toml", "typed")
            .Where(row => row.Tti(0, Timing) < replication.EndTti)
            .Select(row => $"[[event]]\n{TomlText.Pair("at_ms", row.Number(0))}\n{row.Text(1)}\n"));
        return text.Length == 0
            ? []
            : ScenarioFile.Parse(text, new Origin($"{Name}, a typed event", Folder: StoredInputs.Folder)).Parts.Events;
    }

    /// <summary>Those of one replication; with null, those known before the run.</summary>
    public List<Warning> Warnings(int? replication)
    {
        warnings ??= Database
            .Query("SELECT coalesce(replication, -1), warning, coalesce(code, ?), coalesce(keys, '') FROM warnings", Warning.Uncoded)
            .ToLookup(row => row.Int(0, least: -1), row => new Warning(row.Text(2), row.Text(1), row.Text(3)));
        return [.. warnings[replication ?? -1]];
    }

    public void Dispose() => Database.Dispose();

    private EnbNeeds? ReadEnbNeeds() => !meta.TryGetValue("enb_gains", out var word) ? null
        : Enum.GetValues<EnbGains>().Where(gains => Choice.Word(gains) == word).ToList() is [var known]
            ? new EnbNeeds(known, meta.GetValueOrDefault("enb_fading") == "true")
            : throw Database.Damaged("a value of enb_gains cannot be right");

    private SurveyNeeds? ReadSurveyNeeds() => !meta.TryGetValue("neighbours", out var text) ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is >= 0 and <= SurveyNeeds.MostNeighbours
            ? SurveyNeeds.Of(meta.GetValueOrDefault("sensing") == "true", count)
            : throw Database.Damaged("the number of neighbours cannot be right");

    private Scenario ReadScenario()
    {
        var text = meta.GetValueOrDefault("scenario") ?? throw Database.Damaged("it holds no scenario");
        try
        {
            var scenario = ScenarioFile.Parse(text, new Origin($"{Name}, its scenario", Folder: StoredInputs.Folder));
            Contradictions.InLayout(scenario);
            SizeRules.BeforeReadingFiles(scenario, timed: true);
            return FrozenDefaults.Thaw(scenario, Version);
        }
        catch (BadInputException error)
        {
            throw Product.IsOlderThan(Version)
                ? Database.Origin.Error(
                    $"d2demu {Version} recorded this trace. Use a newer d2demu, for this one cannot read its scenario: {error.Cause}")
                : Database.Damaged($"in its scenario, {error.Cause}");
        }
    }

    private List<StoredReplication> ReadReplications()
    {
        // The ends are read first: in a trace that is still growing, their periods are then certain to be there.
        var (found, last) = (new SortedDictionary<int, StoredReplication>(), (int)Scenario.Get(RunKeys.Replications) - 1);
        foreach (var row in Database.Query("SELECT replication, end_ms, failure FROM replications"))
        {
            found[row.Int(0, 0, last)] =
                new StoredReplication(row.Int(0), row.Tti(1, Timing), Ended: true, row.IsNull(2) ? null : row.Text(2));
        }

        foreach (var row in Database.Query("SELECT replication, max(time_ms + length_ms) FROM periods GROUP BY 1"))
        {
            var end = row.Tti(1, Timing);
            found.TryAdd(row.Int(0, 0, last),
                new StoredReplication(row.Int(0), end - (end == Timing.Ttis ? 0 : end % Timing.WindowTtis), Ended: false, null));
        }

        return [.. found.Values];
    }
}
