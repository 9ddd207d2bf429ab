using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace D2DEmu.Studies;

/// <summary>What to record, and where.</summary>
/// <param name="Path">Absolute.</param>
/// <param name="Name">The file as the user called it.</param>
internal sealed record TraceRequest(string Path, string Name)
{
    public TraceLevel Level { get; init; }

    /// <summary>The links and CUEs whose every TTI is kept at the full level; null for all.</summary>
    public IReadOnlySet<string>? Links { get; init; }

    /// <summary>What to call a user's controller in a replay. It is a label, and is never run.</summary>
    public string? Controller { get; init; }

    /// <summary>Whether a file of that name may be replaced.</summary>
    public bool Force { get; init; }

    /// <summary>Gives the bytes of an input file; by default from the disk.</summary>
    public Func<string, Stream>? OpenInput { get; init; }
}

/// <summary>Records every replication of a run in one trace.</summary>
internal sealed class TraceWriter : IDisposable
{
    private readonly ConcurrentDictionary<int, TraceRecorder> recorders = [];
    private readonly ConcurrentDictionary<string, bool> sampled = [];
    private readonly InputPacker inputs;
    private readonly IDisposable? claim;

    /// <summary>Stores the scenario and its inputs. Only then does the trace take its name, and the place of an earlier one.</summary>
    /// <exception cref="BadInputException">The scenario is wrong, or another command is writing this trace.</exception>
    /// <exception cref="IOException">The trace cannot be written.</exception>
    public TraceWriter(TraceRequest request, Scenario scenario, CancellationToken cancellation = default)
    {
        (Request, Scenario, inputs) = (request, scenario, new InputPacker(request.OpenInput));
        var warnings = ScenarioRules.Check(scenario, new RunKind(IsTimed: true, IsControlled: request.Controller is not null));
        var folder = Path.GetDirectoryName(request.Path)!;
        var draft = TemporaryFiles.NewIn(folder);
        try
        {
            Directory.CreateDirectory(folder);
            claim = FileClaim.Take(request.Path, request.Name, new Origin("--trace"));

            // Held open, so that it is not taken for the leftover of a killed command.
            using (File.OpenHandle(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.ReadWrite))
            {
                Begin(draft, warnings, cancellation);
            }

            File.Move(draft, request.Path, request.Force);
            TraceAppender.RemoveJournals(request.Path);
            Queue = new TraceQueue(new TraceAppender(request.Path), request.Name);
        }
        catch (Exception error) when (error is SqliteException || WriteFailure.Is(error))
        {
            throw TraceQueue.Explain(error, request.Name);
        }
        finally
        {
            TemporaryFiles.RemoveAbandoned([draft]);
            if (Queue is null)
            {
                claim?.Dispose();
            }
        }
    }

    public TraceRequest Request { get; }

    public Scenario Scenario { get; }

    public TraceQueue Queue { get; }

    /// <summary>The requested links that no replication has had so far.</summary>
    public IEnumerable<string> LinksNotSeen => (Request.Links ?? Enumerable.Empty<string>()).Where(name => !sampled.ContainsKey(name));

    /// <summary>Adds the recording to a run's options. Call it after their controller is set, so that its decisions are kept too.</summary>
    public RunOptions Attach(RunOptions options) => options with
    {
        Observers = index => [.. options.Observers?.Invoke(index) ?? [], Observer(index)],
        Controller = options.Controller is { } make ? index => Record(index, make(index)) : null,
    };

    /// <summary>For a replication that is stepped by hand.</summary>
    public RunObserver Observer(int replication) => RecorderOf(replication);

    /// <summary>Wraps the controller of a replication that is stepped by hand.</summary>
    public IController Record(int replication, IController controller) => RecorderOf(replication).Record(controller);

    /// <summary>Whether a link's or CUE's every TTI is wanted.</summary>
    public bool Samples(string name) =>
        Request.Level == TraceLevel.Full && (Request.Links is null || (Request.Links.Contains(name) && sampled.GetOrAdd(name, true)));

    /// <summary>Stores the files that a typed event names.</summary>
    public void Keep(IEnumerable<InputFile> files)
    {
        try
        {
            inputs.Pack(files, Queue.Commit);
        }
        catch (Exception error) when (WriteFailure.Is(error))
        {
            Queue.Fail(error);
        }
    }

    public void Forget(int replication) => recorders.TryRemove(replication, out _);

    public void Dispose()
    {
        Queue.Dispose();
        claim?.Dispose();
    }

    private TraceRecorder RecorderOf(int replication) => recorders.GetOrAdd(replication, index => new TraceRecorder(this, index));

    private void Begin(string draft, IEnumerable<Warning> warnings, CancellationToken cancellation)
    {
        using var appender = new TraceAppender(draft);
        appender.Execute("PRAGMA journal_mode = MEMORY; BEGIN;"
            + $"PRAGMA application_id = {TraceSchema.ApplicationId}; PRAGMA user_version = {TraceSchema.Format};"
            + string.Concat(TraceSchema.Tables.Select(table => $"CREATE TABLE {table.Name} ({table.Definition});"))
            + string.Concat(TraceSchema.Views.Select(view => $"CREATE VIEW {view.Name} AS\n{view.Query};")));
        var batch = new RowBatch();
        batch[TraceSchema.Meta]
            .Add("format").Add($"{TraceSchema.Format}")
            .Add("version").Add(Product.Version)
            .Add("reading").Add($"{(int)((Scenario.Parts.Inputs as InputFiles)?.Reading ?? Reading.Latest)}")
            .Add("name").Add(Path.GetFileName(Scenario.Parts.Name))
            .Add("level").Add(Choice.Word(Request.Level))
            .Add("controller").Add(Request.Controller)
            .Add("scenario").Add(ScenarioWriter.Write(Scenario));
        if (Scenario.Parts.OwnEnb is { } needs)
        {
            batch[TraceSchema.Meta].Add("enb_gains").Add(Choice.Word(needs.Gains)).Add("enb_fading").Add(needs.Fading ? "true" : "false");
        }

        if (Scenario.Parts.Survey is { } survey)
        {
            batch[TraceSchema.Meta].Add("sensing").Add(survey.Sensing ? "true" : "false").Add("neighbours").Add($"{survey.Neighbours}");
        }

        if (Scenario.Parts.Datagrams is { } datagrams)
        {
            batch[TraceSchema.Meta].Add(StoredDatagrams.MetaKey).Add(StoredDatagrams.Describe(datagrams));
        }

        for (var number = 0; number < TraceSchema.LongestSeries; number++)
        {
            batch[TraceSchema.Numbers].Add(number);
        }

        foreach (var warning in warnings)
        {
            batch[TraceSchema.Warnings].Add(double.NaN).Add(warning.Text).Add(warning.Code).Add(warning.KeyList);
        }

        Write(batch);
        inputs.Pack(InputFiles.NamedBy(Scenario), Write);
        appender.Execute("PRAGMA journal_mode = WAL");

        void Write(RowBatch rows)
        {
            cancellation.ThrowIfCancellationRequested();
            appender.Add(rows.Take());
            appender.Commit();
        }
    }
}
