namespace D2DEmu.Cli;

/// <summary>
/// The <c>d2demu</c> command: finds the subcommand, runs it, and turns whatever goes wrong into a message and an exit code.
/// </summary>
internal static class Tool
{
    /// <summary>Every command, in the order of <c>--help</c>.</summary>
    public static Subcommand[] Commands() =>
    [
        new InitCommand(),
        new RunCommand(),
        new DropsCommand(),
        new AnalyzeCommand(),
        new ConsoleCommand(),
        new SweepCommand(),
        new SweepTaskCommand(),
        new ReplayCommand(),
        new WhyCommand(),
        new DiffCommand(),
        new ExportCommand(),
        new ReproduceCommand(),
        new CheckCommand(),
        new SchemaCommand(),
        new EngineCommand(),
    ];

    public static int Run(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancellation = default)
    {
        try
        {
            try
            {
                return Dispatch(args, terminal, cancellation);
            }
            finally
            {
                terminal.Out.Flush();
            }
        }
        catch (Exception error)
        {
            var (message, exitCode) = Explain(error);
            var log = new Log(terminal.Error, quiet: false, verbose: args.Contains("--verbose"));
            foreach (var line in error is BadInputException bad ? Mistakes.In(bad).Select(mistake => mistake.Message) : [message])
            {
                log.Error(line);
            }

            if (exitCode == ExitCode.Failed && error is not IOException)
            {
                Array.ForEach(error.ToString().Split('\n'), log.Detail);
            }

            return exitCode;
        }
    }

    private static int Dispatch(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancellation)
    {
        var parsed = Usage.Parse(Commands(), args);
        if (parsed.Errors.Count == 0 && parsed.Action is null && parsed.CommandResult.Command is Subcommand command)
        {
            Usage.RefuseUnknownOptions(parsed, args);
            return command.Execute(new Invocation(parsed, command.Shared, terminal, cancellation));
        }

        return Usage.Answer(parsed, args, terminal);
    }

    private static (string Message, int ExitCode) Explain(Exception error) => error switch
    {
        AggregateException { InnerException: { } first } => Explain(first),
        BadInputException => (error.Message, ExitCode.BadInput),
        OperationCanceledException => ("Interrupted.", ExitCode.Interrupted),
        OutOfMemoryException => ("d2demu: out of memory. Try fewer links, windows or threads.", ExitCode.Failed),
        IOException or UnauthorizedAccessException => ($"d2demu: {error.Message}", ExitCode.Failed),
        _ => ($"d2demu: internal error: {error.Message} Please report it, with what --verbose shows.", ExitCode.Failed),
    };
}
