using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>d2demu export</c>.</summary>
internal sealed class ExportCommand : Subcommand
{
    private readonly Argument<string> file = new("TRACE") { Description = "A file that --trace wrote." };

    private readonly Option<string> table = new("--table")
    {
        Description = "Such as timeseries, links, positions, states, messages, events or samples.",
        HelpName = "NAME",
    };

    private readonly Option<string> target =
        new("--out") { Description = "Writes to this file. Default: standard output.", HelpName = "FILE" };

    public ExportCommand()
        : base("export", "Prints one table of a trace as CSV.", "d2demu export dense.sqlite --table messages --out messages.csv")
    {
        Add(file);
        AddAll(table, target, Shared.Force);
    }

    public override int Execute(Invocation call)
    {
        using var trace = TraceCheck.Open(call, call.Get(file)!);
        var name = call.Get(table) ?? throw new Origin(table.Name).Error($"name one of {string.Join(", ", TraceExport.Names)}.");
        var (export, rows) = (new TraceExport(trace, name, new Origin($"{table.Name} {name}")), 0L);
        var path = call.Get(target) is { } output
            ? TraceOptions.Target(call, target.Name, output, [call.Terminal.PathOf(trace.Name)])
            : null;
        call.Log.Warn(trace.PartialWarning);
        if (path is null)
        {
            rows = export.WriteTo(new CsvWriter(call.Out), call.Cancellation);
        }
        else
        {
            AtomicFile.Write(path, writer => rows = export.WriteTo(new CsvWriter(writer), call.Cancellation));
        }

        if (rows == 0 && export.Name == "samples" && trace.Level != TraceLevel.Full)
        {
            call.Log.Warn(new Warning("no-samples",
                "only a trace recorded with --trace-level full has samples. link_periods has each link's sums."));
        }

        return ExitCode.Done;
    }
}
