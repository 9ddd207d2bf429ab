using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>d2demu init</c>.</summary>
internal sealed class InitCommand : Subcommand
{
    private const string DefaultName = "dense";

    private readonly Argument<string?> name =
        new("NAME") { Description = $"A shipped scenario. Default: {DefaultName}.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> list = SharedOptions.Flag("--list", "Lists the shipped scenarios, and writes nothing.");

    public InitCommand()
        : base("init", "Writes a commented scenario into the current folder.", "d2demu init", "d2demu init --list",
            "d2demu init delay-spike")
    {
        Add(name);
        AddAll(list, Shared.Force);
    }

    public override int Execute(Invocation call)
    {
        if (call.Get(list))
        {
            ShippedScenarios.Names.Aggregate(new TextTable("ll"), (table, known) => table.Row(known, ShippedScenarios.Question(known)))
                .WriteTo(call.Out);
            return ExitCode.Done;
        }

        var typed = call.Get(name) ?? DefaultName;
        var chosen = ShippedScenarios.Names.FirstOrDefault(known => typed == known || typed == $"{known}.toml")
            ?? throw new Origin("d2demu init").Error(
                $"no scenario is called {TomlValue.Show(typed)}.{Spelling.Hint(typed, ShippedScenarios.Names)} "
                + $"The scenarios are {string.Join(", ", ShippedScenarios.Names)}.");

        // Scenarios may share a data file, so a true copy of one is no obstacle.
        var files = ShippedScenarios.FilesOf(chosen).Where((file, index) => index == 0 || !IsThere(call, file)).ToList();
        if (!call.Force && files.Find(file => Path.Exists(call.Terminal.PathOf(file))) is { } taken)
        {
            throw new Origin(taken).Error("this file already exists. Add --force to replace it.");
        }

        foreach (var file in Enumerable.Reverse(files))
        {
            AtomicFile.Write(call.Terminal.PathOf(file), ShippedScenarios.Text(file));
        }

        call.Out.Write($"Wrote {string.Join(" and ", files)}. Run it with:\n  d2demu run {files[0]}\n");
        return ExitCode.Done;
    }

    private static bool IsThere(Invocation call, string file) =>
        call.Terminal.PathOf(file) is var path && File.Exists(path) && File.ReadAllText(path) == ShippedScenarios.Text(file);
}
