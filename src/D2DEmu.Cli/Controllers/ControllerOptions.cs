using System.CommandLine;
using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>The options that put a user's algorithm in the place of the scheme.</summary>
internal sealed class ControllerOptions
{
    private const double DefaultTimeoutS = 10;
    private const double LongestTimeoutS = 1e6;

    private readonly Option<string> plugin =
        new("--plugin") { Description = "Takes your algorithm from this .NET assembly.", HelpName = "FILE" };

    private readonly Option<string> pluginType =
        new("--plugin-type") { Description = "The plugin's class, if it has several.", HelpName = "NAME" };

    private readonly Option<string> controller =
        new("--controller") { Description = "Runs this program as your algorithm, by JSON lines.", HelpName = "COMMAND" };

    private readonly Option<string> timeout = new("--controller-timeout")
    {
        Description = $"How long that program may take over an answer, or inf. Default: {DefaultTimeoutS}.",
        HelpName = "SECONDS",
    };

    public Option[] All => [plugin, pluginType, controller, timeout];

    /// <summary>Whether they name a controller.</summary>
    public bool AreGiven(Invocation call) => (call.Get(plugin) ?? call.Get(controller)) is not null || call.Terminal.Policies is not null;

    /// <summary>Refuses a scenario that cannot run. With an algorithm, its warnings wait for <see cref="Adopt"/>.</summary>
    public void Check(Invocation call, Scenario scenario, bool timed, bool live = false, bool isPlayedBack = false) => _ = AreGiven(call)
        ? ScenarioRules.Check(scenario, new RunKind(timed, IsControlled: true, live))
        : call.Check(scenario, timed, isPlayedBack, live);

    /// <summary>The scenario as an algorithm runs it, checked again now that it has said where it runs and what it needs.</summary>
    public static Scenario Adopt(Invocation call, OwnControl? own, Scenario scenario, bool timed, bool live = false)
    {
        if (own is not null)
        {
            scenario = scenario.WithOwnEnb(own.Needs).WithSurvey(own.Survey);
            call.Check(scenario, timed, controlled: true, live);
        }

        return scenario;
    }

    /// <summary>
    /// Checks the options, loads the plugin or starts the first program, and has the summary and the trace name it. Null if there is none.
    /// Call it before anything is overwritten, since a wrong file or command is bad input.
    /// </summary>
    public OwnControl? Open(Invocation call, Scenario scenario, bool isTimed = true)
    {
        if (Read(call, isTimed) is not { } algorithm)
        {
            return null;
        }

        algorithm.Check?.Invoke(scenario);
        call.Controller = algorithm.Name;
        var first = CommandOf(call) is { } command ? ProgramController.First(command, scenario, isTimed) : null;
        var needs = first?.Needs ?? algorithm.Needs;
        return new OwnControl(index => algorithm.Controllers(scenario.WithOwnEnb(needs), index), first)
        {
            Needs = needs,
            Survey = algorithm.Survey,
        };
    }

    /// <summary>The same options as words for another d2demu, in the same working folder.</summary>
    public IEnumerable<string> Words(Invocation call) =>
        All.Cast<Option<string>>().Where(option => call.Get(option) is not null).Select(option => $"{option.Name}={call.Get(option)}");

    /// <summary>Checks the options and loads the plugin, but starts no program. Null if they name no algorithm.</summary>
    public OwnAlgorithm? Read(Invocation call, bool isTimed)
    {
        var (file, text) = (call.Get(plugin), call.Get(controller));
        Refuse(controller, file is not null && text is not null, "give either --plugin or --controller.");
        Refuse(pluginType, file is null, "this needs --plugin.");
        Refuse(timeout, text is null, "this needs --controller.");
        Refuse(controller, string.IsNullOrWhiteSpace(text), "give a command, such as \"python3 dppc.py\".");
        if (call.Terminal.Policies is { } policies)
        {
            Refuse(file is null ? controller : plugin, true, "give either this or a policy.");
            return policies.AsAlgorithm(isTimed);
        }

        if (file is not null)
        {
            var loaded = Plugin.Load(file, call.Get(pluginType), call.Terminal.Folder);
            return new OwnAlgorithm($"{loaded.TypeName} in {file}", $"{loaded.TypeName} in assembly {loaded.Hash[..16]}", loaded.Libraries,
                (_, index) => loaded.RunsAtEnb
                    ? new EnbPluginController(loaded.Create<IEnbControl>, index, Stop)
                    : new PluginController(loaded.Create<IPowerControl>, index, Stop))
            {
                Needs = loaded.RunsAtEnb
                    ? EnbPluginController.NeedsOf(loaded.Create<IEnbControl>, (message, _) => new Origin($"--plugin {file}").Error(message))
                    : null,
            };
        }

        return CommandOf(call) is not { } command ? null
            : new OwnAlgorithm(command.Text, command.Text, CodeFiles.In(command.Text, command.Folder),
                (scenario, index) => new ProgramController(command, scenario, index, isTimed));

        void Refuse(Option<string> option, bool isWrong, string cause)
        {
            if (isWrong && call.Get(option) is not null)
            {
                throw new Origin(option.Name).Error(cause);
            }
        }
    }

    private ControllerCommand? CommandOf(Invocation call) => call.Get(controller) is { } text
        ? new ControllerCommand(text, call.Terminal.Folder, Patience(call.Get(timeout)), call.Log.Relay, call.Cancellation)
        : null;

    private static RunStoppedException Stop(string message, Exception? cause) => new(message, cause);

    private static TimeSpan Patience(string? text) => text switch
    {
        null => TimeSpan.FromSeconds(DefaultTimeoutS),
        "inf" => Timeout.InfiniteTimeSpan,
        _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds)
            && seconds is > 0 and <= LongestTimeoutS =>
            TimeSpan.FromSeconds(seconds),
        _ => throw new Origin($"--controller-timeout {text}")
            .Error($"give seconds above 0 and up to {TomlValue.Show(LongestTimeoutS)}, or inf."),
    };
}
