using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary>The arguments and options that mean the same in every command that has them.</summary>
internal sealed class SharedOptions
{
    public const int MaxThreads = 1024;

    public Argument<string> Scenario { get; } = new("SCENARIO") { Description = "A scenario file. `d2demu init` writes one." };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Overrides a key of the scenario. May be repeated.",
        HelpName = "KEY=VALUE",
        Arity = ArgumentArity.OneOrMore,
    };

    public Option<string> Out { get; } =
        new("--out") { Description = "The output folder. Default: a new one under results/.", HelpName = "DIR" };

    public Option<bool> Force { get; } = Flag("--force", "Replaces what an earlier command wrote.");

    public Option<string> Threads { get; } = new("--threads")
    {
        Description = "Threads to use, which changes no result. Default: one per core.",
        HelpName = "N",
    };

    public Option<bool> Json { get; } = Flag("--json", "Prints the summary as JSON, and nothing else.");

    public Option<bool> NoReport { get; } = Flag("--no-report", "Writes neither report.html nor its figures.");

    public Option<bool> NoFastPath { get; } = Flag("--no-fast-path", "Has each node handle its own messages: the same results, later.");

    public Option<string> Log { get; } =
        new("--log") { Description = "Writes the whole log as JSON lines, with the simulated time.", HelpName = "FILE" };

    public Option<bool> Quiet { get; } = Flag("--quiet", "Shows no progress and no warnings.");

    public Option<bool> Verbose { get; } = Flag("--verbose", "Logs each step.");

    /// <summary>The options of a command that computes results and writes a folder.</summary>
    public Option[] ForResults => [Set, Out, Force, Threads, Json];

    /// <summary>An option without a value, which therefore cannot swallow the word after it.</summary>
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };
}
