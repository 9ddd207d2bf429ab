using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>d2demu replay</c>.</summary>
internal sealed class ReplayCommand : Subcommand
{
    private readonly Argument<string> file = new("TRACE") { Description = "A file that --trace wrote." };
    private readonly Option<bool> verify =
        SharedOptions.Flag("--verify", "Simulates the run again, and names the first window that differs.");
    private readonly TimeRangeOptions range = new();
    private readonly TraceOptions tracing = new();

    public ReplayCommand()
        : base("replay", "Gives the results of a recorded run, as it was or with keys changed.",
            "d2demu replay dense.sqlite --from-ms 500 --to-ms 1500",
            "d2demu replay dense.sqlite --verify",
            "d2demu replay dense.sqlite --set signaling.sidelink.delay_ms=20")
    {
        Add(file);
        AddAll([verify, .. range.All, .. Shared.ForResults, Shared.NoReport, Shared.NoFastPath, .. tracing.All]);
    }

    public override int Execute(Invocation call)
    {
        var options = call.RunOptions;
        var changes = call.Overrides();
        if (changes.Count > 0 && (call.Get(verify) || range.AreGiven(call)))
        {
            throw new Origin("--set").Error("this makes a new run, and does not go with --verify, --from-ms or --to-ms. "
                + "Record the new run with --trace, and replay that.");
        }

        using var trace = TraceCheck.OpenToReplay(call, call.Get(file)!);
        return changes.Count > 0 ? Vary(call, trace, new Variation(trace, changes), options) : Rebuild(call, trace, options);
    }

    private static OutputFolder OpenFolder(Invocation call, Trace trace, params IEnumerable<string> moreInputs) =>
        call.OpenFolder($"{Path.GetFileNameWithoutExtension(trace.Name)}-replay", [call.Terminal.PathOf(trace.Name), .. moreInputs]);

    private int Rebuild(Invocation call, Trace trace, RunOptions options)
    {
        var (scenario, span) = (RecordedRun.Of(trace).Scenario, range.Read(call, trace));
        if (tracing.Read(call, scenario) is not null)
        {
            throw new Origin("--trace").Error("only a replay with --set makes a new run to record.");
        }

        var results = Replay.Of(trace, span, call.Cancellation);
        using var folder = OpenFolder(call, trace);
        if (call.Report.NewTimeline(scenario) is { } timeline)
        {
            new StoredTimeline(trace, timeline).Fill(span.FromTti, span.ToTti, call.Cancellation);
        }

        Verification? verification = null;
        if (call.Get(verify))
        {
            using var progress = call.ShowProgress("Verifying");
            verification = Verification.Of(trace, options with { Progress = progress }, call.Cancellation);
        }

        var exitCode = call.Finish(folder, scenario, results, Replay.Summarise(Summary.Of(results, call.Elapsed), trace, span, verification));
        if (!call.Json && range.AreGiven(call))
        {
            call.Out.Write($"\nThese results cover {TomlValue.Show(span.SpanIn(trace).FromMs)} to {TomlValue.Show(span.SpanIn(trace).ToMs)} ms.\n");
        }

        if (verification?.FirstDifference is null)
        {
            call.Out.Write(call.Json || verification is null ? "" : $"\n{verification.Verdict}\n");
            return exitCode;
        }

        call.Out.Flush();
        call.Log.Error(verification.Verdict);
        return ExitCode.Failed;
    }

    private int Vary(Invocation call, Trace trace, Variation variation, RunOptions options)
    {
        var (scenario, recorded) = (call.ChoosePath(variation.Scenario), Replay.Of(trace, cancellation: call.Cancellation));
        call.Check(scenario, timed: true);
        call.Log.Warn(variation.Warnings);
        var request = tracing.Read(call, scenario) is { } asked ? asked with { OpenInput = variation.OpenInput } : null;
        TraceOptions.RefuseUnknownLinks(request, scenario);
        using var folder = OpenFolder(call, trace, variation.TypedPaths);
        using var writer = TraceOptions.Begin(call, request, scenario, folder);
        options = call.Report.Watch(scenario, variation.Limit(writer?.Attach(options) ?? options));
        var results = call.Emulate(Emulator.Run, "Running", scenario, options);
        TraceOptions.WarnOfLinksNotSeen(call, writer);
        var changes = new ResultChanges(recorded, results);
        var exitCode = call.Finish(folder, scenario, results, variation.Summarise(changes, call.Elapsed));
        if (!call.Json)
        {
            call.Out.Write('\n');
            Comparison.Write(call.Out, changes, "recorded", "new", all: false);
        }

        return exitCode;
    }
}
