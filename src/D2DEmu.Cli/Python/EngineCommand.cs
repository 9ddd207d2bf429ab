namespace D2DEmu.Cli;

/// <summary>The child process of the Python package: answers frames until its input ends. It is left out of the help.</summary>
internal sealed class EngineCommand : Subcommand
{
    public EngineCommand()
        : base("engine", "Serves the Python package.") => Hidden = true;

    public override int Execute(Invocation call)
    {
        if (!Console.IsInputRedirected || !Console.IsOutputRedirected)
        {
            throw new Origin("d2demu engine").Error("only the Python package starts this command.");
        }

        using var input = Console.OpenStandardInput();
        using var output = new StandardOutput();

        // What a plugin prints must not get among the frames.
        Console.SetOut(Console.Error);
        var pipe = new FramePipe(input, output);
        using var log = new FrameLog(pipe);
        using var lifeline = new Lifeline(pipe, call.Cancellation);
        var terminal = new Terminal(TextWriter.Null, log, () => TextReader.Null, call.Terminal.Folder) { ShowsProgress = true };
        using var session = new EngineSession(pipe, terminal, lifeline.Cancellation);
        var spinWait = new RequestSpinWait();
        while (!lifeline.Cancellation.IsCancellationRequested && spinWait.Await(pipe) is { } request)
        {
            lifeline.IsBusy = true;
            try
            {
                session.Answer(request);
            }
            catch (BadInputException mistake)
            {
                pipe.Write(Frame.Refusal, mistake.Message);
            }

            lifeline.IsBusy = false;
        }

        return ExitCode.Done;
    }
}
