using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary>One of the tool's commands. Each has <c>--quiet</c> and <c>--verbose</c>, and is listed in <see cref="Tool"/>.</summary>
/// <param name="description">One sentence.</param>
/// <param name="examples">Whole command lines, for <c>--help</c>.</param>
internal abstract class Subcommand(string name, string description, params string[] examples) : Command(name, description)
{
    public SharedOptions Shared { get; } = new();

    public IReadOnlyList<string> Examples => examples;

    /// <summary>
    /// Does the work and gives the <see cref="ExitCode"/>. Bad input and failed writes are thrown, and worded by the caller.
    /// </summary>
    public abstract int Execute(Invocation call);

    protected void AddAll(params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            Add(option);
        }
    }
}
