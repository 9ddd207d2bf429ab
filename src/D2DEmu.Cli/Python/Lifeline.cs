using System.Diagnostics;
using System.Globalization;

namespace D2DEmu.Cli;

/// <summary>
/// Ends the engine when its Python has gone. An idle engine sees the end of its input. A busy one reads nothing, so it sends an empty
/// frame now and then, which fails once nobody listens. On Windows that write never fails, so it also watches the process.
/// </summary>
internal sealed class Lifeline : IDisposable
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(250), Grace = TimeSpan.FromSeconds(3);

    private readonly FramePipe pipe;
    private readonly CancellationTokenSource stop;
    private readonly ManualResetEventSlim disposed = new();
    private readonly Thread watcher;
    private readonly Process? python = FindPython();
    private volatile bool isBusy;

    public Lifeline(FramePipe pipe, CancellationToken interruption)
    {
        this.pipe = pipe;
        stop = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        watcher = new Thread(Watch) { IsBackground = true };
        watcher.Start();
    }

    /// <summary>Set when Python has gone or asks to stop. Work that does not end soon after is cut short.</summary>
    public CancellationToken Cancellation => stop.Token;

    public bool IsBusy { get => isBusy; set => isBusy = value; }

    public void Dispose()
    {
        disposed.Set();
        watcher.Join();
        disposed.Dispose();
        stop.Dispose();
        python?.Dispose();
    }

    // An engine that a wrapper starts in a container cannot see its Python.
    private static Process? FindPython()
    {
        try
        {
            return int.TryParse(Environment.GetEnvironmentVariable("D2DEMU_PYTHON_PID"), CultureInfo.InvariantCulture, out var id)
                ? Process.GetProcessById(id)
                : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private void Watch()
    {
        while (!stop.IsCancellationRequested && !disposed.Wait(Beat))
        {
            try
            {
                if (python is { HasExited: true })
                {
                    stop.Cancel();
                }
                else if (IsBusy)
                {
                    pipe.Write(Frame.Log, []);
                }
            }
            catch (IOException)
            {
                stop.Cancel();
            }
        }

        if (!disposed.Wait(Grace))
        {
            Environment.Exit(ExitCode.Interrupted);
        }
    }
}
