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

    private string Compare()
    {
        var baseline = Emulator.Run(batch.Task.Scenario, new RunOptions { Threads = opening.Threads ?? Environment.ProcessorCount }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return LearningJson.Compare(batch.Task, played.Values, baseline);
    }

    /// <param name="Settings">Each as <c>--set</c> takes it.</param>
    /// <param name="Count">Environments.</param>
    /// <param name="Threads">Null for one on each core.</param>
    /// <param name="IsCompared">Whether finished episodes are kept for a comparison.</param>
    private sealed record Opening(string Scenario, string[] Settings, TaskOptions Options, int Count, int? Threads, bool IsCompared);
}
