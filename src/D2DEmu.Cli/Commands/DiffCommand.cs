using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>d2demu diff</c>.</summary>
internal sealed class DiffCommand : Subcommand
{
    private readonly Argument<string> before = new("TRACE") { Description = "The run to compare with." };
    private readonly Argument<string> after = new("OTHER") { Description = "Another trace." };

    public DiffCommand()
        : base("diff", "Shows where two traces first part, and the change in each metric.", "d2demu diff dense.sqlite slow.sqlite")
    {
        Add(before);
        Add(after);
        Add(Shared.Json);
    }

    public override int Execute(Invocation call)
    {
        using var first = TraceCheck.Open(call, call.Get(before)!);
        using var second = TraceCheck.Open(call, call.Get(after)!);
        var changes =
            new ResultChanges(Replay.Of(first, cancellation: call.Cancellation), Replay.Of(second, cancellation: call.Cancellation));
        var diff = new TraceDiff(first, second);
        var differences = diff.ScenarioDifferences().ToList();
        call.Log.Warn(first.PartialWarning, second.PartialWarning);
        call.Log.Warn(first.Version == second.Version ? [] : [first.Migration.Note, second.Migration.Note]);
        if (call.Json)
        {
            call.Out.Write(JsonText.Of(json =>
            {
                json.WriteNumber("format", Summary.Format);
                json.WriteBoolean("identical", diff.AreIdentical);
                FirstDifference.Write(json, diff.FirstDifference);
                Summary.WriteEstimates(json, "before", changes.Before.Metrics);
                Summary.WriteEstimates(json, "after", changes.After.Metrics);
                changes.WriteTo(json);
            }));
            return ExitCode.Done;
        }

        call.Out.Write(
            $"{Verdict(diff)}\n{(diff.FirstDifference?.Sample is { } sample ? Terminal.Harmless(Comparison.Describe(sample)) + "\n" : "")}\n");
        if (differences.Count > 0)
        {
            var table = new TextTable("lll").Row("", first.Name, second.Name);
            differences.ForEach(row => table.Row(row.Key, row.First, row.Second));
            table.Row().WriteTo(call.Out);
        }

        Comparison.Write(call.Out, changes, first.Name, second.Name, all: true);
        return ExitCode.Done;
    }

    private static string Verdict(TraceDiff diff) =>
        diff.FirstDifference is { } difference ? $"The traces part: {difference.Describe()}"
        : diff.AreIdentical ? "The traces are identical in every power and SINR."
        : diff.AgreedMs > 0 ? $"One trace holds more than the other. What both hold agrees, up to {TomlValue.Show(diff.AgreedMs)} ms."
        : "The traces end no window at the same time, so only their metrics can be compared.";
}
