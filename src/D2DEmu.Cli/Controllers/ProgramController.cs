using System.Text;
using System.Text.Json;

namespace D2DEmu.Cli;

/// <summary>
/// Takes the decisions of a replication or a batch of drops from a user's program: a greeting, then a line for each TTI or cell.
/// </summary>
internal sealed class ProgramController : ObservingController
{
    private const int MostBytes = 1 << 20;
    private const int MostBytesPerLink = 64;

    private readonly ControllerProcess process;
    private readonly ControllerRequests requests;
    private readonly string label;
    private readonly double ttiMs;

    // Held back until the first TTI, so that it ends the run as any later fault does.
    private readonly RunStoppedException? failedGreeting;

    public ProgramController(ControllerCommand command, Scenario scenario, int replication, bool isTimed, bool isFirst = false)
        : base(replication)
    {
        var device = DeviceConstants.Of(scenario, replication);
        label = isTimed && scenario.Get(RunKeys.Replications) > 1 ? $"controller of replication {replication}" : "controller";
        (requests, ttiMs, process) = (new ControllerRequests(device), device.TtiMs, new ControllerProcess(command, label));
        try
        {
            Needs = Greet();
            if (!isFirst && Needs != scenario.Parts.OwnEnb)
            {
                throw Fault("failed at the greeting: it must give the same \"at\", \"gains\" and \"fading\" each time that it is started.");
            }
        }
        catch (RunStoppedException stop)
        {
            failedGreeting = stop;
        }
    }

    /// <summary>What its greeting asked for; null unless it runs at the eNB.</summary>
    public EnbNeeds? Needs { get; }

    /// <summary>Starts the program of replication 0.</summary>
    /// <exception cref="BadInputException">There is no such program.</exception>
    public static ProgramController First(ControllerCommand command, Scenario scenario, bool isTimed)
    {
        var controller = new ProgramController(command, scenario, 0, isTimed, isFirst: true);

        // This is how shells say that a command is not there, or not executable.
        if (controller.failedGreeting?.InnerException is NoAnswerException { ExitCode: 126 or 127 or 9009 })
        {
            controller.Dispose();
            throw new Origin($"--controller {TomlValue.Show(command.Text)}").Error("the shell could not start this command.");
        }

        return controller;
    }

    public override void Dispose() => process.Dispose();

    protected override void Choose(int now, ReadOnlySpan<Observation> links, ReadOnlySpan<int> ended, Span<Proposal> proposals)
    {
        var occasion = Proposal.When(now * ttiMs, ttiMs, Drop);
        using var document = Ask(requests.Tti(now, links, ended), now, links.Length, occasion);
        var answer = document.RootElement;
        if (!answer.TryGetProperty("powers_mw", out var powers) || powers.ValueKind != JsonValueKind.Array
            || powers.GetArrayLength() != links.Length
            || powers.EnumerateArray().Any(power => power.ValueKind != JsonValueKind.Number))
        {
            throw Nonsense(occasion, answer.GetRawText(),
                $"Its \"powers_mw\" must be a list of {Wording.Count(links.Length, "number")}, one per link.");
        }

        var i = 0;
        foreach (var power in powers.EnumerateArray())
        {
            proposals[i++] = new Proposal(power.GetDouble());
        }

        if (answer.TryGetProperty("resources", out var resources) && resources.ValueKind != JsonValueKind.Null
            && !ReadResources(resources, proposals))
        {
            throw Nonsense(occasion, answer.GetRawText(),
                $"Its \"resources\" must be a list with a whole number or null for each of {Wording.Count(links.Length, "link")}.");
        }
    }

    protected override CellDecision Choose(CellView cell)
    {
        var occasion = CellMistakes.Where(cell, Drop is not null);
        using var answer = Ask(requests.Cell(cell), cell.Tti, cell.Links.Count + cell.Cues.Count, occasion);
        return Read(CellJson.DecisionIn, answer, occasion);
    }

    protected override Exception Fault(string deed, Exception? cause = null)
    {
        process.IsTrusted = false;
        return new RunStoppedException($"The {label} {deed}", cause);
    }

    private static bool ReadResources(JsonElement resources, Span<Proposal> proposals)
    {
        if (resources.ValueKind != JsonValueKind.Array || resources.GetArrayLength() != proposals.Length)
        {
            return false;
        }

        foreach (var (i, resource) in resources.EnumerateArray().Index().Where(entry => entry.Item.ValueKind != JsonValueKind.Null))
        {
            if (resource.ValueKind != JsonValueKind.Number || resource.GetDouble() is var number && number != (int)number)
            {
                return false;
            }

            proposals[i] = proposals[i] with { Resource = (int)resource.GetDouble() };
        }

        return true;
    }

    private static double? Number(JsonElement answer, string name) =>
        answer.ValueKind == JsonValueKind.Object && answer.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.Number
            ? value.GetDouble()
            : null;

    private EnbNeeds? Greet()
    {
        const string Occasion = "at the greeting";
        using var answer = Ask(requests.Greeting(), MostBytes, Occasion);
        if (Number(answer.RootElement, "protocol") != ControllerRequests.Protocol)
        {
            throw Nonsense(Occasion, answer.RootElement.GetRawText(), $"It must answer {{\"protocol\": {ControllerRequests.Protocol}}}.");
        }

        return Read(CellJson.NeedsIn, answer, Occasion);
    }

    private T Read<T>(Func<JsonElement, T> read, JsonDocument answer, string occasion)
    {
        try
        {
            return read(answer.RootElement);
        }
        catch (FormatException broken)
        {
            throw Nonsense(occasion, answer.RootElement.GetRawText(), broken.Message);
        }
    }

    /// <summary>The answer to a request about so many devices, which must name that request's TTI.</summary>
    private JsonDocument Ask(ReadOnlyMemory<byte> request, int tti, int devices, string occasion)
    {
        var answer = failedGreeting is null ? Ask(request, MostBytes + (MostBytesPerLink * devices), occasion) : throw failedGreeting;
        return Number(answer.RootElement, "tti") == tti
            ? answer
            : throw Nonsense(occasion, answer.RootElement.GetRawText(), $"Its \"tti\" must be {tti}: one line answers each line.");
    }

    private JsonDocument Ask(ReadOnlyMemory<byte> request, int mostBytes, string occasion)
    {
        var line = "";
        try
        {
            line = Encoding.UTF8.GetString(process.Ask(request, mostBytes)).TrimStart('\ufeff');
            return JsonDocument.Parse(line);
        }
        catch (NoAnswerException silence)
        {
            throw Fault($"failed {occasion}: it {silence.Message}", silence);
        }
        catch (JsonException)
        {
            throw Nonsense(occasion, line,
                "That is not one line of JSON, which has no NaN or Infinity. Other text belongs on standard error.");
        }
    }

    private Exception Nonsense(string occasion, string line, string rule) =>
        Fault($"failed {occasion}: it answered "
            + $"`{(line.Length > 100 ? $"{string.Concat(line.EnumerateRunes().Take(100))}…" : line.TrimEnd())}`. {rule}");
}
