using System.Collections.Concurrent;
using System.Text;

namespace D2DEmu.Cli;

/// <summary>The console without a screen: takes commands line by line, and lets each finish before the next.</summary>
internal sealed class PipedConsole(LiveRun live, Interpreter interpreter, Invocation call)
{
    private const int LinesReadAhead = 64;

    private readonly TextWriter answers = call.Json ? call.Terminal.Error : call.Out;

    /// <summary>Commands that were wrong.</summary>
    public int Refused { get; private set; }

    public void Run(CancellationToken stop)
    {
        using var waking = stop.Register(live.Pacer.Wake);
        var number = 0;
        foreach (var line in ReadLines(call.Terminal.OpenInput(), stop).GetConsumingEnumerable(stop))
        {
            number++;
            var answer = interpreter.Execute(line);
            if (answer.IsRefusal)
            {
                Refused++;
                call.Log.Error($"line {number}: {answer.Text}");
                continue;
            }

            if (live.IsRunning)
            {
                RunUntilPaused(stop);
                answer = interpreter.Arrival();
            }

            answers.Write(answer.Text.Length > 0 ? $"{answer.Text}\n" : "");
            answers.Flush();
            if (interpreter.HasQuit || live.Measured.Result.Failure is not null)
            {
                return;
            }
        }
    }

    // A read cannot be cancelled, so it has a thread that may be left behind.
    private static BlockingCollection<string> ReadLines(TextReader input, CancellationToken stop)
    {
        var lines = new BlockingCollection<string>(LinesReadAhead);
        new Thread(() =>
        {
            try
            {
                foreach (var line in LinesOf(input))
                {
                    lines.Add(line, stop);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or OperationCanceledException)
            {
                // Input that is closed or no longer wanted has ended.
            }

            lines.CompleteAdding();
        })
        { IsBackground = true }.Start();
        return lines;
    }

    /// <summary>Keeps just enough of an overlong line for it to be refused.</summary>
    private static IEnumerable<string> LinesOf(TextReader input)
    {
        var line = new StringBuilder();
        for (int before = 0, letter; (letter = input.Read()) >= 0; before = letter)
        {
            if (letter is not ('\r' or '\n'))
            {
                line.Append((char)letter, line.Length <= Interpreter.LongestLine ? 1 : 0);
            }
            else if ((before, letter) is not ('\r', '\n'))
            {
                yield return line.ToString();
                line.Clear();
            }
        }

        yield return line.ToString();
    }

    private void RunUntilPaused(CancellationToken stop)
    {
        while (live.IsRunning && !stop.IsCancellationRequested)
        {
            live.Advance();
            if (live.Journal.MoveTo(answers) && live.Pacer.Speed is not null)
            {
                answers.Flush();
            }
        }
    }
}
