using System.Diagnostics;
using System.Runtime.InteropServices;

namespace D2DEmu.Cli;

/// <summary>
/// Turns Ctrl-C and SIGTERM into a request to stop and save. Asking again, a second or more later, ends the process at once.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] signals;

    // One Ctrl-C can arrive twice, when a wrapper such as `timeout` or `dotnet run` passes it on.
    private readonly Stopwatch sinceFirst = new();

    public Interruption() =>
        signals = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop)];

    public CancellationToken Token => stop.Token;

    public void Dispose() => Array.ForEach(signals, signal => signal.Dispose());

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = sinceFirst.Elapsed.TotalSeconds < 1;
        sinceFirst.Start();
        stop.Cancel();
    }
}
