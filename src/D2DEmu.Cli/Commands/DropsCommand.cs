using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>d2demu drops</c>.</summary>
internal sealed class DropsCommand : Subcommand
{
    private readonly ControllerOptions control = new();

    private readonly Option<string> snapshots = new("--snapshots")
    {
        Description = "Also writes every drop's gains, positions, powers and SINRs, as NumPy arrays.",
        HelpName = "FILE.npz",
    };

    public DropsCommand()
        : base("drops", "Takes Monte Carlo snapshots of a scenario, without time or signaling.",
            "d2demu drops dense.toml --set power.scheme=edppc --set run.drops=5000")
    {
        Add(Shared.Scenario);
        AddAll([.. Shared.ForResults, Shared.NoReport, Shared.NoFastPath, snapshots, .. control.All]);
    }

    public override int Execute(Invocation call)
    {
        var options = new RunOptions { Threads = call.Threads };
        var scenario = call.LoadScenario();
        control.Check(call, scenario, timed: false);
        var path = call.Get(snapshots) is { } name ? PathOfSnapshots(call, name, scenario) : null;
        var set = path is null ? null : new SnapshotSet(scenario);
        options = set is null ? options : options with { Dropped = set.Take };
        using var folder = call.OpenFolder(scenario);
        using var own = control.Open(call, scenario, isTimed: false);
        scenario = ControllerOptions.Adopt(call, own, scenario, timed: false);
        options = own?.Attach(options) ?? options;
        call.Report.Prepare();
        var results = call.Emulate(Emulator.Drops, "Dropping", scenario, options);
        if (set is not null && results.IsPartial)
        {
            call.Log.Inform($"{call.Get(snapshots)} is not written, since some drops are missing.");
        }
        else if (set is not null)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var file = AtomicFile.StageBytes(path!, set.WriteTo);
            file.Commit();
        }

        return call.Finish(folder, scenario, results);
    }

    // The ending also keeps the file apart from those of the output folder.
    private string PathOfSnapshots(Invocation call, string name, Scenario scenario) =>
        name.EndsWith(".npz", StringComparison.OrdinalIgnoreCase)
            ? TraceOptions.Target(call, snapshots.Name, name, NewFile.InputsOf(scenario, call))
            : throw new Origin(snapshots.Name).Error($"give a name that ends in .npz, not {TomlValue.Show(name)}.");
}
