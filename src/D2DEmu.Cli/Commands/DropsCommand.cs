namespace D2DEmu.Cli;

/// <summary><c>d2demu drops</c>.</summary>
internal sealed class DropsCommand : Subcommand
{
    private readonly ControllerOptions control = new();

    public DropsCommand()
        : base("drops", "Takes Monte Carlo snapshots of a scenario, without time or signaling.",
            "d2demu drops dense.toml --set power.scheme=edppc --set run.drops=5000")
    {
        Add(Shared.Scenario);
        AddAll([.. Shared.ForResults, Shared.NoReport, Shared.NoFastPath, .. control.All]);
    }

    public override int Execute(Invocation call)
    {
        var options = new RunOptions { Threads = call.Threads };
        var scenario = call.LoadScenario();
        control.Check(call, scenario, timed: false);
        using var folder = call.OpenFolder(scenario);
        using var own = control.Open(call, scenario, isTimed: false);
        scenario = ControllerOptions.Adopt(call, own, scenario, timed: false);
        options = own?.Attach(options) ?? options;
        call.Report.Prepare();
        var results = call.Emulate(Emulator.Drops, "Dropping", scenario, options);
        return call.Finish(folder, scenario, results);
    }
}
