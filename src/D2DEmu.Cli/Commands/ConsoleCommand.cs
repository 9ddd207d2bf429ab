using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>d2demu console</c>.</summary>
internal sealed class ConsoleCommand : Subcommand
{
    private readonly BridgeOptions bridging = new();
    private readonly TraceOptions tracing = new();
    private readonly ControllerOptions control = new();

    private readonly Option<string> speed = new("--speed")
    {
        Description = "Simulated time per wall time, or max. Default: 1; from a pipe without a bridge, max.",
        HelpName = "X",
    };

    public ConsoleCommand()
        : base("console", "Runs a scenario under live control, or plays a trace. Reads commands from a terminal or a pipe.",
            "d2demu console dense.toml",
            "printf 'until 500\\nset power.scheme=sddpc\\nuntil 1000\\nstats\\n' | d2demu console dense.toml",
            "d2demu console walking-apart.toml --bridge walkers=5001,5002")
    {
        Shared.Scenario.Description = "A scenario file, or a trace to play.";
        Add(Shared.Scenario);
        AddAll([speed, .. bridging.All, Shared.Log, .. Shared.ForResults, Shared.NoReport, Shared.NoFastPath, .. control.All, .. tracing.All]);
    }

    public override int Execute(Invocation call)
    {
        using var log = call.Get(Shared.Log) is { } logName ? new LogFile(call, logName) : null;
        var options = new RunOptions { Threads = call.Threads };
        using var playback = Playback.Open(call.Get(Shared.Scenario)!, call);
        if (playback is not null
            && (call.Get(Shared.Set) is [_, ..] || control.AreGiven(call) || tracing.Read(call, playback.Recorded.Scenario) is not null))
        {
            throw new Origin(call.Get(Shared.Scenario))
                .Error("a trace plays as it was recorded, so --set, --trace and controllers do not apply.");
        }

        var scenario = FirstReplication(playback is null ? call.LoadScenario() : call.ChoosePath(playback.Recorded.Scenario), call.Log);
        control.Check(call, scenario, timed: true, live: true, isPlayedBack: playback?.Controller is not null);
        List<string> inUse = [.. NewFile.InputsOf(scenario, call)];
        inUse.AddRange(log is null ? [] : [log.Check(inUse)]);
        var request = tracing.Read(call, scenario, inUse);
        inUse.AddRange(request is null ? [] : [request.Path]);
        using var bridges = bridging.Open(call, scenario, isRecording: playback is not null);
        scenario = bridges.Feed(scenario);
        if (bridges.Links.Count > 0 && request is null)
        {
            call.Log.Inform("Datagrams become packets and change the run. Only a trace keeps them: add --trace to repeat it later.");
        }

        var pace = call.Get(speed) is { } text ? Speed.Parse(text, new Origin($"--speed {text}"))
            : call.Terminal.IsInteractive || bridges.Count > 0 ? 1 : null;

        using var folder = call.OpenFolder(scenario);
        using var own = control.Open(call, scenario);
        scenario = ControllerOptions.Adopt(call, own, scenario, timed: true, live: true);
        options = own?.Attach(options) ?? options;
        using var trace = TraceOptions.Begin(call, request, scenario, folder);
        log?.Open();
        options = playback?.Options(call.Report) ?? call.Report.Watch(scenario, trace?.Attach(options) ?? options);
        using var live = new LiveRun(scenario, options, bridges, call.Log) { Playback = playback };
        live.Pacer.Speed = pace;
        var results = new ConsoleSession(live, call, inUse).Run();
        TraceOptions.WarnOfLinksNotSeen(call, trace);
        var summary = Summary.Of(results, call.Elapsed) with
        {
            Controller = playback?.Controller,
            Extra = json => LiveSummary.Write(live, json),
        };
        var exitCode = call.Finish(folder, live.AsRun(), results, summary);
        if (!call.Json && QueryVerbs.Text(LiveSummary.Pace(live)) is { Length: > 0 } lagAndBridges)
        {
            call.Out.Write($"\n{lagAndBridges}");
        }

        return exitCode;
    }

    private static Scenario FirstReplication(Scenario scenario, Log log)
    {
        if (scenario.Get(RunKeys.Replications) is > 1 and var count)
        {
            log.Inform($"The console runs the first of the scenario's {count} replications.");
            return scenario.With(RunKeys.Replications.Key, 1L);
        }

        return scenario;
    }
}
