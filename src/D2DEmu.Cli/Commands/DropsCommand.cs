namespace D2DEmu.Cli;

/// <summary><c>d2demu drops</c>.</summary>
internal sealed class DropsCommand : Subcommand
{
    public DropsCommand()
        : base("drops", "Takes Monte Carlo snapshots of a scenario, without time or signaling.",
            "d2demu drops dense.toml --set power.scheme=edppc --set run.drops=5000")
    {
        Add(Shared.Scenario);
        AddAll([.. Shared.ForResults, Shared.NoReport]);
    }

    public override int Execute(Invocation call)
    {
        var options = new RunOptions { Threads = call.Threads };
        var scenario = call.LoadScenario();
        call.Check(scenario, timed: false);
        using var folder = call.OpenFolder(scenario);
        call.Report.Prepare();
        Results results;
        using (var progress = call.ShowProgress("Dropping"))
        {
            results = Emulator.Drops(scenario, options with { Progress = progress }, call.Cancellation);
        }

        return call.Finish(folder, scenario, results);
    }
}
