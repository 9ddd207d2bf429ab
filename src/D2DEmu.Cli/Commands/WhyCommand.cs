using System.CommandLine;
using System.Globalization;

namespace D2DEmu.Cli;

/// <summary><c>d2demu why</c>.</summary>
internal sealed class WhyCommand : Subcommand
{
    private readonly Argument<string> file = new("TRACE") { Description = "A file that --trace wrote, at any level." };
    private readonly Option<string> link = new("--link") { Description = "The link or CUE to explain.", HelpName = "NAME" };

    private readonly Option<string> at =
        new("--at-ms") { Description = "A time within the TTI to explain. Default: the middle of its longest outage.", HelpName = "MS" };

    private readonly Option<string> number = new("--replication") { Description = "Counted from 0. Default: 0.", HelpName = "N" };

    public WhyCommand()
        : base("why", "Explains one TTI of a link or CUE in a trace, and names the main cause of an outage.",
            "d2demu why dense.sqlite --link link3", "d2demu why dense.sqlite --link cue0 --at-ms 1250 --json")
    {
        Add(file);
        AddAll(link, at, number, Shared.Json);
    }

    public override int Execute(Invocation call)
    {
        var name = call.Get(link) ?? throw new Origin(link.Name).Error("name a link or a CUE, such as link0 or cue0.");
        var atMs = TimeRangeOptions.Time(call, at);
        using var trace = TraceCheck.Open(call, call.Get(file)!);
        var replication = ReplicationIn(trace, call.Get(number) ?? "0");
        var endMs = trace.Timing.MsAt(replication.EndTti);
        if (atMs >= endMs)
        {
            throw new Origin($"{at.Name} {call.Get(at)}")
                .Error($"give a time before {TomlValue.Show(endMs)} ms, where the recording ends.");
        }

        call.Log.Warn(trace.PartialWarning);
        Inquiry inquiry;
        using (var progress = call.ShowProgress("Simulating"))
        {
            var options = new RunOptions { Threads = 1, Progress = progress };
            inquiry = Inquiry.Of(trace, replication, name, (int?)(atMs / trace.Timing.TtiMs), options, call.Cancellation);
        }

        call.Out.Write(call.Json
            ? JsonText.Of(json => inquiry.WriteTo(json, trace.Timing))
            : (inquiry.Choice is null ? "" : $"{inquiry.Choice}\n\n") + ExplanationText.Of(inquiry.Explanation));
        return ExitCode.Done;
    }

    private StoredReplication ReplicationIn(Trace trace, string text)
    {
        var held = trace.Replications.Where(replication => replication.EndTti > 0).ToList();
        var index = int.TryParse(text, CultureInfo.InvariantCulture, out var parsed) ? parsed : -1;
        return held.Find(replication => replication.Index == index) ?? throw held switch
        {
            [] => trace.Database.Origin.Error("this trace holds no whole window, so there is nothing to explain."),
            [var only] => new Origin($"{number.Name} {text}").Error($"{trace.Name} holds only replication {only.Index}."),
            _ => new Origin($"{number.Name} {text}").Error($"{trace.Name} holds replications from {held[0].Index} to {held[^1].Index}."),
        };
    }
}
