namespace D2DEmu.Cli;

/// <summary>A live run from start to results, driven from a terminal or a pipe.</summary>
/// <param name="live">Not yet started.</param>
/// <param name="call">Its terminal decides which.</param>
/// <param name="filesInUse">What <c>save</c> may never replace.</param>
internal sealed class ConsoleSession(LiveRun live, Invocation call, IReadOnlyList<string> filesInUse)
{
    private readonly List<Warning> warnings = [];

    public Results Run()
    {
        var interpreter = new Interpreter(live, call, filesInUse);
        if (live.Pacer.Speed is not null)
        {
            live.Precompile();
        }

        if (call.Terminal.IsInteractive || call.Log.KeepsDetail)
        {
            live.Observe(new EventLogger(Tell));
        }

        ReplicationResult result;
        call.Log.SimulatedMs = () => live.NowMs;
        try
        {
            live.Start();
            Announce();
            Converse(interpreter);
            result = live.Measured.Finish();
        }
        catch (RunStoppedException unstarted)
        {
            result = new ReplicationResult(live.Timing) { Failure = unstarted.Message };
        }

        // Only now does the scenario hold the events that were typed.
        var pool = new ReplicationPool(live.Typed.Scenario, live.IsControlled);
        pool.Add(result);
        call.Log.SimulatedMs = null;
        warnings.AddRange(live.NowMs == 0
            ? [new("nothing-run", "no TTI was run, so nothing was measured. The commands resume, until and step move time.")]
            : []);
        return pool.ToResults(partial: pool.Completed == 0,
            [.. live.Typed.Warnings, .. live.Playback?.Warnings ?? [], .. warnings, .. live.Alarm.Warnings]);
    }

    private void Tell(double timeMs, string text)
    {
        call.Log.Detail(text, timeMs, live.Index);
        if (call.Terminal.IsInteractive)
        {
            live.Journal.Add(timeMs, text);
        }
    }

    private void Announce()
    {
        foreach (var route in live.Bridges.Select(bridge => bridge.Route))
        {
            call.Log.Inform($"Link {route.Link} carries UDP from {route.Listen} to {route.Forward}.");
            call.Log.Warn(live.Run.World.Pairs.Any(pair => pair.Name == route.Link) ? []
                : [new("no-such-link", $"there is no link {TomlValue.Show(route.Link)} yet, and nothing passes its bridge until there is.")]);
            call.Log.Warn(live.Pacer.Speed == 1 ? []
                : [new("bridge-speed", "the speed is not 1, so bridged traffic does not pass at the emulated rate.")]);
        }
    }

    private void Converse(Interpreter interpreter)
    {
        var bridges = live.Bridges.Select(Action<CancellationToken> (bridge) => bridge.Listen);
        try
        {
            if (call.Terminal.IsInteractive)
            {
                using var view = new LiveView(live, interpreter, call);
                ConsoleHost.Run([.. bridges, view.Show, view.Drive], call.Log, call.Cancellation);
                return;
            }

            var pipe = new PipedConsole(live, interpreter, call);
            ConsoleHost.Run([.. bridges, pipe.Run], call.Log, call.Cancellation);
            warnings.AddRange(pipe.Refused > 0
                ? [new("commands-refused", $"the console refused {Wording.Count(pipe.Refused, "command")}, and went on without.")]
                : []);
        }
        catch (IOException error)
        {
            // What was measured is still worth keeping when nobody reads the answers any more.
            live.Measured.Result.Failure ??= error.Message;
        }
    }
}
