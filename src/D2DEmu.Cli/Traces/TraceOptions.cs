using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>--trace</c>, <c>--trace-level</c> and <c>--trace-links</c>, for any command that makes a timed run.</summary>
internal sealed class TraceOptions
{
    private readonly Option<string> file = new("--trace") { Description = "Records the run in one SQLite file.", HelpName = "FILE" };

    private readonly Option<string> level = new("--trace-level")
    {
        Description = "full adds power and SINR per link per TTI.",
        HelpName = "default|full",
    };

    private readonly Option<string[]> links = new("--trace-links")
    {
        Description = "Keeps the full level to these links and CUEs, such as link0,cue1.",
        HelpName = "NAMES",
        Arity = ArgumentArity.OneOrMore,
    };

    public Option[] All => [file, level, links];

    /// <summary>Checks the options, and writes nothing. Null without <c>--trace</c>.</summary>
    /// <param name="moreInputs">Absolute paths of further files that must survive.</param>
    public TraceRequest? Read(Invocation call, Scenario scenario, params IEnumerable<string> moreInputs)
    {
        var (name, word, names) = (call.Get(file), call.Get(level), call.Get(links) ?? []);
        if (name is null)
        {
            return word is null && names.Length == 0 ? null
                : throw new Origin(word is null ? links.Name : level.Name).Error("this needs --trace FILE.");
        }

        var isFull = word?.ToLowerInvariant() switch
        {
            "full" => true,
            null => names.Length > 0,
            "default" => names.Length == 0 ? false : throw new Origin(links.Name).Error("this narrows --trace-level full only."),
            _ => throw new Origin($"{level.Name} {word}").Error("the level is default or full."),
        };
        return new TraceRequest(Target(call, file.Name, name, NewFile.InputsOf(scenario, call).Concat(moreInputs)), name)
        {
            Level = isFull ? TraceLevel.Full : TraceLevel.Default,
            Links = names.Length == 0 ? null : names.SelectMany(text => Split(text, scenario)).ToHashSet(),
            Force = call.Force,
        };
    }

    /// <summary>Begins the trace, in place of any earlier one. Call it last, when nothing else can refuse the run.</summary>
    public static TraceWriter? Begin(Invocation call, TraceRequest? request, Scenario scenario, OutputFolder folder)
    {
        if (request is null)
        {
            return null;
        }

        var isOutput = ResultFiles.Names.Any(name => RealPath.Same(folder.PathOf(name), request.Path)) || Directory.Exists(request.Path);
        var writer = isOutput
            ? throw new Origin($"--trace {request.Name}").Error("the results go there. Choose another name.")
            : new TraceWriter(request with { Controller = call.Controller }, scenario, call.Cancellation);
        call.Log.Detail($"Recording to {request.Path}.");
        return writer;
    }

    /// <summary>Call it after the run.</summary>
    public static void WarnOfLinksNotSeen(Invocation call, TraceWriter? writer) => call.Log.Warn((writer?.LinksNotSeen ?? [])
        .Select(name => new Warning("no-such-link",
            $"--trace-links: the run had no link or CUE {TomlValue.Show(name)}. links.csv lists the names.")));

    /// <summary>Refuses names that no replication can have. Not for a run to which links may be added by hand.</summary>
    public static void RefuseUnknownLinks(TraceRequest? request, Scenario scenario)
    {
        if (request?.Links is { } names)
        {
            var plan = new WorldPlan(scenario);
            var book = new DeviceNames(plan);
            foreach (var name in names.Except(scenario.Parts.Events.OfType<ScriptedEvent.Add>().Select(add => add.Name)))
            {
                book.Check(new ScriptedEvent.Move(0, name, default, new Origin("--trace-links")), plan);
            }
        }
    }

    // A listed link's own name may have a comma in it.
    private static string[] Split(string text, Scenario scenario) => scenario.Parts.Links.Any(link => link.Name == text) ? [text]
        : text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } names ? names
        : throw new Origin("--trace-links").Error("give the names of links, such as link0,link7.");

    /// <summary>
    /// The real path of a file that an option names. It gets there by renaming, which must not replace a link or a device.
    /// </summary>
    public static string Target(Invocation call, string option, string name, IEnumerable<string> inputs)
    {
        var origin = new Origin(option);
        var path = RealPath.Of(NewFile.PathOf(name, call, inputs, origin));
        var isDevice = name == "-" || RealPath.IsDevice(path);
        var obstacle = isDevice ? $"{name} is not an ordinary file." : null;
        for (var folder = Path.GetDirectoryName(path); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            obstacle ??= File.Exists(folder) ? $"{folder} is a file, not a folder." : null;
        }

        return obstacle is null ? path : throw origin.Error(obstacle);
    }
}
