using System.CommandLine;

namespace D2DEmu.Cli;

/// <summary><c>d2demu check</c>.</summary>
internal sealed class CheckCommand : Subcommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A scenario, mobility file, log or trace." };

    private readonly Option<string> at = new("--at")
    {
        Description = "For a mobility file: prints where its devices are at this time, as CSV.",
        HelpName = "SECONDS",
    };

    private readonly Option<string[]> lossAt = new("--loss-at")
    {
        Description = "For a scenario: prints the path losses at this distance, as CSV. It may be repeated.",
        HelpName = "METRES",
    };

    public CheckCommand()
        : base("check", "Validates a file and says what it holds, without running anything.", "d2demu check dense.toml")
    {
        Add(file);
        AddAll(at, lossAt, Shared.Set, Shared.Json);
    }

    public override int Execute(Invocation call)
    {
        var name = call.Get(file)!;
        if (call.Get(lossAt) is [_, ..] distances)
        {
            return PrintLosses(call, name, distances);
        }

        // Files of other kinds are told by their contents, here. What none of them claims is read as a scenario.
        if (TraceCheck.Claims(call, name))
        {
            return call.Get(at) is null && call.Get(Shared.Set) is null or []
                ? TraceCheck.Run(call, name)
                : throw new Origin(name).Error("--at and --set do not apply to a trace. See `d2demu export` and `d2demu replay --set`.");
        }

        if (call.Get(at) is not null || (CanBeReadTwice(call, name) && InputCheck.Claims(call, name, call.Get(Shared.Set) ?? [])))
        {
            return InputCheck.Run(call, name, call.Get(Shared.Set) ?? [], call.Get(at));
        }

        return InputSurvey.IsNamedLikeOne(name) && File.Exists(call.Terminal.PathOf(name)) && !CanBeReadTwice(call, name)
            ? throw new Origin(name).Error("the file is empty, or is a pipe.")
            : CheckScenario(call, name);
    }

    // Looking at the start of a pipe would use it up, and leave an empty scenario that passes for valid. A pipe has no length.
    private static bool CanBeReadTwice(Invocation call, string name) => name.Length > 0 && call.Terminal.PathOf(name) is var path
        && File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 };

    private int PrintLosses(Invocation call, string name, string[] distances)
    {
        if (call.Get(at) is not null || call.Json || TraceCheck.Claims(call, name)
            || (CanBeReadTwice(call, name) && InputCheck.Claims(call, name)))
        {
            throw new Origin("--loss-at").Error("this takes a scenario and prints CSV, so it goes with neither --at nor --json.");
        }

        var (metres, origin) = (new NumberSetting("the distance in metres", 0, 0, Limits.CoordinateM, ""), new Origin("--loss-at"));
        var distancesM = Array.ConvertAll(distances, text => (double)metres.Accept(Overrides.ParseValue(text, origin), origin));
        var scenario = call.LoadScenario(name);
        call.Check(scenario, timed: true);
        BudgetTable.WriteLosses(new CsvWriter(call.Out), scenario, distancesM);
        return ExitCode.Done;
    }

    private static Scenario LoadScenario(Invocation call, string name)
    {
        try
        {
            return call.LoadScenario(name);
        }
        catch (BadInputException fault) when (CanBeReadTwice(call, name) && InputSurvey.IsNamedLikeOne(name))
        {
            throw new BadInputException(default, $"{fault.Message} The file was taken for a scenario, since it begins like TOML. "
                + "For another kind of file, set mobility.format or log.format.", fault);
        }
    }

    private static int CheckScenario(Invocation call, string name)
    {
        var scenario = LoadScenario(call, name);
        var warnings = call.Check(scenario, timed: true);
        if (call.Json)
        {
            call.Out.Write(JsonText.Of(json =>
            {
                json.WriteNumber("format", Summary.Format);
                json.WritePropertyName("scenario");
                json.WriteRawValue("{ \"valid\": true }");
                json.WriteArray("files", InputDescription.OfTraffic(scenario), file => file.Json.WriteTo(json));
                json.WriteWarnings(warnings);
            }));
            return ExitCode.Done;
        }

        call.Out.Write($"{Terminal.Harmless(name)} is a valid scenario.\n\n");
        ScenarioDescription.Write(call.Out, scenario);
        foreach (var (described, _) in InputDescription.OfTraffic(scenario))
        {
            described.WriteTo(call.Out);
        }

        return ExitCode.Done;
    }
}
