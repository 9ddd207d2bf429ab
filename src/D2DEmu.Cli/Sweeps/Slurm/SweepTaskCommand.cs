using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary>What a task of a sweep's job array runs. It is left out of the help, being for <see cref="JobScript"/> alone.</summary>
internal sealed class SweepTaskCommand : Subcommand
{
    public const string Word = "sweep-task";

    private readonly Argument<string> folder = new("STORE");
    private readonly Argument<string> batchName = new("BATCH");
    private readonly Argument<int> task = new("TASK");
    private readonly ControllerOptions control = new();

    public SweepTaskCommand()
        : base(Word, "Does one task of a sweep on a cluster.")
    {
        Hidden = true;
        Add(folder);
        Add(batchName);
        Add(task);
        AddAll([Shared.NoFastPath, .. control.All]);
    }

    public override int Execute(Invocation call)
    {
        var origin = new Origin(call.Get(folder));
        if (SweepStore.Find(call.Terminal.PathOf(call.Get(folder)!)) is not { } store
            || StoredJson.Read<SlurmBatch>(store.PathOf(SlurmBatch.NameOf(call.Get(batchName)!, "json"))) is not { Tasks: > 0 } batch)
        {
            throw origin.Error("the sweep is not here: it was discarded, or this node does not share its folder.");
        }

        var own = control.Read(call, isTimed: !store.Plan.Drops);
        var (exitCode, hashes) = (ExitCode.Done, new Dictionary<string, string>());
        string HashOf(string path) => hashes.TryGetValue(path, out var hash) ? hash : hashes[path] = SweepPlan.HashOfFile(path);

        foreach (var pieces in batch.PiecesOf(call.Get(task)).Where(piece => !store.Has(piece)).GroupBy(piece => piece.Point))
        {
            var scenario = call.ChoosePath(ScenarioFile.Load(store.PathOf(store.NameOf(pieces.Key, SlurmBatch.ScenarioName))));
            var algorithm = store.Plan.IsControlled(pieces.Key) && own is not null ? own with { Needs = store.Plan.Needs } : null;
            scenario = scenario.WithOwnEnb(algorithm?.Needs);
            var change = SweepPlan.Fingerprint(scenario, algorithm, store.Plan.Drops, HashOf) == store.Plan.Points[pieces.Key] ? null
                : $"d2demu{(algorithm is null ? "" : ", your algorithm")} or an input file has changed since the sweep began, "
                    + "or the node sees another file.";
            foreach (var piece in pieces)
            {
                if ((change ?? store.Do(piece, scenario, algorithm, null, call.Cancellation)) is { } failure)
                {
                    store.Write(store.NameOf(piece, SlurmBatch.Failed), failure);
                    call.Log.Error($"Point {piece.Point} failed: {failure}");
                    exitCode = ExitCode.Failed;
                    break;
                }
            }
        }

        return exitCode;
    }
}
