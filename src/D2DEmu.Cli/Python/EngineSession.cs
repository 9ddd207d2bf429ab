using System.Runtime.InteropServices;

namespace D2DEmu.Cli;

/// <summary>Answers the requests of one Python object: a single command, or a batch of environments.</summary>
internal sealed class EngineSession(FramePipe pipe, Terminal terminal, CancellationToken cancellation) : IDisposable
{
    private readonly SortedList<int, ReplicationResult> played = [];
    private ToolCall? command;
    private Opening opening = null!;
    private EpisodeBatch batch = null!;

    public void Answer(Frame request)
    {
        switch (request)
        {
            case Frame.Command:
                command = pipe.BodyAs<ToolCall>();
                var policies = command.Policies.Length > 0 ? new PolicyPipe(pipe, command.Policies) : null;
                pipe.Write(Frame.Answer, command.Run(terminal with { Policies = policies }, cancellation));
                break;
            case Frame.Open:
                Open(pipe.BodyAs<Opening>());
                pipe.Write(Frame.Answer, LearningJson.Describe(batch));
                break;
            case Frame.Reset:
                batch.Reset(pipe.BodyAs<EpisodeStart[]>());
                pipe.Write(Frame.Answer, MemoryMarshal.AsBytes(batch.Frame));
                break;
            case Frame.Step:
                batch.Step(MemoryMarshal.Cast<byte, float>(pipe.Body));
                pipe.Write(Frame.Answer, MemoryMarshal.AsBytes(batch.Frame));
                break;
            case Frame.Summarise:
                pipe.Write(Frame.Answer, Summarise(batch[pipe.BodyAs<int>()]));
                break;
            case Frame.Map:
                pipe.Write(Frame.Answer, LearningJson.Map(batch[pipe.BodyAs<int>()]));
                break;
            case Frame.Compare:
                pipe.Write(Frame.Answer, Compare());
                break;
            case Frame.CompareAtEnb:
                pipe.Write(Frame.Answer, Compare(pipe.BodyAs<EnbContest>()));
                break;
            case Frame.State:
                pipe.Write(Frame.Answer, MemoryMarshal.AsBytes(Truth.State(batch.Task, batch[pipe.BodyAs<int>()]).AsSpan()));
                break;
            default:
                throw new InvalidDataException($"Frame {request} is no request. The Python package and this engine are of different builds.");
        }
    }

    public void Dispose() => command?.Dispose();

    private void Open(Opening asked)
    {
        var file = ScenarioFile.Load(asked.Scenario, terminal.Folder);
        var folder = Path.GetDirectoryName(terminal.PathOf(asked.Scenario));
        var task = new PowerTask(file, [.. asked.Settings.Select(text => Overrides.Parse(text, terminal.Folder, folder))], asked.Options);
        batch = new EpisodeBatch(task, asked.Count, asked.Threads ?? Environment.ProcessorCount, cancellation);
        opening = asked;
        played.Clear();
    }

    private string Summarise(Episode episode)
    {
        if (opening.IsCompared)
        {
            played[episode.Run.Index] = episode.Result!;
        }

        return LearningJson.Summarise(batch.Task, episode.Result!);
    }

    private string Compare() =>
        LearningJson.Compare(batch.Task, LearningJson.Pool(batch.Task, played.Values), Baseline(batch.Task.Scenario));

    /// <summary>The policy runs just once, over the scenario's own scheme, so no baseline has a say in its signaling.</summary>
    private string Compare(EnbContest contest)
    {
        var (task, policies) = (batch.Task, new PolicyPipe(pipe, [contest.Policy]));
        var scenario = task.Scenario.WithOwnEnb(contest.Policy.Needs);
        var options = new RunOptions { Threads = 1, Controller = index => policies.AtEnb(contest.Policy, scenario, index) };
        var own = Emulator.Run(scenario, options, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return JsonText.Of(json =>
        {
            json.WriteString("failure", own.Failure);
            foreach (var scheme in own.Failure is null ? contest.Schemes : [])
            {
                json.WritePropertyName(scheme);
                json.WriteRawValue(LearningJson.Compare(task, own, Baseline(task.Scenario.With(PowerSchemes.Key.Key, scheme))));
            }
        });
    }

    private Results Baseline(Scenario scenario)
    {
        var options = new RunOptions { Threads = opening.Threads ?? Environment.ProcessorCount };
        var results = Emulator.Run(scenario.WithSurvey(null), options, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return results;
    }

    private sealed record EnbContest(PythonPolicy Policy, string[] Schemes);

    /// <param name="Settings">Each as <c>--set</c> takes it.</param>
    /// <param name="Count">Environments.</param>
    /// <param name="Threads">Null for one on each core.</param>
    /// <param name="IsCompared">Whether finished episodes are kept for a comparison.</param>
    private sealed record Opening(string Scenario, string[] Settings, TaskOptions Options, int Count, int? Threads, bool IsCompared);
}
