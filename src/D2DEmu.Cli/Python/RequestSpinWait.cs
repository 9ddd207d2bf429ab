using System.Diagnostics;

namespace D2DEmu.Cli;

/// <summary>
/// Keeps the engine awake for a request that is likely to come at once. Waking a process on another core takes longer than a small
/// network's whole TTI. After a slow request, such as that of a large policy, the engine sleeps as usual.
/// </summary>
internal sealed class RequestSpinWait
{
    private static readonly TimeSpan Longest = TimeSpan.FromMicroseconds(200);

    private bool wasQuick;

    public Frame? Await(FramePipe pipe)
    {
        var start = Stopwatch.GetTimestamp();
        while (wasQuick && Posix.IsEmpty(Posix.StandardInput) && Stopwatch.GetElapsedTime(start) < Longest)
        {
            Thread.Yield();
        }

        var request = pipe.Read();
        wasQuick = Stopwatch.GetElapsedTime(start) < Longest;
        return request;
    }
}
