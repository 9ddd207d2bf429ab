using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>d2demu sweep</c>.</summary>
internal sealed class SweepCommand : Subcommand
{
    private const int FailuresShown = 10;

    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "A key with its values, or with FROM:TO:STEP. Repeat it for every combination of several keys.",
        HelpName = "KEY=A,B,C",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> drops = SharedOptions.Flag("--drops", "Takes drops at each point, in place of timed runs.");

    private readonly Option<string> metric = new("--metric")
    {
        Description = "The metric to show first, and for --precision. Default: d2d_coverage, or goodput_bps with packets.",
        HelpName = "NAME",
    };

    private readonly Option<string> against = new("--against")
    {
        Description = "Compares each point with the first value of this varied key, other keys being equal. Default: with the first point.",
        HelpName = "KEY",
    };

    private readonly Option<bool> rank =
        SharedOptions.Flag("--rank", "Lists the varied schemes by that metric, with their cellular coverage and signaling load.");

    private readonly Option<string> precision = new("--precision")
    {
        Description = "Adds replications or drops until the metric's 95% interval is within ± this at every point: 0.01, or 2%.",
        HelpName = "HALF-WIDTH",
    };

    private readonly Option<string> cap = new("--cap")
    {
        Description =
            $"The most that --precision goes to. Default: {Precision.DefaultReplications} replications or {Precision.DefaultDrops} drops.",
        HelpName = "N",
    };

    private readonly SlurmOptions cluster = new();
    private readonly ControllerOptions control = new();

    public SweepCommand()
        : base("sweep", "Runs every combination of some values, and compares each with the first. Run again, it resumes.",
            "d2demu sweep dense.toml --vary signaling.sidelink.delay_ms=0:20:4 --set power.scheme=sddpc --out delay",
            "d2demu sweep dense.toml --drops --vary power.scheme=dppc,edppc --vary power.target_db=-6,0,6 --precision 0.005",
            "d2demu sweep dense.toml --vary power.scheme=controller,dppc,wmmse --controller \"python3 mine.py\"",
            "d2demu sweep dense.toml --vary power.mu=1e-4,1e-3 --set run.replications=100 --on slurm --time 30 --out mu")
    {
        Add(Shared.Scenario);
        AddAll([vary, drops, metric, against, rank, precision, cap, .. control.All, .. cluster.All, .. Shared.ForResults]);
        AddAll([Shared.NoReport, Shared.NoFastPath]);
    }

    public override int Execute(Invocation call)
    {
        var (threads, request) = (call.Threads, cluster.Read(call));
        if (request is not null && call.Terminal.Policies is not null)
        {
            throw new Origin("--on slurm").Error("a policy lives in this Python, which Slurm's tasks cannot call. Use --controller.");
        }

        var sweep = Read(call);
        var chosen = MetricOf(call.Get(metric), sweep);
        var goal = call.Get(precision) is { } text ? Precision.Parse(text, call.Get(cap), chosen, sweep)
            : call.Get(cap) is { } most ? throw new Origin($"--cap {most}").Error("this limits --precision, which is not given.")
            : null;
        if (call.Get(rank))
        {
            Ranking.PlaceOfSchemes(sweep);
        }

        var warnings = sweep.Check(call.Cancellation);
        if (request is not null && !SlurmClient.IsInstalled)
        {
            throw new IOException("--on slurm needs sbatch, which is not on the PATH. Run this on a login node, or leave --on out.");
        }

        // A command that cannot be started is bad input, and must be found before anything is stored or discarded.
        if (sweep.Points.FirstOrDefault(point => point.Algorithm is not null) is { } controlled)
        {
            using var own = control.Open(call, controlled.Scenario, !sweep.OfDrops)!;
            if (own.Needs != sweep.Algorithm!.Needs)
            {
                sweep = new Sweep(sweep.Scenario, sweep.Axes, sweep.OfDrops, sweep.Algorithm with { Needs = own.Needs });
                warnings = sweep.Check(call.Cancellation);
            }
        }

        var plan = SweepPlan.Of(sweep);
        call.Log.Warn(warnings);
        call.Log.Detail("Checked every point and its files.");

        string[] inputs = [call.Terminal.PathOf(call.Get(Shared.Scenario)!), .. plan.Inputs.Keys];
        using var folder = OpenFolder(call, inputs);
        var earlierJobs = SlurmCluster.JobNameIn(folder.PathOf(SweepStore.Name));
        if (!call.Force)
        {
            SweepMigration.Run(folder, sweep, plan).ForEach(call.Log.Inform);
        }

        var earlier = call.Force ? null : SweepStore.Find(folder.PathOf(SweepStore.Name))?.Plan;
        var store = SweepStore.Open(folder, plan, call.Force, inputs);
        if (earlier is not null && !earlier.Points.SequenceEqual(plan.Points))
        {
            call.Log.Inform($"{plan.ChangedSince(earlier) ?? "A file of your algorithm"} has changed, so its points are done again.");
        }

        if (earlierJobs is not null && (call.Force || request is null))
        {
            call.Log.Inform($"If Slurm still has jobs from this folder, `scancel --name={earlierJobs}` cancels them.");
        }

        IWorkplace workplace = request is null
            ? new LocalThreads(sweep, store, threads, call.Cancellation)
            : new SlurmCluster(call, sweep, store, request, [.. control.Words(call), .. call.Get(Shared.NoFastPath) ? [Shared.NoFastPath.Name] : (string[])[]]);
        var rounds = new SweepRounds(sweep, store, workplace, call.Cancellation)
        {
            Inform = call.Log.Inform,
            ShowProgress = () => call.ShowProgress("Sweeping"),
        };
        var results = rounds.Run(chosen, goal);
        results = call.Get(rank) ? results with { Ranking = new Ranking(results, chosen) } : results;
        return Finish(call, folder, results with { Warnings = [.. warnings, .. results.Warnings] }, chosen);
    }

    private static Metric MetricOf(string? name, Sweep sweep) => name is null ? sweep.Leading.Append(Metrics.D2DCoverage).First()
        : sweep.Reported.FirstOrDefault(known => known.Name == name) ?? throw new Origin($"--metric {name}").Error(
            $"{(sweep.OfDrops ? "drops have" : "a run has")} no such metric."
                + Spelling.Hint(name, sweep.Reported.Select(known => known.Name))
                + (sweep.OfDrops && Metrics.Timed.Any(timed => timed.Name == name) ? " Timed runs have it: leave --drops out." : "")
                + (PacketMetrics.All.Any(known => known.Name == name) ? " Timed runs have it once packets.traffic is set." : "")
                + (!sweep.OfDrops && Metrics.Drops.Any(dropped => dropped.Name == name) ? " Drops have it: add --drops." : "")
                + $" Choose from {string.Join(", ", sweep.Reported.Select(known => known.Name))}.");

    private Sweep Read(Invocation call)
    {
        if (call.Get(vary) is not { Length: > 0 } varied)
        {
            throw new Origin("d2demu sweep").Error("say what to vary, such as --vary signaling.sidelink.delay_ms=0,4,10.");
        }

        var scenario = call.LoadScenario();
        var scenarioFolder = Path.GetDirectoryName(call.Terminal.PathOf(call.Get(Shared.Scenario)!));
        var own = control.Read(call, isTimed: !call.Get(drops));
        var axes = Mistakes.ReadEach(varied, text => SweepAxis.Parse(text, call.Terminal.Folder, scenarioFolder, own));

        // The scenario's own scheme still sets where the links of the user's algorithm go cellular.
        call.Log.Warn(call.Overrides(scenarioFolder)
            .Where(set => axes.Any(axis => axis.Setting == set.Setting && !axis.Values.Any(value => value.IsController)))
            .Select(set => new Warning("idle-option", $"{set.Origin} has no effect, since that key is varied.", set.Setting)));
        return new Sweep(scenario, axes, call.Get(drops), own)
        {
            Against = call.Get(against) is not { } key ? null
                : axes.FirstOrDefault(axis => axis.Key == key.Trim()) ?? throw new Origin($"--against {key}").Error(
                    $"name one of the varied keys, without a value: {string.Join(", ", axes.Select(axis => axis.Key))}."),
        };
    }

    // A sweep that resumes replaces its own results without being forced.
    private OutputFolder OpenFolder(Invocation call, string[] inputs) => call.Get(Shared.Out) is { } name
        ? OutputFolder.Named(name, call.Terminal.Folder, call.Force || SweepStore.Resumes(Path.Combine(call.Terminal.Folder, name)),
            inputs, SweepReport.FigureFiles)
        : OutputFolder.New(Path.GetFileNameWithoutExtension(inputs[0]) + "-sweep", call.Terminal.Folder);

    private int Finish(Invocation call, OutputFolder folder, SweepResults results, Metric chosen)
    {
        var summary = SweepFiles.SummaryOf(results, call.Elapsed);
        call.Log.Warn(results.Warnings);
        SweepFiles.Add(folder, results, chosen, summary, withReport: !call.Get(Shared.NoReport));
        folder.Commit();
        if (call.Json)
        {
            call.Out.Write(summary.ToJson());
        }
        else
        {
            SweepTable.Write(call.Out, results, chosen);
            new TextTable("ll").Row().Row("Results", folder.Name).WriteTo(call.Out);
        }

        call.Out.Flush();
        foreach (var row in results.Rows.Where(row => row.Failure is not null).Take(FailuresShown))
        {
            call.Log.Error($"The point {row.Point} failed: {row.Failure}");
        }

        if (!summary.IsPartial)
        {
            return ExitCode.Done;
        }

        var again = "run the same command"
            + (call.Get(Shared.Out) is null ? $" with --out {JobScript.Quote(folder.Name)}" : call.Force ? " without --force" : " again");
        var advice = call.Terminal.DiscardsResults ? "Nothing is kept. With out=, finished work is stored, and the same call resumes."
            : $"Finished work is stored: to {(results.IsPartial ? "resume" : "try only what is missing")}, {again}.";
        call.Log.Error($"{(results.IsPartial ? "Interrupted, so the results are partial." : summary.Failure)} {advice}");
        return results.IsPartial ? ExitCode.Interrupted : ExitCode.Failed;
    }
}
