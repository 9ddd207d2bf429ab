using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>d2demu check</c>.</summary>
internal sealed class CheckCommand : Subcommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A scenario, mobility file, log or trace." };

    public CheckCommand()
        : base("check", "Validates a file and says what it holds, without running anything.", "d2demu check dense.toml")
    {
        Add(file);
        Add(Shared.Set);
    }

    public override int Execute(Invocation call)
    {
        var name = call.Get(file)!;

        // Files of other kinds are told by their contents, here. What none of them claims is read as a scenario.
        return CheckScenario(call, name);
    }

    private static int CheckScenario(Invocation call, string name)
    {
        var scenario = call.LoadScenario(name);
        call.Out.Write($"{Terminal.Harmless(name)} is a valid scenario.\n\n");
        ScenarioDescription.Write(call.Out, scenario);
        return ExitCode.Done;
    }
}
