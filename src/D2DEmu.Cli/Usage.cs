using System.CommandLine;
using System.CommandLine.Help;

namespace D2DEmu.Cli;

/// <summary>Parses the command line, and answers one that asks for no work: help, the version, or a mistake.</summary>
internal static class Usage
{
    public static ParseResult Parse(IEnumerable<Subcommand> commands, IReadOnlyList<string> args)
    {
        var root = new Command("d2demu", "Emulates device-to-device links that share a cell's uplink.")
        {
            new HelpOption("--help", "-h") { Description = "Shows this help." },
            new VersionOption { Description = "Shows the version." },
        };
        foreach (var command in commands)
        {
            command.Add(command.Shared.Quiet);
            command.Add(command.Shared.Verbose);
            root.Add(command);
        }

        // A word that starts with @ is a file name here, not a file of further arguments.
        return root.Parse(args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    public static int Answer(ParseResult parsed, IReadOnlyList<string> args, Terminal terminal)
    {
        var command = parsed.CommandResult.Command;
        if (parsed.Action is HelpAction)
        {
            parsed.Invoke(
                new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            var examples = (command as Subcommand)?.Examples ?? ["d2demu init", "d2demu run dense.toml", "d2demu run --help"];
            terminal.Out.Write($"Examples:\n{string.Concat(examples.Select(example => $"  {example}\n"))}");
            return ExitCode.Done;
        }

        if (args is ["--version"])
        {
            terminal.Out.Write($"{Product.Version}\n");
            return ExitCode.Done;
        }

        if (command is not Subcommand)
        {
            var names = command.Subcommands.Where(known => !known.Hidden).Select(known => known.Name).ToList();
            throw Mistake(command, args[0].StartsWith('-')
                ? $"begin with a command: {string.Join(", ", names)}."
                : $"unknown command {TomlValue.Show(args[0])}.{Spelling.Hint(args[0], names)}");
        }

        RefuseUnknownOptions(parsed, args);
        var missing = command.Arguments.FirstOrDefault(argument => argument.Arity.MinimumNumberOfValues > 0
            && parsed.GetResult(argument) is not { Tokens.Count: > 0 });
        throw Mistake(command, parsed.UnmatchedTokens is [var extra, ..] ? $"did not expect {TomlValue.Show(extra)}."
            : missing is not null ? $"{missing.Name} is missing."
            : parsed.Errors is [var first, ..] ? first.Message
            : "these options do not go together.");
    }

    /// <summary>The parser would take a mistyped option for a file name, and then blame the real file name.</summary>
    public static void RefuseUnknownOptions(ParseResult parsed, IReadOnlyList<string> args)
    {
        var command = parsed.CommandResult.Command;
        var known = command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).Append("--help").ToList();
        foreach (var word in args.TakeWhile(word => word != "--").Where(word => word.StartsWith("--", StringComparison.Ordinal)))
        {
            if (word.Split('=')[0] is var name && !known.Contains(name))
            {
                throw Mistake(command, $"unknown option {TomlValue.Show(name)}.{Spelling.Hint(name, known)}");
            }
        }

        // It would also take the next option for a forgotten value.
        bool LacksValue(Option option) => parsed.GetResult(option)?.Tokens.Any(token => known.Contains(token.Value)) == true;
        if (command.Options.FirstOrDefault(LacksValue) is { } bare)
        {
            throw Mistake(command, $"{bare.Name} needs a value.");
        }
    }

    private static BadInputException Mistake(Command command, string cause)
    {
        var typed = command is Subcommand ? $"d2demu {command.Name}" : "d2demu";
        return new Origin(typed).Error($"{cause} See `{typed} --help`.");
    }
}
