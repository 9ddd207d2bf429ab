using System.Collections.Concurrent;
using System.Diagnostics;

namespace D2DEmu.Cli;

/// <summary>
/// The console on a terminal. <see cref="Drive"/> runs the network and <see cref="Show"/> the screen, on two threads that pass
/// work to each other through queues, so that neither waits for the other.
/// </summary>
internal sealed class LiveView(LiveRun live, Interpreter interpreter, Invocation call) : IDisposable
{
    private const int FrameMs = 100, MostWarningsKept = 100, MostCompletionsShown = 60;

    private readonly ConcurrentQueue<Action> forRun = new();
    private readonly BlockingCollection<Action> forScreen = [];
    private readonly ConcurrentQueue<string> logged = new();
    private readonly Dashboard dashboard = new(live.Journal);
    private readonly Prompt prompt = new();
    private readonly TrendHistory history = new();
    private Snapshot now = new(live, new TrendHistory(), bars: 1);
    private bool snapshotAsked;

    public void Drive(CancellationToken stop)
    {
        using var waking = stop.Register(live.Pacer.Wake);
        while (!stop.IsCancellationRequested && !interpreter.HasQuit && live.Measured.Result.Failure is null)
        {
            if (forRun.TryDequeue(out var work))
            {
                work();
            }
            else if (!live.IsRunning)
            {
                live.Pacer.Idle();
            }
            else
            {
                live.Advance();
                if (!live.IsRunning)
                {
                    Say(live.IsOver ? new Answer($"{interpreter.Arrival().Text} Type quit for the results.") : interpreter.Arrival());
                }
            }
        }
    }

    public void Show(CancellationToken stop)
    {
        try
        {
            using var screen = new Screen(call.Out);
            call.Log.Diverted = Keep;
            Draw(screen);
            OnRun(() => live.RunTo(live.EndTti));
            new Thread(() => ReadKeys(stop)) { IsBackground = true }.Start();
            for (var sinceSnapshot = Stopwatch.StartNew(); ; Draw(screen))
            {
                if (sinceSnapshot.ElapsedMilliseconds >= FrameMs)
                {
                    AskForSnapshot();
                    sinceSnapshot.Restart();
                }

                for (var waitMs = FrameMs; forScreen.TryTake(out var work, waitMs, stop); waitMs = 0)
                {
                    work();
                }
            }
        }
        finally
        {
            // The alternate screen takes its text with it.
            call.Log.Diverted = null;
            call.Terminal.Error.Write(string.Concat(logged.Select(line => $"{line}\n")));
        }
    }

    public void Dispose() => forScreen.Dispose();

    private void Draw(Screen screen)
    {
        var frame = Screen.NewFrame();
        screen.Show(frame, dashboard.Draw(frame, now, prompt));
    }

    private void Keep(string line)
    {
        live.Journal.Add(line);
        if (logged.Count < MostWarningsKept)
        {
            logged.Enqueue(line);
        }
    }

    // A read cannot be cancelled, so this thread may be left behind.
    private void ReadKeys(CancellationToken stop)
    {
        try
        {
            while (Console.ReadKey(intercept: true) is var key && !stop.IsCancellationRequested)
            {
                forScreen.Add(() => Press(key), stop);
            }
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or OperationCanceledException)
        {
            // The terminal has gone, or the view has closed and nobody is left to tell.
            if (!stop.IsCancellationRequested)
            {
                OnRun(() => interpreter.Execute("quit"));
            }
        }
    }

    private void Press(ConsoleKeyInfo key)
    {
        switch (key.Key)
        {
            case ConsoleKey.Enter:
                Send(prompt.Submit());
                break;
            case var _ when key.KeyChar == '\u0004' && prompt.Text.Length == 0:
                Send("quit");
                break;
            case ConsoleKey.Tab:
                var fitting = prompt.Complete(line => Completions.After(line, interpreter.Verbs, now));
                var shown = string.Join("  ", fitting.Take(MostCompletionsShown)) + (fitting.Count > MostCompletionsShown ? "  …" : "");
                dashboard.Say(new Answer(fitting.Count > 1 ? shown : ""));
                break;
            case ConsoleKey.PageUp or ConsoleKey.PageDown:
                dashboard.Scroll(key.Key == ConsoleKey.PageUp ? -1 : 1);
                break;
            case ConsoleKey.Escape:
                dashboard.Say(new Answer(""));
                prompt.Press(key);
                break;
            default:
                prompt.Press(key);
                break;
        }
    }

    private void Send(string line)
    {
        OnRun(() => Say(interpreter.Execute(line)));
        AskForSnapshot();
    }

    private void Say(Answer answer) => forScreen.Add(() => dashboard.Say(answer));

    private void AskForSnapshot()
    {
        if (!snapshotAsked)
        {
            snapshotAsked = true;
            var bars = dashboard.TrendBars;
            OnRun(() =>
            {
                var snapshot = new Snapshot(live, history, bars);
                forScreen.Add(() => (now, snapshotAsked) = (snapshot, false));
            });
        }
    }

    private void OnRun(Action work)
    {
        forRun.Enqueue(work);
        live.Pacer.Wake();
    }
}
