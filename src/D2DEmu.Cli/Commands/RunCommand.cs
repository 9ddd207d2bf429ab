namespace D2DEmu.Cli;

/// <summary><c>d2demu run</c>.</summary>
internal sealed class RunCommand : Subcommand
{
    private readonly TraceOptions tracing = new();
    private readonly ControllerOptions control = new();

    public RunCommand()
        : base("run", "Runs a scenario TTI by TTI, with signaling and movement.",
            "d2demu run dense.toml",
            "d2demu run dense.toml --set power.scheme=sddpc --set signaling.sidelink.delay_ms=20 --out slow")
    {
        Add(Shared.Scenario);
        AddAll([.. Shared.ForResults, Shared.NoReport, Shared.NoFastPath, Shared.Log, .. control.All, .. tracing.All]);
    }

    public override int Execute(Invocation call)
    {
        call.Report.Prepare();
        using var log = call.Get(Shared.Log) is { } logName ? new LogFile(call, logName) : null;
        var options = new RunOptions { Threads = call.Threads };
        var scenario = call.LoadScenario();
        control.Check(call, scenario, timed: true);
        var request = tracing.Read(call, scenario, log is null ? [] : [log.Check(NewFile.InputsOf(scenario, call))]);
        TraceOptions.RefuseUnknownLinks(request, scenario);
        using var folder = call.OpenFolder(scenario);
        using var own = control.Open(call, scenario);
        scenario = ControllerOptions.Adopt(call, own, scenario, timed: true);
        options = own?.Attach(options) ?? options;
        using var trace = TraceOptions.Begin(call, request, scenario, folder);
        options = log?.Open().Watch(options) ?? options;

        // After the controller is set, so that its decisions are recorded.
        options = trace?.Attach(options) ?? options;
        options = call.Report.Watch(scenario, options);
        var results = call.Emulate(Emulator.Run, "Running", scenario, options);
        TraceOptions.WarnOfLinksNotSeen(call, trace);
        return call.Finish(folder, scenario, results);
    }
}
