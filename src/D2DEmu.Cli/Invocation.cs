using System.CommandLine;
using System.Diagnostics;
using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>One use of a command: what was typed, where its output goes, and the steps that commands share.</summary>
internal sealed class Invocation(ParseResult parsed, SharedOptions shared, Terminal terminal, CancellationToken cancellation)
{
    private readonly Stopwatch watch = Stopwatch.StartNew();

    public Terminal Terminal => terminal;

    public TextWriter Out => terminal.Out;

    /// <summary>Set by Ctrl-C, SIGTERM and SIGHUP.</summary>
    public CancellationToken Cancellation => cancellation;

    public Log Log { get; } =
        new(terminal.Error, parsed.GetValue(shared.Quiet), parsed.GetValue(shared.Verbose)) { TakeWarning = terminal.TakeWarning };

    public Reporting Report => field ??= new Reporting(isWanted: !Get(shared.NoReport), Log);

    /// <summary>Names the user's own power control in the summary, if one takes the place of the scheme's.</summary>
    public string? Controller { get; set; }

    public TimeSpan Elapsed => watch.Elapsed;

    public bool Force => Get(shared.Force);

    public bool Json => Get(shared.Json);

    /// <summary>A Python policy may have a memory, so it gets one replication after another.</summary>
    public int Threads => terminal.Policies is not null ? 1 : Get(shared.Threads) switch
    {
        null => Environment.ProcessorCount,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is >= 1 and <= SharedOptions.MaxThreads =>
            count,
        var text => throw new Origin($"--threads {text}").Error($"give a whole number from 1 to {SharedOptions.MaxThreads}."),
    };

    public RunOptions RunOptions => new() { Threads = Threads, FastPath = !Get(shared.NoFastPath) };

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>Reads the scenario file, by default the SCENARIO argument, and applies <c>--set</c>.</summary>
    public Scenario LoadScenario(string? name = null)
    {
        name ??= Get(shared.Scenario)!;
        RefuseAsScenario(name);
        var scenario = Scenario.Default;
        IReadOnlyList<Assignment> overrides = [];
        Mistakes.Gather(
            () => scenario = ScenarioFile.Load(name, terminal.Folder),
            () => overrides = Overrides(Path.GetDirectoryName(terminal.PathOf(name))));
        Log.Detail($"Read {name}.");
        return ChoosePath(scenario.With(overrides));
    }

    /// <summary>Applies <c>--no-fast-path</c>. Without it, says so if an edit to the source has turned the fast path off.</summary>
    public Scenario ChoosePath(Scenario scenario)
    {
        if (FastPathGuard.Note is { } note && !Get(shared.NoFastPath) && parsed.CommandResult.Command.Options.Contains(shared.NoFastPath))
        {
            Log.Inform($"note: {note}");
        }

        return Get(shared.NoFastPath) ? scenario.WithoutFastPath() : scenario;
    }

    /// <summary>The <c>--set</c> options, in the order given.</summary>
    public IReadOnlyList<Assignment> Overrides(string? scenarioFolder = null) =>
        Mistakes.ReadEach(Get(shared.Set) ?? [], text => Files.Overrides.Parse(text, terminal.Folder, scenarioFolder));

    /// <summary>Refuses a scenario that cannot run, and shows the warnings of one that can.</summary>
    public IReadOnlyList<Warning> Check(Scenario scenario, bool timed, bool controlled = false, bool live = false)
    {
        var warnings = ScenarioRules.Check(scenario, new RunKind(timed, controlled, live));
        Log.Warn(warnings);
        Log.Detail("Checked the scenario and its files.");
        return warnings;
    }

    /// <summary>Claims the folder for a scenario's results. Call it once all input has been checked.</summary>
    public OutputFolder OpenFolder(Scenario scenario, params IEnumerable<string> moreInputs)
    {
        var inputs = InputFiles.NamedBy(scenario).Select(file => file.Path).Concat(moreInputs);
        if (scenario.Parts.Name is { } name && terminal.PathOf(name) is var path && !WouldBeWrittenAsItIs(path, scenario))
        {
            inputs = inputs.Append(path);
        }

        return OpenFolder(Path.GetFileNameWithoutExtension(scenario.Parts.Name) ?? "scenario", inputs);
    }

    /// <summary>Claims <c>--out</c>, or else a new folder whose name starts with the label.</summary>
    public OutputFolder OpenFolder(string label, IEnumerable<string> inputs, IEnumerable<string>? moreNames = null)
    {
        var folder = Get(shared.Out) is { } name
            ? OutputFolder.Named(name, terminal.Folder, Force, inputs, moreNames)
            : OutputFolder.New(label, terminal.Folder);
        Log.Detail($"Results go to {folder.Path}.");
        return folder;
    }

    /// <summary>Null unless somebody is watching.</summary>
    public ProgressBar? ShowProgress(string label) =>
        terminal.ShowsProgress && !Get(shared.Quiet) ? new ProgressBar(terminal.Error, label) : null;

    public Results Emulate(Func<Scenario, RunOptions, CancellationToken, Results> run, string label, Scenario scenario, RunOptions options)
    {
        using var progress = ShowProgress(label);
        return run(scenario, options with { Progress = progress }, cancellation);
    }

    /// <summary>Writes the output folder, prints the summary, and gives the exit code.</summary>
    public int Finish(OutputFolder folder, Scenario scenario, Results results, Summary? summary = null)
    {
        summary ??= Summary.Of(results, Elapsed);
        summary = summary with { Controller = summary.Controller ?? Controller, Warnings = [.. summary.Warnings, .. Gaps(scenario, results)] };
        Log.Warn(summary.Warnings);
        Report.AddTo(folder, scenario, results, summary);
        ResultFiles.Add(folder, scenario, results, summary);
        folder.Commit();
        Log.Detail("Wrote the results.");
        if (Json)
        {
            Out.Write(summary.ToJson());
        }
        else
        {
            Out.Write($"{Terminal.Harmless(ScenarioDescription.Title(scenario, results, summary.Controller))}\n\n");
            SummaryTable.Write(Out, results);
            new TextTable("ll").Row().Row("Digest", results.Digest).Row("Results", folder.Name).WriteTo(Out);
        }

        if (results.Failure is { } failure)
        {
            Log.Error($"The run stopped early, so the results are partial: {failure}");
            return cancellation.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Failed;
        }

        var interrupted = results.IsPartial && cancellation.IsCancellationRequested;
        if (interrupted)
        {
            Log.Warn(new Warning("interrupted", "interrupted. The results are partial: they cover what was measured until then."));
        }

        return interrupted ? ExitCode.Interrupted : ExitCode.Done;
    }

    private void RefuseAsScenario(string name)
    {
        if (TraceCheck.Claims(this, name))
        {
            var file = JobScript.Quote(name);
            throw new Origin(name).Error($"this is a trace or another SQLite database, not a scenario. `d2demu replay {file}` shows a "
                + $"trace's results, and `d2demu replay {file} --set KEY=VALUE` runs it again with a change.");
        }

        if (name is "/dev/stdin" or "/dev/fd/0" && Posix.WasClosed(Posix.StandardInput))
        {
            throw new Origin(name).Error("standard input is closed.");
        }
    }

    /// <summary>Why a summary has no figures, where the scenario does not make that plain.</summary>
    private static Warning[] Gaps(Scenario scenario, Results results) => results switch
    {
        { IsPartial: true, Samples: 0, Series.Count: > 0 } =>
            [new("within-warmup", "The run stopped within its warm-up, which the summary leaves out.")],
        _ when results.Metrics[Metrics.Links.Name].Mean != 0 || !scenario.IsGiven(MobilityFileKeys.File) => [],
        { Basis: IntervalBasis.Drops } => [new("no-links",
            "No link is in the cell at mobility.start_s, the only instant of a file that drops see.", MobilityFileKeys.StartS)],
        _ => [new("no-links", "No link was ever in the cell. Check mobility.origin, mobility.start_s and links.max_range_m.",
            MobilityFileKeys.Origin, MobilityFileKeys.StartS, LinkKeys.MaxRangeM)],
    };

    // Running an output folder's own scenario.toml into that folder again loses nothing.
    private static bool WouldBeWrittenAsItIs(string path, Scenario scenario) =>
        Path.GetFileName(path) == ResultFiles.Scenario && File.Exists(path) && File.ReadAllText(path) == ScenarioWriter.Write(scenario);
}
