namespace D2DEmu.Cli;

/// <summary>What the console says to a line.</summary>
internal sealed record Answer(string Text, bool IsRefusal = false);

/// <summary>A console command.</summary>
/// <param name="Arguments">The rest of its synopsis.</param>
/// <param name="Help">A few words.</param>
/// <param name="Execute">Gives the answer, or throws <see cref="BadInputException"/> before it has changed anything.</param>
internal sealed record Verb(string Name, string Arguments, string Help, Func<Words, string> Execute)
{
    public string Synopsis => $"{Name} {Arguments}".TrimEnd();
}

/// <summary>Carries out typed lines between two TTIs, on the run's thread.</summary>
internal sealed class Interpreter
{
    public const int LongestLine = 4096;

    private readonly TimeVerbs time;
    private readonly Log log;

    /// <param name="call">For files and the log.</param>
    /// <param name="filesInUse">What <c>save</c> may never replace.</param>
    public Interpreter(LiveRun live, Invocation call, IReadOnlyList<string> filesInUse)
    {
        (time, log) = (new TimeVerbs(live), call.Log);
        Verbs =
        [
            .. time.All, .. new ChangeVerbs(live, call, filesInUse).All, .. new QueryVerbs(live).All,
            new("help", "[COMMAND]", "Lists the commands.", Help),
            new("quit", "", "Ends the run here, and writes its results.", Quit),
        ];
    }

    public IReadOnlyList<Verb> Verbs { get; }

    public bool HasQuit { get; private set; }

    public Answer Execute(string line)
    {
        line = line.Length > LongestLine ? line : line.TrimStart('\uFEFF').Trim();
        try
        {
            if (line is "" or ['#', ..])
            {
                return new Answer("");
            }

            var parts = line.Length <= LongestLine ? line.Split([' ', '\t'], 2)
                : throw default(Origin).Error($"a command may have at most {LongestLine} characters.");
            log.Detail($"command: {line}");
            var verb = Find(parts[0]);
            return Harmless(verb.Execute(new Words(parts is [_, var rest] ? rest : "", verb.Synopsis)), isRefusal: false);
        }
        catch (BadInputException error)
        {
            return Harmless(error.Message, isRefusal: true);
        }
    }

    /// <summary>What to say when the run has come to rest.</summary>
    public Answer Arrival() => Harmless(time.Status(), isRefusal: false);

    private static Answer Harmless(string text, bool isRefusal) =>
        new(string.Join('\n', text.TrimEnd('\n').Split('\n').Select(Terminal.Harmless)), isRefusal);

    private Verb Find(string word)
    {
        var name = word.ToLowerInvariant() switch { "exit" => "quit", "?" => "help", var other => other };
        var hint = word.Contains('=', StringComparison.Ordinal) ? " To change a setting, begin with \"set\"."
            : name is "run" or "start" or "continue" or "go" or "play" ? " Did you mean \"resume\"?"
            : Spelling.Hint(name, Verbs.Select(verb => verb.Name));
        return Verbs.FirstOrDefault(verb => verb.Name == name)
            ?? throw default(Origin).Error($"unknown command {TomlValue.Show(word)}.{hint} Type help for the list.");
    }

    private string Help(Words words)
    {
        var table = new TextTable("ll");
        foreach (var verb in words.IsEmpty ? Verbs : [Find(words.Last())])
        {
            table.Row(verb.Synopsis, verb.Help);
        }

        return QueryVerbs.Text(table);
    }

    private string Quit(Words words)
    {
        words.End();
        HasQuit = true;
        return "";
    }
}
